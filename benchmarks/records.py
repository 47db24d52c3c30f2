"""The real records that a benchmark is given on its command line."""

import argparse
from pathlib import Path

import tlets


def given_records(description):
    """By name. `--season all` keeps whole years."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("files", nargs="+", metavar="FILE[:COLUMN]")
    parser.add_argument("--season", default="09-22:12-22")
    arguments, records = parser.parse_args(), {}
    for name in arguments.files:
        path, column = (
            (name, None)
            if Path(name).exists() or ":" not in name
            else name.rsplit(":", 1)
        )
        season = None if arguments.season == "all" else arguments.season
        records[Path(name).name] = tlets.prepare(
            tlets.read(path, value_column=column), season
        )
    return records
