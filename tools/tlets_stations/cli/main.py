"""The commands, their arguments, and their exit statuses."""

import json
import os
import sys
import warnings
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from tlets import __version__
from tlets._support.errors import OUT_OF_MEMORY, DataWarning, InputError
from tlets_files.options import QUESTION_KEYS
from tlets_stations.cli import options as o
from tlets_stations.workers import (
    SHOWN,
    describe_os_error,
    interrupt_on_terminate,
    stage,
)

app = Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    no_args_is_help=True,
)


def main() -> None:
    # Cores go to stations and replicates. A threaded BLAS would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    interrupt_on_terminate()
    SHOWN.set(True)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(
            errors="replace"
        )  # for a terminal that lacks a letter of a name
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
    return describe_os_error(error) if isinstance(error, OSError) else str(error)


@app.callback(invoke_without_command=True)
def about(
    version: Annotated[bool, Option("--version", help="Show the version.")] = False,
) -> None:
    """How long do extreme spells last? Transformed-linear models for station records.

    The exit status is 2 for bad input, and 1 if some of several stations failed.
    """
    if version:
        print(f"tlets {__version__}")
        raise Exit


@app.command("inspect", cls=o.Grouped)
@o.grouped(reading=o.INSPECTING)
def inspect_command(
    files: Annotated[list[Path], Argument(help="A station file.", metavar="FILE")],
    *,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    join: o.Join = False,
    reading: o.Given,
) -> None:
    """Show what is read from a file, what is dropped, and what would mislead."""
    from tlets_files.inspection import inspect
    from tlets_stations.cli.inspection import describe

    if len(files) > 1 and not join:
        raise InputError(
            "give one file, or add --join if these are parts of one station's record"
        )
    found = inspect(files, **reading)
    print(json.dumps(found, indent=1, allow_nan=False) if as_json else describe(found))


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
        bool,
        Option(
            "--full", help="Also write the checks for statisticians, and every form."
        ),
    ] = False,
    numbers_only: Annotated[
        bool,
        Option("--numbers-only", help="For a network: no station's figures or report."),
    ] = False,
    report: Annotated[
        list[str] | None,
        Option(help="... except for this one. May be repeated.", metavar="KEY"),
    ] = None,
    study: o.Given,
    method: o.Given,
) -> None:
    """Fit a record, answer the question, and write report.html."""
    with stage("Starting"):
        from tlets_stations.cli import stations as run

    raise Exit(
        run.analyse(
            run.Request(files or [], stations, join, study, method, out, jobs, force),
            report or not numbers_only,
            full,
        )
    )


@app.command(cls=o.Grouped)
@o.grouped(study=QUESTION_KEYS)
def ask(
    folder: o.Saved,
    *,
    below: Annotated[
        bool | None,
        Option(
            "--below/--above",
            help="The side of the threshold. Default: that of the analysis.",
        ),
    ] = None,
    by: Annotated[
        str | None,
        Option(help="Give the share and the wait for each month.", metavar="month"),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    save: Annotated[bool, Option(help="Add the answers to the report.")] = True,
    study: o.Given,
) -> None:
    """Answer from a saved analysis, without refitting. With no threshold, give the return levels."""
    with stage("Starting"):
        from tlets_stations.cli.ask import ask

    ask(folder, study, below, as_json, save, by)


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
    """Score the models, orders and forecasts on unseen seasons."""
    with stage("Starting"):
        from tlets_stations.cli import stations as run

    raise Exit(
        run.validate(
            run.Request(files or [], stations, join, study, method, out, jobs, force)
        )
    )


@app.command(cls=o.Grouped)
@o.grouped(
    study={key: QUESTION_KEYS[key] for key in ("threshold", "duration", "lull")}
    | o.STUDY,
    method={key: o.METHOD[key] for key in ("gaps", "faults")},
)
def compare(
    files: Annotated[list[Path], Argument(help="A station file.", metavar="FILE")],
    *,
    before: Annotated[
        str, Option(help="The earlier period, as 1959:1978.", metavar="YEARS")
    ],
    after: Annotated[
        str, Option(help="The later period, as 2002:2021.", metavar="YEARS")
    ],
    out: o.Out,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    join: o.Join = False,
    force: o.Force = False,
    study: o.Given,
    method: o.Given,
) -> None:
    """Has the risk changed? Compare the rate of spells in two periods."""
    from tlets_stations.cli import stations as run

    run.compare(
        run.Request(files, None, join, study, method, out, 1, force),
        before,
        after,
        as_json,
    )


@app.command()
def simulate(
    folder: o.Saved,
    out: Annotated[Path, Option(help="The CSV file to write.", metavar="FILE")],
    seasons: Annotated[int, Option(min=1, help="How many.")] = 10,
    family: Annotated[
        str | None, Option(help="The model family. Default: the recommended one.")
    ] = None,
    seed: Annotated[int, Option(min=0)] = 1,
    force: o.Force = False,
) -> None:
    """Write synthetic seasons from a saved analysis."""
    from tlets_stations.cli import saved

    saved.simulate(folder, out, seasons, family, seed, force)


@app.command(cls=o.Grouped)
@o.grouped(reading=o.READING)
def forecast(
    folder: o.Saved,
    file: Annotated[
        Path, Argument(help="A file that ends with the latest values.", metavar="FILE")
    ],
    *,
    horizon: Annotated[
        int | None,
        Option(help="Steps ahead, 1 to 48. Default: 6, or enough for --duration."),
    ] = None,
    level: Annotated[float, Option(help="The chance that the interval covers.")] = 0.9,
    threshold: Annotated[
        str | None,
        Option(
            help="Also give the chance of a value beyond this: 25mph, or 25 in the file's unit."
        ),
    ] = None,
    duration: Annotated[
        float | None,
        Option(
            help="... and of staying beyond it for this many hours (days, if daily)."
        ),
    ] = None,
    show_zone: Annotated[
        str | None,
        Option(
            help="The zone to show times in, such as America/Los_Angeles.",
            metavar="NAME",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        Option(help="The folder for the table and chart. Default: DIR/forecast."),
    ] = None,
    force: o.Force = False,
    reading: o.Given,
) -> None:
    """Forecast the next steps from a saved analysis."""
    from tlets_stations.cli import saved

    out = out or folder / "forecast"
    saved.forecast(
        folder,
        file,
        reading,
        horizon,
        level,
        threshold,
        out,
        force,
        duration,
        show_zone,
    )
