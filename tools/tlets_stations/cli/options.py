"""The options that several commands share, made from their declarations."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand

from tlets._support import settings
from tlets._support.settings import Settings, options_of
from tlets_files.options import LABEL_KEYS, RECORD_KEYS, ReadOptions

Given = dict[str, Any]
Group = dict[str, settings.Option]
Command = Callable[..., None]

READING = options_of(ReadOptions)
STUDY = RECORD_KEYS | {"name": LABEL_KEYS["name"]}
METHOD = options_of(Settings)
EVERYDAY = ("faults", "as_of", "year_start")  # settings that act on the answers

Files = Annotated[
    list[Path] | None, Argument(help="Station files, or their folder.", metavar="FILE")
]
File = Annotated[list[Path], Argument(help="A station file.", metavar="FILE")]
Saved = Annotated[Path, Argument(help="The --out of `tlets analyse`.", metavar="DIR")]
Out = Annotated[Path, Option(help="The folder for the results.", metavar="DIR")]
Listed = Annotated[
    Path | None, Option(help="A CSV list of stations, in place of FILE.")
]
Join = Annotated[bool, Option("--join", help="The files are parts of one record.")]
Jobs = Annotated[int | None, Option(min=1, help="Cores to use. Default: all.")]
Force = Annotated[bool, Option("--force", help="Write even where there is other work.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]


def only(group: Group, *names: str) -> Group:
    return {name: group[name] for name in names}


class Grouped(TyperCommand):
    """Its help shows the everyday options first, and the others under headings."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            heading = getattr(parameter, "rich_help_panel", None) or "Options"
            if parameter.param_type_name == "argument":
                heading = "Arguments"
            record = parameter.get_help_record(ctx)
            if record:
                groups.setdefault(heading, []).append(record)
        for heading, records in groups.items():
            with formatter.section(heading):
                formatter.write_dl(records)


def grouped(**groups: Group) -> Callable[[Command], Command]:
    """Add each group's options to a command, which gets those given as a dictionary."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(**arguments: Any) -> None:
            for keyword, group in groups.items():
                values = {name: arguments.pop(name) for name in group}
                given = {k: v for k, v in values.items() if v not in (None, [], ())}
                arguments[keyword] = given
            command(**arguments)

        declared = inspect.signature(command).parameters
        parameters = [one for name, one in declared.items() if name not in groups]
        for group in groups.values():
            parameters += [_parameter(name, option) for name, option in group.items()]
        vars(gathered)["__signature__"] = inspect.Signature(parameters)
        gathered.__annotations__ = {one.name: one.annotation for one in parameters}
        return gathered

    return decorate


def _parameter(name: str, option: settings.Option) -> inspect.Parameter:
    kind: Any = option.kind
    if option.schema.get("maxItems") == 2:
        kind = tuple[kind, kind]
    elif option.many:
        kind = list[kind]
    text = option.help
    default = getattr(Settings, name, None)
    if isinstance(default, tuple):
        default = " ".join(map(str, default))
    if default is not None:
        text += f" Default: {default}."
    heading = None
    if name in READING:
        heading = "Options for reading"
    elif name in METHOD and name not in EVERYDAY:
        heading = "Options of the method, most of them for --full"
    flags = [option.flag] if option.flag else []
    described = Option(*flags, help=text, show_default=False, rich_help_panel=heading)
    annotation = Annotated[kind | None, described]
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, keyword, default=None, annotation=annotation)
