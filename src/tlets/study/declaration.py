"""How a step, a figure or a table is declared. pipeline.py has the list."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, Literal, TypeVar, get_type_hints

from tlets.core.latex import label
from tlets.core.table import OURS
from tlets.models import is_the_papers
from tlets.records.record import Record

T = TypeVar("T")
Which = Literal["all", "paper", "added"]


@dataclass
class Step(Generic[T]):
    """A result that is computed when it is first asked for, and saved as fit/<file>.json.

    `inputs` are the function's arguments: other steps, or attributes of the analysis such as `record`.
    `stages` name the settings that it reads. It is left out of a study that lacks the key that it `needs`.
    """

    function: Callable[..., T]
    inputs: tuple[str, ...]
    stages: tuple[str, ...]
    file: str
    needs: str = ""
    since: int = 1  # the first format version that holds it; for an older analysis it is computed

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, steps: Any, owner: type | None = None) -> T:
        if steps is None:
            return self  # type: ignore[return-value]
        asked = not self.needs or self.needs in steps.study
        vars(steps)[self.name] = steps.call(self.function, self.inputs) if asked else None
        return vars(steps)[self.name]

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
            steps.keys(self.key), lambda key: steps.call(self.function, self.inputs, **{self.key: key})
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
    return [name for name in families if is_the_papers(name) == (which == "paper")]


@dataclass(frozen=True)
class Output:
    """A figure or a table, written to <kind>s/<name> in each of the `FORMS` of its kind."""

    kind: Literal["figure", "table"]
    name: str
    function: Callable[..., Any]
    inputs: tuple[str, ...]
    caption: str
    section: str = ""  # of the report; none if it is not shown there
    families: Which = "all"  # whose estimates and simulations it is given
    ours: bool = False  # not in the paper, and labelled so
    needs: str = ""  # a key of the study, without which it is left out
    shares_rule: str = ""  # the name of its rule, if that does not follow from its own
    also: str = ""  # a telling name for `plot` and `table`, beside the paper's number

    @property
    def rule(self) -> str:
        numbered = self.name.startswith(self.kind)  # the paper's figure1, table2, ...
        return self.shares_rule or (self.name if numbered else f"{self.kind}_{self.name}")

    @property
    def stem(self) -> str:
        return f"{self.kind}s/{self.name}"

    def make(self, **inputs: Any) -> Any:
        return self.labelled(self.function(**inputs), inputs.get("record"))

    def labelled(self, made: Any, record: Record | None = None) -> Any:
        """A table with its mark as ours, its LaTeX label, and the source of a record that has several."""
        if self.kind != "table":
            return made
        source = {"data_source": record.origin.source} if record and record.origin.source else {}
        return replace(
            made,
            caption=f"{made.caption} {OURS}" if self.ours else made.caption,
            data=[row | source for row in made.data],
            label=label(record.origin.name if record else "", self.name),
        )


FORMS = {"figure": ("png", "pdf"), "table": ("csv", "md", "tex", "tabular.tex")}
