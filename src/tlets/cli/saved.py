"""The commands that start from a saved analysis. They speak in the user's unit."""

from pathlib import Path
from typing import Any

from tlets.analysis.answers.history import read_history
from tlets.core.errors import InputError
from tlets.core.files import check_writable, checksum, whole_file
from tlets.core.folder import keep_inputs, publish
from tlets.core.table import csv_cell
from tlets.models import title
from tlets.study.result import load


def simulate(folder: Path, out: Path, seasons: int, family: str | None, seed: int, force: bool) -> None:
    result = load(folder)
    origin = result.record.origin
    keep_inputs([out], folder, "fit", "summary.json", problem="is part of the saved analysis")
    if out.is_dir():
        raise InputError(f"{out} is a folder; give --out the name of a CSV file")
    if out.exists() and not out.is_file():
        raise InputError(f"{out} is not a plain file; give --out the name of a CSV file")
    if out.exists() and checksum(out) in origin.files.values():
        raise InputError(f"{out} is the record that was analysed; choose another --out")
    if out.exists() and not force:
        raise InputError(f"{out} exists; choose another --out, or add --force to replace it")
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
    horizon: int,
    level: float,
    threshold: float | None,
    out: Path,
    force: bool,
) -> None:
    from tlets.outputs.figures.forecast import fan_chart
    from tlets.outputs.tables.forecast import forecast_table

    keep_inputs([file], out, "forecast.csv")
    check_writable(out)
    result = load(folder)
    history = read_history(file, result.record.origin, reading)
    limit = None if threshold is None else threshold * result.record.origin.user_factor
    ahead = result.outlook(history, horizon)
    table = forecast_table(ahead, level, limit)
    files = fan_chart(ahead, level, limit).files("forecast") | {"forecast.csv": table.as_csv()}
    publish(out, files, {"command": "forecast", "name": result.record.origin.name}, force)
    print(table.as_text())
    for text in history.attrs["origin"]["notices"]:
        print("Notice:", text)
    print(f"The fan chart is {out / 'forecast.png'}")
