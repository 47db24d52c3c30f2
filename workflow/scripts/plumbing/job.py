"""What every script does: it logs, loads its inputs and saves its outputs."""

import logging
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, TypeVar

from tlets._support.errors import OUT_OF_MEMORY, InputError
from tlets._support.settings import Settings
from tlets._support.storage import (
    Json,
    check_belongs,
    load_part,
    part_text,
    write_files,
)
from tlets._support.table import Table
from tlets.estimate.origin import Origin

if TYPE_CHECKING:
    from tlets.figures.picture import Picture

T = TypeVar("T")


class Job:
    """One run of a rule. It knows only what the rule declares, and not the config."""

    def __init__(self, snakemake: Any) -> None:
        self.input = snakemake.input
        self.output = snakemake.output
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.name = " ".join(self.wildcards) or snakemake.rule
        self.made_from: Json = {}  # the record and settings behind its inputs

        sys.excepthook = self._explain
        log_format = "%(asctime)s %(message)s"
        logging.basicConfig(filename=snakemake.log[0], filemode="w", format=log_format)
        logging.captureWarnings(True)
        logger = logging.getLogger("tlets")
        logger.setLevel(logging.INFO)
        logger.info("%s with %s", snakemake.rule, dict(self.params.items()))

    @property
    def settings(self) -> Settings:
        """The rule's settings. Once a daily record is loaded, it has its own lags."""
        step_hours = self.made_from.get("step_hours", 1)
        return Settings(**self.params.settings).for_step(step_hours)

    def load(self, path: str, kind: type[T]) -> T:
        """A saved result. Those of one study must come from the same record."""
        part, made_from = load_part(path, kind)
        if self.wildcards.get("study"):
            check_belongs(path, made_from, self.made_from)
            self.made_from |= made_from
        return part

    def load_each(self, paths: Sequence[str], kind: type[T]) -> dict[str, T]:
        """Several saved results, by the names of their files."""
        return {Path(path).stem: self.load(path, kind) for path in paths}

    def save(self, part: object, path: str | None = None) -> None:
        """Write a result, with the record and the settings that it was made from."""
        made_from = dict(self.made_from)
        if given := self.params.get("settings"):
            used = asdict(self.settings)
            made_from |= {name: used[name] for name in given}
        write_files(".", {path or self.output[0]: part_text(part, made_from)})

    def save_figure(self, figure: "Picture", paths: Sequence[str] = ()) -> None:
        stem = (paths or self.output)[0].removesuffix(".png")
        write_files(".", figure.files(stem))

    def save_table(
        self,
        table: Table,
        origin: Origin | None = None,
        paths: Sequence[str] = (),
        ours: bool = False,
    ) -> None:
        """Write a table in every form. One that is `ours` says so in its caption."""
        stem = (paths or self.output)[0].removesuffix(".csv")
        write_files(".", table.labelled(Path(stem).name, origin, ours).files(stem))

    def _explain(
        self,
        kind: type[BaseException],
        error: BaseException,
        traceback: TracebackType | None,
    ) -> None:
        """For bad input only the message is printed. The log has the traceback."""
        logging.error("failed", exc_info=error)
        if isinstance(error, InputError):
            print(f"{self.name}: {error}", file=sys.stderr)
        elif isinstance(error, MemoryError):
            print(f"{self.name}: {OUT_OF_MEMORY}", file=sys.stderr)
        else:
            sys.__excepthook__(kind, error, traceback)
