# The rest of a study: diagnostics, intervals, the added families and the summary.

from compendium.daily_table import daily_table
from compendium.saved_study import EITHER_FIT
from tlets.claims.tables import comparison
from tlets.estimate.catalogue import ADDED_FAMILIES
from tlets.figures.check import model_checks
from tlets.figures.diagnostics import chi, gpd_qq, mean_residual_life, two_sided_tpdf
from tlets.interval_table import intervals
from tlets.model_check import checks_table
from tlets.tables import marginal, models

PAPER, DAILY = "march_afb", "march_afb_daily"
FAMILIES = [*PAPER_FAMILIES, *ADDED_FAMILIES, *OWN_FAMILIES]
UNCERTAINTY = "results/{study}/fit/uncertainty.json"
ANSWERS = "results/{study}/fit/station_summary.json"
FIGURES, TABLES = "results/{study}/figures/", "results/{study}/tables/"


def study_parts(families):
    """The saved results of a study's steps, with those of these families."""
    steps = [RECORD, GPD, TPDF, OBSERVED, *CURVE_FITS]
    return steps + estimates(families) + simulations(families)


rule diagnostic_figures:
    message:
        "Draw the checks on the tail and on the dependence of {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        tpdf=TPDF,
        code=ALL_CODE,
    output:
        mean_residual_life=as_figure(
            FIGURES + "mean_residual_life", mean_residual_life.__doc__
        ),
        gpd_qq=as_figure(FIGURES + "gpd_qq", gpd_qq.__doc__),
        chi=as_figure(FIGURES + "chi", chi.__doc__),
        two_sided_tpdf=as_figure(FIGURES + "two_sided_tpdf", two_sided_tpdf.__doc__),
    log:
        "results/{study}/logs/diagnostic_figures.log",
    script:
        "../scripts/diagnostic_figures.py"


rule check_models:
    message:
        "Check whether χ falls in each model as it does in {wildcards.study}."
    input:
        record=RECORD,
        fits=estimates(list(PAPER_FAMILIES)),
        code=ALL_CODE,
    params:
        settings=FIT_SETTINGS | {"seed": SETTINGS["seed"]},
    output:
        figure=as_figure(FIGURES + "check", f"Ours: {model_checks.__doc__}"),
        table=as_table(TABLES + "check", f"Ours: {checks_table.__doc__}"),
    log:
        "results/{study}/logs/check_models.log",
    script:
        "../scripts/check_models.py"


rule measure_uncertainty:
    message:
        "Find the intervals of the parameters of {wildcards.study}."
    input:
        record=RECORD,
        gpd=GPD,
        estimate=estimates(PAPER_MODEL)[0],
        code=FITTING_CODE,
    params:
        settings=SETTINGS,
    output:
        UNCERTAINTY,
    log:
        "results/{study}/logs/measure_uncertainty.log",
    script:
        "../scripts/measure_uncertainty.py"


rule further_tables:
    message:
        "Tabulate the parameters and the added families of {wildcards.study}."
    input:
        parts=study_parts(FAMILIES),
        uncertainty=UNCERTAINTY,
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own=OWN_FAMILIES,
    output:
        marginal=as_table(TABLES + "marginal", marginal.__doc__),
        models=as_table(TABLES + "models", models.__doc__),
        intervals=as_table(TABLES + "intervals", f"Ours: {intervals.__doc__}"),
        our_models=as_table(
            TABLES + "our_models", "Ours: The added families' parameters."
        ),
        our_runs=as_table(TABLES + "our_runs", "Ours: Table 2 for the added families."),
        our_sums=as_table(TABLES + "our_sums", "Ours: Table 3 for the added families."),
    log:
        "results/{study}/logs/further_tables.log",
    script:
        "../scripts/further_tables.py"


rule comparison:
    message:
        "Set the published numbers beside those of {wildcards.study}."
    input:
        parts=study_parts([*PAPER_FAMILIES, *EITHER_FIT]),
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own={},
        published=PUBLISHED,
    output:
        as_table(TABLES + "comparison", comparison.__doc__),
    log:
        "results/{study}/logs/comparison.log",
    script:
        "../scripts/comparison_table.py"


rule daily_check:
    message:
        "Check the paper's hourly record against the station's daily one."
    localrule: True
    input:
        record=RECORD.format(study=PAPER),
        daily=RECORD.format(study=DAILY),
        code=ALL_CODE,
    output:
        as_table(f"results/{PAPER}/tables/daily_check", daily_table.__doc__),
    log:
        f"results/{PAPER}/logs/daily_check.log",
    script:
        "../scripts/daily_table.py"


rule summarise:
    message:
        "Write the summary of {wildcards.study}."
    input:
        parts=study_parts(FAMILIES),
        uncertainty=UNCERTAINTY,
        answers=[ANSWERS] if HAS_STATION_TOOL else [],
        code=ALL_CODE,
    params:
        settings=SETTINGS,
        own=OWN_FAMILIES,
    output:
        "results/{study}/summary.json",
    log:
        "results/{study}/logs/summarise.log",
    script:
        "../scripts/summarise.py"


def study_files(name):
    steps = [
        rules.diagnostic_figures,
        rules.check_models,
        rules.further_tables,
        rules.summarise,
    ]
    if STUDIES[name].get("compare_with_paper"):
        steps.append(rules.comparison)
    if HAS_STATION_TOOL:
        steps.append(rules.answer_questions)
    return numbered_files(name) + files_of(name, *steps)


def files_in(folder):
    """An input function: the theory's and the available studies' files of one kind."""

    def files(wildcards):
        every = [*for_available(study_files)(wildcards), *rules.theory.output]
        return [file for file in every if f"/{folder}/" in file]

    return files
