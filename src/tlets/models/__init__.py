"""The model families. A new one is a module with `fit` and `simulate`, and an entry in `FAMILIES`."""

from collections.abc import Iterable

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray
from tlets.models import (
    free_tail,
    gaussian,
    linear_positive,
    linear_real,
    markov_logistic,
    max_arma,
    transformed_linear,
)
from tlets.models.family import Estimate, Family, OwnEstimate

PAPER_MODEL = "transformed_linear"

# Each with its title.
_BUILT_IN = [
    (
        Family(PAPER_MODEL, transformed_linear.fit, transformed_linear.simulate, None, "paper"),
        "Transformed-linear",
    ),
    (Family("gaussian", gaussian.fit, gaussian.simulate, None, "paper"), "Gaussian"),
    (Family("linear_real", linear_real.fit, linear_real.simulate, None, "paper"), "Linear on ℝ"),
    (Family("linear_positive", linear_positive.fit, linear_positive.simulate, None, "paper"), "Linear on ℝ⁺"),
    (Family("free_tail", free_tail.fit, free_tail.simulate, free_tail.refitter, "ours"), "Free tail"),
    (Family("markov_logistic", markov_logistic.fit, markov_logistic.simulate, None, "ours"), "Markov chain"),
    (Family("max_arma", max_arma.fit, max_arma.simulate, None, "ours"), "Max-ARMA"),
]
FAMILIES = {family.name: family for family, _ in _BUILT_IN}
_TITLES = {family.name: text for family, text in _BUILT_IN}


def title(name: str) -> str:
    """A family's name in print. A user's family goes by its own name."""
    return _TITLES.get(name, name)


def labelled_title(name: str) -> str:
    """The title, with a mark if the family is not the paper's."""
    source = FAMILIES[name].source if name in FAMILIES else "yours"
    return title(name) if source == "paper" else f"{title(name)} ({source})"


def is_the_papers(name: str) -> bool:
    return name in FAMILIES and FAMILIES[name].source == "paper"


def find_family(family: str | Family) -> Family:
    if isinstance(family, Family):
        return with_own([family])[family.name]
    if family not in FAMILIES:
        raise InputError(
            f"there is no model family {family!r}; choose from {', '.join(FAMILIES)}, or pass its definition "
            "in families=[...] if it is your own"
        )
    return FAMILIES[family]


def with_own(own: Iterable[Family]) -> dict[str, Family]:
    """The package's families, and then the user's, by name."""
    families = dict(FAMILIES)
    for family in [own] if isinstance(own, Family) else own:
        if not isinstance(family, Family):
            raise InputError(f"families must be a list of tlets.Family, but holds {family!r}")
        taken = {"observed", "gpd", "counting", *(name.lower() for name in families)}  # keys of the results
        if families.get(family.name) is not family and family.name.lower() in taken:
            raise InputError(f"the name {family.name} is taken; give your family another")
        families[family.name] = family
    return families


def family_of(estimate: Estimate) -> Family:
    return estimate.definition if isinstance(estimate, OwnEstimate) else find_family(estimate.family)


def simulate_ranks(estimate: Estimate, n: int, rng: np.random.Generator) -> FloatArray:
    """`n` steps on the family's own scale, of which only the order means anything."""
    family = family_of(estimate)
    series = np.asarray(family.simulate(estimate.parameters, n, rng), dtype=float)
    if series.shape != (n,) or (family.source == "yours" and not np.isfinite(series).all()):
        raise InputError(f"simulate of {family.name} must return n = {n} finite numbers in one dimension")
    return series
