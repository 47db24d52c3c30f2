"""The station tool for one study: a rule that fits it, and a rule that answers its questions."""

from tlets_stations.families import FAMILIES as TOOL_FAMILIES
from tlets_stations.network import listing
from tlets_stations.study import pipeline

try:
    NETWORK = listing.stations(config["network"]["stations"], config["network"]) if config.get("network") else {}
    NETWORK = listing.with_reports(NETWORK, (config.get("network") or {}).get("reports", True))
    ELSEWHERE = config.get("elsewhere") or {}
    OTHERS = listing.stations(ELSEWHERE["stations"], {"season": ELSEWHERE.get("season")}) if ELSEWHERE.get("stations") else {}
except InputError as error:
    sys.exit(str(error))
TWELVE = listing.stations(str(ROOT / "config/twelve_records.csv"), {"season": "09-22:12-22"})
SITES = {key: dict(site) for key, site in (config.get("attribution") or {}).get("sites", {}).items() if site}
sources.mark_namesakes([*STUDIES.values(), *SITES.values(), *NETWORK.values(), *TWELVE.values(), *OTHERS.values()])

PAGE_CODE = TABLE_CODE + FIGURE_CODE + code("tools/tlets_stations/outputs/**/*.py", "tools/**/*.html", "tools/**/pipeline.py")
COMMAND_CODE = code("tools/tlets_stations/cli/*.py", "tools/tlets_stations/network/*.py")
STATION_CODE = MODEL_CODE + code("tools/tlets_files/faults.py", "tools/tlets_files/drift.py") + code("tools/tlets_stations/**/*.py", without=PAGE_CODE + COMMAND_CODE)
ALL_SETTINGS = plain(SETTINGS)


def declared(folder, outputs):
    """The files of figures and tables that pipeline.py lists."""
    files = []
    for output in outputs:
        forms = as_figure if output.kind == "figure" else as_table
        files += forms(f"{folder}/{output.stem}", f"Ours: {output.caption}" if output.ours else output.caption)
    return files


def parts(*names):
    return [f"results/{{study}}/fit/{name}.json" for name in names]


rule fit_station:
    message: "Fit the station tool's models to {wildcards.study}, and score them on unseen seasons."
    input: RECORD, GPD, TPDF, PAPER_PARTS["fits"], code=STATION_CODE
    params: **ALL_SETTINGS
    output:
        parts("spells", "climate", "spell_score", "validation", "uncertainty", "sensitivity", "clustering", "agreement"),
        parts(*(f"persistence/{name}" for name in TOOL_FAMILIES)),
        parts(*(f"{step}/{name}" for step in ("models", "simulations") for name in TOOL_FAMILIES if name not in PAPER_FAMILIES)),
    log: "results/{study}/logs/fit_station.log"
    script: "../scripts/fit_station.py"


def is_dated(study):
    return "anomalies" not in study or sources.own_file(study) != study["anomalies"]


def answer_files(threshold, dated):
    """The outputs of a study's answers. There are more if it has a threshold, and still more if it also has dates."""
    has = {"": True, "question": threshold, "dated question": threshold and dated, "faults": False}
    shown = [one for one in pipeline.OUTPUTS if one.ours and has[one.needs]]
    files = ["results/{study}/summary.json", "results/{study}/report.html", *declared("results/{study}", shown)]
    return files + parts("answers", "return_levels", "grid")


PAPER_FIGURES = [rules.figure1, rules.figure2, rules.figure3, rules.diagnostic_figures]


rule answer_questions:
    message: "Answer the questions of {wildcards.study}, and write its summary and report."
    input:
        [file for step in (rules.synthesise, rules.fit_station, *PAPER_FIGURES) for file in step.output],
        **PAPER_PARTS,
        code=STATION_CODE + PAGE_CODE,
    params: **ALL_SETTINGS, question=lambda w: {key: value for key, value in STUDIES[w.study].items() if key in QUESTION_KEYS}
    output: answer_files(threshold=False, dated=False)
    wildcard_constraints: study=one_of(name for name, study in STUDIES.items() if "threshold" not in study)
    log: "results/{study}/logs/answer_questions.log"
    script: "../scripts/answer_questions.py"


# The same rule with more outputs, since a rule's outputs cannot depend on its wildcards.
use rule answer_questions as answer_threshold with:
    output: answer_files(threshold=True, dated=True)
    wildcard_constraints: study=one_of(name for name, study in STUDIES.items() if "threshold" in study and is_dated(study))


use rule answer_questions as answer_threshold_undated with:
    output: answer_files(threshold=True, dated=False)
    wildcard_constraints: study=one_of(name for name, study in STUDIES.items() if "threshold" in study and not is_dated(study))


def study_files(name):
    study = STUDIES[name]
    files = numbered_files(name) + files_of(name, rules.diagnostic_figures, rules.parameter_tables)
    if study.get("compare_with_paper"):
        files += files_of(name, rules.comparison)
    return files + [str(file).format(study=name) for file in answer_files("threshold" in study, is_dated(study))]
