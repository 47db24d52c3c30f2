"""Every model family: the paper's four, and those that we add. A new one is an entry in `_OURS`."""

from collections.abc import Iterable

from tlets._support.errors import InputError
from tlets.estimate.families import PAPER_FAMILIES, Family, title
from tlets_stations.actual.matching import match_spells
from tlets_stations.models import free_tail, journal

_OURS = [
    Family(
        "free_tail",
        free_tail.fit,
        free_tail.simulate,
        free_tail.refitter,
        source="ours",
        title="Free tail",
        extremal_index=free_tail.extremal_index,
        note="The free tail's decay and build are times, in {steps}.",
        fit_actual=match_spells,
    ),
    Family(
        "markov_logistic",
        journal.fit_markov_logistic,
        journal.simulate_markov_logistic,
        source="ours",
        title="Markov chain",
    ),
    Family(
        "max_arma",
        journal.fit_max_arma,
        journal.simulate_max_arma,
        source="ours",
        title="Max-ARMA",
        extremal_index=journal.max_arma_index,
    ),
]
_ADDED = {
    family.name: family for family in _OURS
}  # the top of `tlets` forwards it, so `fit_model` knows their names
FAMILIES = PAPER_FAMILIES | _ADDED


def labelled_title(name: str) -> str:
    """The title, with a mark if the family is not the paper's."""
    source = FAMILIES[name].source if name in FAMILIES else "yours"
    return title(name) if source == "paper" else f"{title(name)} ({source})"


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
