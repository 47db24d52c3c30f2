"""`tlets ask` and `tlets simulate`, which start from a saved analysis."""

import os
import sys
from pathlib import Path

from tlets._support.errors import InputError
from tlets._support.files import whole_file
from tlets._support.storage import checksum
from tlets._support.table import csv_cell
from tlets_stations import store
from tlets_stations.analysis import load
from tlets_stations.cli import printing
from tlets_stations.folder import amend, check_writable, keep_inputs, locked
from tlets_stations.question import Keys, check_keys


def ask(
    folder: Path,
    study: Keys,
    below: bool | None,
    by: str | None,
    as_json: bool,
    save: bool,
) -> None:
    check_keys(study)
    if by and (by.lower() not in ("month", "months") or "threshold" not in study):
        raise InputError("--by takes only month, and needs a --threshold")
    store.read_summary(folder)  # lest a lock be left in a folder that is not ours
    with locked(folder):  # or two questions at once would each lose the other's answer
        result = load(folder, faults=study.get("faults"))
        if "threshold" not in study and result.side(below) is not result.side():
            save = False  # the report has the levels of one side
        if save and not os.access(folder, os.W_OK):
            raise InputError(
                f"{folder} cannot be written to; add --no-save to ask without adding "
                "to its report"
            )
        new = result.ask(study, below)
        if as_json:
            printing.print_json(printing.answers_as_json(result, new, below, bool(by)))
        else:
            printing.print_answers(result, new, below, bool(by))
        if save:
            every_form = (folder / "tables/return_levels.md").is_file()
            amend(folder, result.files(with_paper=False, every_form=every_form))
            rest = sys.stderr if as_json else sys.stdout
            print(f"Open {folder / 'report.html'}", file=rest)


def simulate(folder: Path, out: Path, seasons: int, seed: int, force: bool) -> None:
    result = load(folder)
    origin = result.record.origin
    keep_inputs([out], folder, "fit", store.SUMMARY)
    if out.exists() and not out.is_file():
        raise InputError(
            f"{out} is not a plain file; give --out the name of a CSV file"
        )
    if out.exists() and checksum(out) in origin.files.values():
        raise InputError(f"{out} is the record that was analysed; choose another --out")
    if out.exists() and not force:
        raise InputError(f"{out} exists; choose another --out, or add --force")
    check_writable(out.parent)
    series = result.simulate(seasons, seed) / origin.user_factor
    series.name = csv_cell(origin.user_label(series.name))
    stamp = "%Y-%m-%dT%H:%M:%SZ" if result.record.in_utc else None
    with whole_file(out) as scratch:
        series.to_csv(scratch, float_format="%.6g", date_format=stamp)
    print(f"Wrote {len(series):,} synthetic values to {out}")
    if series.attrs["at_end"]:
        print("They are for the record's end, since it has changed.")
    elif result.side().drift:
        print("They are for the whole record, which has changed a little.")
