"""The commands, their arguments and their exit statuses."""

import os
import signal
import sys
import warnings
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from tlets import __version__
from tlets._support.errors import OUT_OF_MEMORY, DataWarning, InputError
from tlets_files.options import QUESTION_KEYS
from tlets_stations.cli import options as o

app = Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores go to stations
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it tidies up
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")  # for a letter that a terminal lacks
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        try:
            app(prog_name="tlets")
        except (InputError, OSError, MemoryError) as error:
            caught.clear()
            print("Error:", _describe(error), file=sys.stderr)
            sys.exit(2)
        finally:
            for text in dict.fromkeys(str(warning.message) for warning in caught):
                print("Warning:", text, file=sys.stderr)


def _describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    if isinstance(error, OSError):
        return (
            f"the output could not be written ({error.strerror or error}); free some "
            "space, or choose another --out"
        )
    return str(error)


@app.callback(invoke_without_command=True)
def about(
    version: Annotated[bool, Option("--version", help="Show the version.")] = False,
) -> None:
    """How often do a station's extreme spells come, and how long do they last?

    The exit status is 2 for bad input, and 1 if some of several stations failed.
    """
    if version:
        print(f"tlets {__version__}")
        raise Exit


@app.command(cls=o.Grouped)
@o.grouped(
    reading=o.READING | o.only(o.STUDY | o.METHOD, "season", "years", "below", "gaps")
)
def inspect(
    files: o.File, *, as_json: o.Json = False, join: o.Join = False, reading: o.Given
) -> None:
    """Show what is read from a file, what is dropped, and what would mislead."""
    from tlets_stations import inspection
    from tlets_stations.cli.printing import print_json

    if len(files) > 1 and not join:
        raise InputError(
            "give one file, or add --join if these are parts of one record"
        )
    found = inspection.inspect(files, **reading)
    if as_json:
        print_json(found)
    else:
        print(inspection.describe(found))


@app.command(cls=o.Grouped)
@o.grouped(study=QUESTION_KEYS | o.STUDY, method=o.METHOD)
def analyse(
    files: o.Files = None,
    *,
    out: o.Out,
    stations: o.Listed = None,
    join: o.Join = False,
    jobs: o.Jobs = None,
    force: o.Force = False,
    full: Annotated[
        bool, Option("--full", help="Add the paper's outputs, and every form of file.")
    ] = False,
    numbers_only: Annotated[
        bool, Option("--numbers-only", help="For a network: no station's report.")
    ] = False,
    report: Annotated[
        list[str] | None, Option(help="... but this one's. May repeat.", metavar="KEY")
    ] = None,
    study: o.Given,
    method: o.Given,
) -> None:
    """Fit a record, answer the question, and write report.html."""
    from tlets_stations.cli import from_files as run

    request = run.Request(files or [], stations, join, study, method, out, jobs, force)
    raise Exit(run.analyse(request, report or not numbers_only, full))


@app.command(cls=o.Grouped)
@o.grouped(study=QUESTION_KEYS | o.only(o.METHOD, "faults"))
def ask(
    folder: o.Saved,
    *,
    below: Annotated[
        bool | None, Option("--below/--above", help="Default: as in the analysis.")
    ] = None,
    by: Annotated[
        str | None, Option(help="Give each month's share and wait.", metavar="month")
    ] = None,
    as_json: o.Json = False,
    save: Annotated[bool, Option(help="Add the answers to the report.")] = True,
    study: o.Given,
) -> None:
    """Answer from a saved analysis. With no threshold, give the return levels."""
    from tlets_stations.cli import from_folder

    from_folder.ask(folder, study, below, by, as_json, save)


@app.command(cls=o.Grouped)
@o.grouped(study=o.STUDY, method=o.METHOD)
def validate(
    files: o.Files = None,
    *,
    out: o.Out,
    stations: o.Listed = None,
    join: o.Join = False,
    jobs: o.Jobs = None,
    force: o.Force = False,
    study: o.Given,
    method: o.Given,
) -> None:
    """Score the answers on held-out seasons, beside plain counting."""
    from tlets_stations.cli import from_files as run

    request = run.Request(files or [], stations, join, study, method, out, jobs, force)
    raise Exit(run.validate(request))


@app.command(cls=o.Grouped)
@o.grouped(
    study=o.only(QUESTION_KEYS, "threshold", "duration", "lull") | o.STUDY,
    method=o.only(o.METHOD, "gaps", "faults", "year_start"),
)
def compare(
    files: o.File,
    *,
    before: Annotated[str, Option(help="As 1959:1978.", metavar="YEARS")],
    after: Annotated[str, Option(help="As 2002:2021.", metavar="YEARS")],
    out: o.Out,
    as_json: o.Json = False,
    join: o.Join = False,
    force: o.Force = False,
    study: o.Given,
    method: o.Given,
) -> None:
    """Has the risk changed? Compare the rate of spells in two periods.

    Here a year starts on 1 January, unless --year-start or --season is given.
    """
    from tlets_stations.cli import from_files as run

    request = run.Request(files, None, join, study, method, out, 1, force)
    run.compare(request, before, after, as_json)


@app.command()
def simulate(
    folder: o.Saved,
    out: Annotated[Path, Option(help="The CSV file to write.", metavar="FILE")],
    seasons: Annotated[int, Option(min=1, help="How many.")] = 10,
    seed: Annotated[int, Option(min=0)] = 1,
    force: o.Force = False,
) -> None:
    """Write synthetic seasons from a saved analysis."""
    from tlets_stations.cli import from_folder

    from_folder.simulate(folder, out, seasons, seed, force)


@app.command(cls=o.Grouped)
@o.grouped(reading=o.READING)
def forecast(
    folder: o.Saved,
    file: Annotated[Path, Argument(help="The latest values.", metavar="FILE")],
    *,
    horizon: Annotated[
        int | None, Option(help="Steps ahead, to 48. Default: 6, or the --duration.")
    ] = None,
    level: Annotated[float, Option(help="The chance that the interval covers.")] = 0.9,
    threshold: Annotated[
        str | None, Option(help="Also give the chance of a value beyond this: 25mph.")
    ] = None,
    duration: Annotated[
        float | None, Option(help="... and of staying so this many hours (or days).")
    ] = None,
    show_zone: Annotated[
        str | None, Option(help="The zone to show times in.", metavar="NAME")
    ] = None,
    out: Annotated[
        Path | None, Option(help="The folder for the results. Default: DIR/forecast.")
    ] = None,
    force: o.Force = False,
    reading: o.Given,
) -> None:
    """Forecast the next steps from a saved analysis."""
    from tlets_stations.cli.forecast import forecast

    asked = horizon, level, threshold, duration, show_zone
    forecast(folder, file, reading, *asked, out or folder / "forecast", force)
