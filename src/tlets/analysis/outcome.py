"""What one station adds to the combined table."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Outcome:
    """A station's `numbers`, by their columns in docs/network.md, or the `problem` that stopped it."""

    key: str
    name: str
    problem: str = ""
    period: str = ""
    unit: str = ""
    latitude: float | None = None
    longitude: float | None = None
    recommended: str = ""
    per: str = ""  # what the rates of spells are counted per
    question: str = ""
    numbers: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    below: bool = False
    trusted: bool = True  # whether the model agrees with the record at the question
    level_unit: str = ""  # of the return level, which is the file's
