"""Every family: the paper's four, its journal version's two, and the free tail."""

from collections.abc import Iterable, Mapping

from tlets._support.errors import InputError
from tlets.estimate import free_tail, journal
from tlets.estimate.families import PAPER_FAMILIES, Family

_ADDED = [
    Family(
        "free_tail",
        free_tail.fit,
        free_tail.simulate,
        title="Free tail",
        extremal_index=free_tail.extremal_index,
        note="The free tail's decay and build are times, in {steps}.",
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
ADDED_FAMILIES: dict[str, Family] = {family.name: family for family in _ADDED}
FAMILIES: dict[str, Family] = PAPER_FAMILIES | ADDED_FAMILIES
RESERVED = ("observed", "gpd", "counting")  # other keys of the results


def find_family(name: str, families: Mapping[str, Family] = FAMILIES) -> Family:
    if name not in families:
        raise InputError(
            f"there is no model family {name!r}; choose from {', '.join(families)}, "
            "or give your own Family, to fit_model itself or else in families=[...]"
        )
    return families[name]


def with_own(own: Family | Iterable[Family]) -> dict[str, Family]:
    """The package's families, and then the user's, by name."""
    if isinstance(own, Family):
        own = [own]
    families = dict(FAMILIES)
    for family in own:
        if not isinstance(family, Family):
            problem = f"families must be a list of tlets.Family, but holds {family!r}"
            raise InputError(problem)
        if families.get(family.name) is family:
            continue
        taken = [name.lower() for name in (*RESERVED, *families)]
        if family.name.lower() in taken:
            problem = f"the name {family.name} is taken; give your family another"
            raise InputError(problem)
        families[family.name] = family
    return families
