"""The options that several commands share."""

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

READING = options_of(ReadOptions)
STUDY = RECORD_KEYS | {"name": LABEL_KEYS["name"]}
METHOD = options_of(Settings)
INSPECTING = READING | {
    name: (STUDY | METHOD)[name] for name in ("season", "years", "gaps")
}

Files = Annotated[
    list[Path] | None,
    Argument(help="Station files, or a folder of them.", metavar="FILE"),
]
Saved = Annotated[
    Path, Argument(help="The --out folder of `tlets analyse`.", metavar="DIR")
]
Out = Annotated[Path, Option(help="The folder for the results.", metavar="DIR")]
Listed = Annotated[
    Path | None, Option("--stations", help="A CSV list of stations, in place of FILE.")
]
Join = Annotated[
    bool, Option("--join", help="The files are parts of one station's record.")
]
Jobs = Annotated[int | None, Option(min=1, help="Cores to use. Default: all.")]
Force = Annotated[bool, Option("--force", help="Write even where there is other work.")]


class Grouped(TyperCommand):
    """A command whose help shows the everyday options first, and the others under their own headings."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[Any]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            usual = (
                "Arguments" if parameter.param_type_name == "argument" else "Options"
            )
            if record := parameter.get_help_record(ctx):
                groups.setdefault(
                    getattr(parameter, "rich_help_panel", None) or usual, []
                ).append(record)
        for heading, records in groups.items():
            with formatter.section(heading):
                formatter.write_dl(records)


def _annotation(name: str, option: settings.Option) -> Any:
    kind: Any = option.kind
    if option.many:
        kind = tuple[kind, kind] if option.schema.get("maxItems") == 2 else list[kind]
    text, default = option.help, getattr(Settings, name, None)
    if default is not None:
        text += f" Default: {' '.join(map(str, default)) if option.many else default}."
    flags = [option.flag] if option.flag else []
    heading = (
        "Options of the method"
        if name in METHOD
        else "Options for reading"
        if name in READING
        else None
    )
    return Annotated[
        kind | None,
        Option(*flags, help=text, show_default=False, rich_help_panel=heading),
    ]


def grouped(**groups: Group) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add each group's options to a command, which gets those that were given as one dictionary."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def gathered(**arguments: Any) -> None:
            for keyword, group in groups.items():
                arguments[keyword] = {
                    name: value
                    for name in group
                    if (value := arguments.pop(name)) not in (None, [], ())
                }
            command(**arguments)

        own = [
            p
            for name, p in inspect.signature(command).parameters.items()
            if name not in groups
        ]
        added = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=None,
                annotation=_annotation(name, option),
            )
            for group in groups.values()
            for name, option in group.items()
        ]
        vars(gathered)["__signature__"] = inspect.Signature(own + added)
        gathered.__annotations__ = {p.name: p.annotation for p in own + added}
        return gathered

    return decorate
