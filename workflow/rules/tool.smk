"""The station tool for one study: a rule that fits it, and one that answers."""

from tlets_stations.study import pipeline

STATION_FITTING, STATION_CODE = STAMPS["station_fitting"], STAMPS["station_showing"]
LIBRARY_FAMILIES = [*PAPER_FAMILIES, *ADDED_FAMILIES]


def declared(folder, outputs):
    """The files of figures and tables that pipeline.py lists."""
    files = []
    for output in outputs:
        forms = as_figure if output.kind == "figure" else as_table
        caption = f"Ours: {output.caption}" if output.ours else output.caption
        files += forms(f"{folder}/{output.stem}", caption)
    return files


def parts(*names):
    return [f"results/{{study}}/fit/{name}.json" for name in names]


def questions(wildcards):
    study = STUDIES[wildcards.study]
    return {key: value for key, value in study.items() if key in QUESTION_KEYS}


rule fit_station:
    message: "Fit the station tool's models to {wildcards.study}."
    input: RECORD, GPD, TPDF, estimates(LIBRARY_FAMILIES), code=STATION_FITTING
    params: settings=SETTINGS
    output:
        parts("spells", "climate", "spell_score", "validation"),
        parts("sensitivity", "clustering", "agreement"),
        parts(*(f"persistence/{name}" for name in LIBRARY_FAMILIES)),
    log: "results/{study}/logs/fit_station.log"
    script: "../scripts/fit_station.py"


rule answer_questions:
    message: "Answer the questions of {wildcards.study}, and write its report."
    input:
        study_parts(LIBRARY_FAMILIES),
        UNCERTAINTY,
        rules.fit_station.output,
        rules.figure1.output,
        rules.figure2.output,
        rules.figure3.output,
        rules.diagnostic_figures.output,
        code=STATION_CODE,
    params: settings=SETTINGS, question=questions
    output:
        "results/{study}/report.html",
        ANSWERS,
        parts("answers", "return_levels", "grid", "synthetic", "diagnostics"),
        declared("results/{study}", [one for one in pipeline.OWN if not one.needs]),
    log: "results/{study}/logs/answer_questions.log"
    script: "../scripts/answer_questions.py"
