"""Every model family: the paper's four, and those that we add. A new one is an entry in `_OURS`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.families import PAPER_FAMILIES, Estimate, Family
from tlets.estimate.fitted import FittedModel, fit_anomalies
from tlets_stations.actual.matching import match_spells
from tlets_stations.models import free_tail, journal

_OURS = [
    Family(
        "free_tail",
        free_tail.fit,
        free_tail.simulate,
        title="Free tail",
        extremal_index=free_tail.extremal_index,
        note="The free tail's decay and build are times, in {steps}.",
        fit_actual=match_spells,
    ),
    Family(
        "markov_logistic",
        journal.fit_markov_logistic,
        journal.simulate_markov_logistic,
        title="Markov chain",
    ),
    Family(
        "max_arma",
        journal.fit_max_arma,
        journal.simulate_max_arma,
        title="Max-ARMA",
        extremal_index=journal.max_arma_index,
    ),
]
FAMILIES = PAPER_FAMILIES | {family.name: family for family in _OURS}
DEFAULT_FAMILY = "free_tail"  # the family that gives the answers by default


@dataclass(frozen=True, repr=False)
class OwnEstimate(Estimate):
    """The estimate of a user's own family. It carries the family's definition, which is not saved."""

    definition: Family = field(init=False, repr=False, compare=False)


def adopt(family: Family, estimate: Estimate) -> Estimate:
    """The estimate, with the family's definition attached if it is a user's, which cannot be found by name."""
    if family.name in FAMILIES:
        return estimate
    own = OwnEstimate(estimate.family, estimate.parameters, estimate.method, estimate.on_bound)
    object.__setattr__(own, "definition", family)
    return own


def family_of(estimate: Estimate) -> Family:
    return estimate.definition if isinstance(estimate, OwnEstimate) else find_family(estimate.family)


def simulate_ranks(estimate: Estimate, n: int, rng: np.random.Generator) -> FloatArray:
    return family_of(estimate).draw(estimate, n, rng)


def find_family(name: str) -> Family:
    if name not in FAMILIES:
        raise InputError(
            f"there is no model family {name!r}; choose from {', '.join(FAMILIES)}, or pass its definition in "
            "families=[...] if it is your own"
        )
    return FAMILIES[name]


def fit_model(family: str | Family, anomalies: Any, **settings: Any) -> FittedModel:
    """Fit one family to stationary anomalies.

    Parameters
    ----------
    family
        The name of one of ours, such as "transformed_linear", or a `Family` of your own.
    anomalies
        An array with NaN for a missing step, or a dated Series, in any unit.
    **settings
        The fields of `Settings`. A daily Series gets `daily_max_lag` lags, as in `analyse`.

    Returns
    -------
    FittedModel
        With `parameters`, `simulate` and `summary`.

    Examples
    --------
    >>> model = fit_model("gaussian", np.random.default_rng(1).normal(size=5000))
    >>> model.simulate(48, seed=1).shape
    (48,)
    """
    definition = with_own([family])[family.name] if isinstance(family, Family) else find_family(family)
    return fit_anomalies(definition, anomalies, **settings)


def title(name: str) -> str:
    """A family's name in print. A user's family goes by its own name."""
    return FAMILIES[name].title if name in FAMILIES else name


def labelled_title(name: str) -> str:
    """The title, with a mark if the family is not the paper's."""
    if name in PAPER_FAMILIES:
        return title(name)
    return f"{title(name)} ({'ours' if name in FAMILIES else 'yours'})"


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
