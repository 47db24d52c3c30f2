"""The station tool's default family, the estimates of a user's own, and their names in print."""

from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.catalogue import FAMILIES, find_family
from tlets.estimate.families import PAPER_FAMILIES, Estimate, Family

DEFAULT_FAMILY = "free_tail"  # the family that gives the answers by default


@dataclass(frozen=True, repr=False)
class OwnEstimate(Estimate):
    """The estimate of a user's own family. It carries the family's definition, which is not saved."""

    definition: Family = field(init=False, repr=False, compare=False)


def adopt(family: Family, estimate: Estimate) -> Estimate:
    """The estimate, with the family's definition attached if it is a user's, which cannot be found by name."""
    if family.name in FAMILIES:
        return estimate
    own = OwnEstimate(
        estimate.family, estimate.parameters, estimate.method, estimate.on_bound
    )
    object.__setattr__(own, "definition", family)
    return own


def family_of(estimate: Estimate) -> Family:
    return (
        estimate.definition
        if isinstance(estimate, OwnEstimate)
        else find_family(estimate.family)
    )


def simulate_ranks(estimate: Estimate, n: int, rng: np.random.Generator) -> FloatArray:
    return family_of(estimate).draw(estimate, n, rng)


def title(name: str) -> str:
    """A family's name in print. A user's family goes by its own name."""
    return FAMILIES[name].title if name in FAMILIES else name


def labelled_title(name: str) -> str:
    """The title, with a mark if the family is not the paper's."""
    if name in PAPER_FAMILIES:
        return title(name)
    return f"{title(name)} ({'ours' if name in FAMILIES else 'yours'})"
