"""The commands that start from a saved analysis. They speak in the user's unit."""

from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.files import whole_file
from tlets._support.storage import checksum
from tlets._support.table import csv_cell
from tlets_stations.answers.history import on_floor_of, read_history
from tlets_stations.families import title
from tlets_stations.folder import check_writable, keep_inputs, publish, tell_replaced
from tlets_stations.study.result import load


def simulate(
    folder: Path, out: Path, seasons: int, family: str | None, seed: int, force: bool
) -> None:
    result = load(folder)
    origin = result.record.origin
    keep_inputs(
        [out], folder, "fit", "summary.json", problem="is part of the saved analysis"
    )
    if out.is_dir():
        raise InputError(f"{out} is a folder; give --out the name of a CSV file")
    if out.exists() and not out.is_file():
        raise InputError(
            f"{out} is not a plain file; give --out the name of a CSV file"
        )
    if out.exists() and checksum(out) in origin.files.values():
        raise InputError(f"{out} is the record that was analysed; choose another --out")
    if out.exists() and not force:
        raise InputError(
            f"{out} exists; choose another --out, or add --force to replace it"
        )
    check_writable(out.parent)
    series = result.simulate(seasons, seed, family) / origin.user_factor
    stamp = "%Y-%m-%dT%H:%M:%SZ" if result.record.in_utc else None
    with whole_file(out) as scratch:
        series.rename(csv_cell(origin.user_label(series.name))).to_csv(
            scratch, float_format="%.6g", date_format=stamp
        )
    model = title(family or result.spell_score.recommended)
    print(f"Wrote {len(series):,} synthetic values from the {model} model to {out}")


def forecast(
    folder: Path,
    file: Path,
    reading: dict[str, Any],
    horizon: int | None,
    level: float,
    threshold: float | str | None,
    out: Path,
    force: bool,
    duration: float | None = None,
    show_zone: str | None = None,
) -> None:
    from tlets._support.arrays import probability
    from tlets_stations.answers import question
    from tlets_stations.answers.forecast import check_horizon, shown_zone, steps_to_last
    from tlets_stations.outputs.figures.forecast import fan_chart
    from tlets_stations.outputs.tables.forecast import forecast_table, lasting_table

    if duration is not None and threshold is None:
        raise InputError("--duration needs a --threshold for the values to stay beyond")
    if horizon is not None:
        check_horizon(horizon)
    probability(level, "level")
    zone = question.show_zone(show_zone)
    keep_inputs([file], out, "forecast.csv", "lasting.csv")
    check_writable(out)
    result = load(folder)
    origin = result.record.origin
    if threshold is not None:
        question.parse_threshold(
            threshold, origin, origin.user_factor
        )  # to refuse it before any work
    steps = 0 if duration is None else steps_to_last(result.record, duration)
    horizon = horizon or max(steps, 6)
    history = on_floor_of(result.record, read_history(file, origin, reading))
    whole, limit = result.outlook(history, max(horizon, steps)).worded_for(
        threshold, origin.user_factor
    )
    ahead = whole.first(horizon)
    table = forecast_table(ahead, level, limit, zone)
    files: dict[str, str | bytes] = {
        **fan_chart(ahead, level, limit, zone).files("forecast")
    }
    lines = [table.as_text()]
    if steps and limit is not None:
        lasting = lasting_table(whole, limit, steps)
        files["lasting.csv"] = lasting.as_csv()
        lines.append(lasting.caption)
    files["forecast.csv"] = table.as_csv()
    tell_replaced(
        publish(out, files, {"command": "forecast", "name": origin.name}, force)
    )
    print(*lines, sep="\n")
    if zone and not shown_zone(result.record, zone):
        print("Notice: The record's times are not in UTC, so --show-zone is not used.")
    for text in history.attrs["origin"]["notices"]:
        print("Notice:", text)
    print(f"The fan chart is {out / 'forecast.png'}")
