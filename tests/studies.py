"""The library's `Study` of a made-up series, and its tables and figures by name."""

from tlets import Settings, tables
from tlets.estimate.catalogue import ADDED_FAMILIES
from tlets.estimate.families import PAPER_FAMILIES, Sample
from tlets.estimate.fitted import FittedModel
from tlets.estimate.series import series_record
from tlets.estimate.study import Study
from tlets.figures import diagnostics
from tlets.figures.figure1 import figure1
from tlets.figures.figure2 import figure2
from tlets.figures.figure3 import figure3


def study_of(series, season=None, **settings):
    return Study(series_record(series, season, None, "keep"), Settings(**settings))


def model(study, family):
    steps = study.record.steps(study.settings.reach)
    sample = Sample(steps, study.settings, study.gpd)
    return FittedModel(study.family(family), study.fit(family), sample)


def table(study, name):
    if name == "table1":
        return tables.table1(study.record, study.curve_fits)
    if name == "marginal":
        return tables.marginal(study.record, study.gpd)
    families = ADDED_FAMILIES if name.startswith("our_") else PAPER_FAMILIES
    fits = {family: study.fit(family) for family in families}
    if name.endswith("models"):
        return tables.models(study.record, fits, families)
    simulated = {family: study.simulation(family) for family in families}
    make = tables.table2 if name in ("table2", "our_runs") else tables.table3
    estimator = study.settings.estimator
    return make(study.record, study.observed, simulated, fits, estimator, families)


def numbered_tables(speeds, season, **settings):
    """A study, and its Tables 1-3."""
    study = study_of(speeds, season, **settings)
    return study, [table(study, f"table{number}") for number in "123"]


def plot(study, name):
    record = study.record
    if name == "figure1":
        return figure1(record, study.observed)
    if name == "figure2":
        return figure2(record, study.tpdf, study.curve_fits, study.settings.estimator)
    if name == "figure3":
        return figure3(record, study.observed, study.synthetic)
    if name == "two_sided_tpdf":
        return diagnostics.two_sided_tpdf(record, study.tpdf)
    if name == "chi":
        return diagnostics.chi(record, study.diagnostics)
    return getattr(diagnostics, name)(record, study.gpd, study.diagnostics)
