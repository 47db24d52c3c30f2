"""How a step is declared. paper.py and steps.py have the lists."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar, get_type_hints

from tlets._support.settings import Settings, options_of
from tlets.estimate.families import PAPER_FAMILIES

T = TypeVar("T")
Which = Literal["all", "paper", "added"]


def inputs_of(function: Callable[..., Any]) -> tuple[str, ...]:
    """A step, figure or table takes its inputs by name: other steps, settings, or such as `record` and `threads`."""
    return tuple(inspect.signature(function).parameters)


@dataclass
class Step(Generic[T]):
    """A result that is computed when it is first asked for, and saved as fit/<file>.json.

    If its function takes the whole `settings`, `stages` name those that it reads. The workflow makes its `rule`
    from this, unless it has none, as the paper's steps do, whose rules are written out.
    """

    function: Callable[..., T]
    file: str
    stages: tuple[str, ...] = ()
    rule: str = ""
    message: str = ""  # of the rule, in which {} stands for the study
    minutes: int = 1  # that a cluster is asked for
    needs: str = ""  # a key of the study, without which it is left out
    since: int = 1  # the first format version that holds it; for an older analysis it is computed

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, steps: Any, owner: type | None = None) -> T:
        if steps is None:
            return self  # type: ignore[return-value]
        asked = not self.needs or self.needs in steps.study
        vars(steps)[self.name] = steps.call(self.function) if asked else None
        return vars(steps)[self.name]

    @property
    def inputs(self) -> tuple[str, ...]:
        return inputs_of(self.function)

    @property
    def settings(self) -> set[str]:
        """The names of the settings that it reads."""
        return {
            name
            for name, one in options_of(Settings).items()
            if name in self.inputs or one.stage in self.stages
        }

    @property
    def kind(self) -> type[T]:
        return get_type_hints(self.function)["return"]


@dataclass
class StepForEach(Step[T]):
    """A step with a result for each family, or each curve, saved as fit/<file>/<key>.json."""

    key: Literal["family", "curve"] = "family"

    def __get__(self, steps: Any, owner: type | None = None) -> "Results[T]":  # type: ignore[override]
        if steps is None:
            return self  # type: ignore[return-value]
        vars(steps)[self.name] = Results(
            steps.keys(self.key), lambda key: steps.call(self.function, **{self.key: key})
        )
        return vars(steps)[self.name]


class Results(Mapping[str, T]):
    """Results by name, each computed when it is first asked for."""

    def __init__(self, names: list[str], compute: Callable[[str], T]) -> None:
        self.names, self.compute = names, compute
        self.known: dict[str, T] = {}

    def __getitem__(self, name: str) -> T:
        if name not in self.names:
            raise KeyError(name)
        if name not in self.known:
            self.known[name] = self.compute(name)
        return self.known[name]

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


def select(families: list[str], which: Which) -> list[str]:
    """All the families, the paper's, or those added to them."""
    if which == "all":
        return families
    return [name for name in families if (name in PAPER_FAMILIES) == (which == "paper")]
