# The station tool's answers and report, for one study.

STATION_CODE = STAMPS["station"]
STATION_TABLES = ("return_levels", "grid", "longest", "events", "season_counts")
STATION_FIGURES = ("return_levels", "events")


def questions(wildcards):
    study = STUDIES[wildcards.study]
    return {key: value for key, value in study.items() if key in QUESTION_KEYS}


rule answer_questions:
    message:
        "Answer the questions of {wildcards.study}, and write its report."
    input:
        record=RECORD,
        code=STATION_CODE,
    params:
        settings=SETTINGS,
        study=lambda wildcards: source(STUDIES[wildcards.study]),
        question=questions,
    output:
        "results/{study}/report.html",
        "results/{study}/fit/model.json",
        ANSWERS,
        [as_table(TABLES + name, f"Ours: {name}") for name in STATION_TABLES],
        [as_figure(FIGURES + name, f"Ours: {name}") for name in STATION_FIGURES],
    log:
        "results/{study}/logs/answer_questions.log",
    script:
        "../scripts/answer_questions.py"
