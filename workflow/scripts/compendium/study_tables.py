"""A study's tables, from the results of its steps."""

from compendium.saved_study import EITHER_FIT
from tlets import tables
from tlets._support.table import Table
from tlets.claims.published import Published
from tlets.claims.tables import comparison
from tlets.estimate.catalogue import ADDED_FAMILIES
from tlets.estimate.families import PAPER_MODEL
from tlets.estimate.study import Study
from tlets.interval_table import intervals


def main_families(study: Study) -> list[str]:
    """The columns of Tables 2 and 3: the paper's four models, and the user's own."""
    others = ADDED_FAMILIES | EITHER_FIT
    return [name for name in study.known_fits if name not in others]


def runs_and_sums(study: Study, names: list[str]) -> tuple[Table, Table]:
    """Tables 2 and 3, with a column for each of these families."""
    results = (
        study.record,
        study.observed,
        {name: study.simulation(name) for name in names},
        {name: study.fit(name) for name in names},
        study.settings.estimator,
        study.families,
    )
    return tables.table2(*results), tables.table3(*results)


def further_tables(study: Study) -> dict[str, tuple[Table, bool]]:
    """The tables that have no number, by name, each with whether it is our addition."""
    record, estimator = study.record, study.settings.estimator

    def parameters(names: list[str]) -> Table:
        fits = {name: study.fit(name) for name in names}
        return tables.models(record, fits, study.families)

    runs, sums = runs_and_sums(study, list(ADDED_FAMILIES))
    model = study.fit(PAPER_MODEL)
    limits = intervals(record, study.gpd, model, study.uncertainty, estimator)
    return {
        "marginal": (tables.marginal(record, study.gpd), False),
        "models": (parameters(main_families(study)), False),
        "intervals": (limits, True),
        "our_models": (parameters(list(ADDED_FAMILIES)), True),
        "our_runs": (runs, True),
        "our_sums": (sums, True),
    }


def comparison_table(study: Study, published: Published) -> Table:
    """Each number that the paper publishes, ours, and the difference."""
    return comparison(
        published,
        study.record,
        study.gpd,
        study.tpdf,
        study.diagnostics,
        study.curve_fits,
        study.observed,
        study.known_fits,
        study.known_simulations,
    )
