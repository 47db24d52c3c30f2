"""The station tool's rules for one study, generated from its lists of steps and outputs."""

from importlib import resources

from tlets_stations.families import FAMILIES
from tlets_stations.network import listing
from tlets_stations.study import pipeline
from tlets_stations.study.declaration import StepForEach, inputs_of, select
from tlets_stations.study.paper import FITTING, SIMULATING
from tlets_stations.study.result import saved_report
from tlets_stations.study.steps import EVERYTHING, STEPS
from tlets_stations.study.summary import summarise

try:
    NETWORK = listing.stations(config["network"]["stations"], config["network"]) if config.get("network") else {}
    NETWORK = listing.with_reports(NETWORK, (config.get("network") or {}).get("reports", True))
    ELSEWHERE = config.get("elsewhere") or {}
    OTHERS = listing.stations(ELSEWHERE["stations"], {"season": ELSEWHERE.get("season")}) if ELSEWHERE.get("stations") else {}
except InputError as error:
    sys.exit(str(error))
TWELVE = listing.stations(f"{workflow.basedir}/config/twelve_records.csv", {"season": "09-22:12-22"})
SITES = {key: dict(site) for key, site in (config.get("attribution") or {}).get("sites", {}).items() if site}
sources.mark_namesakes([*STUDIES.values(), *SITES.values(), *NETWORK.values(), *TWELVE.values(), *OTHERS.values()])

RECORD = "results/{study}/fit/record.json"
TEMPLATES = sorted(map(str, (resources.files("tlets_stations") / "outputs/pages/templates").iterdir()))
FORMS = {"figure": as_figure, "table": as_table}


wildcard_constraints:
    scored="|".join([*STUDIES, "twelve_records"]),
    key="[^/]+",


def tool_code(*roots):
    """The library looks up an added family by its name, which no import shows."""
    return modules(*roots, "tlets_stations.families")


def saved(step, key=None):
    """The file of a step. That of a step for each family has a wildcard, unless its `key` is given."""
    if isinstance(step, StepForEach):
        return f"results/{{study}}/fit/{step.file}/{key or '{family}'}.json"
    return f"results/{{study}}/fit/{step.file}.json"


def saved_inputs(function, which="all"):
    """The files of those arguments of `function` that are the record or steps."""
    files = {}
    for name in inputs_of(function):
        step = STEPS.get(name)
        if isinstance(step, StepForEach):
            files[name] = [saved(step, key) for key in (select(list(FAMILIES), which) if step.key == "family" else CURVES)]
        elif step:
            files[name] = saved(step)
        elif name in ("record", "estimate"):
            files[name] = RECORD if name == "record" else ESTIMATE
    return files


def question(wildcards):
    return {key: value for key, value in STUDIES[wildcards.study].items() if key in QUESTION_KEYS}


def add_step(step, name, message, minutes, which="all"):
    each = isinstance(step, StepForEach)
    own = {key: value for key, value in plain(SETTINGS).items() if key in step.settings}
    own |= {"family": "{family}"} if each else {}
    own |= {"study": question} if "study" in step.inputs else {}

    rule:
        name: name
        message: message.format("{wildcards.study}")
        input: **saved_inputs(step.function), code=tool_code(step.function)
        params: **own, function=name_of(step.function)
        output: saved(step)
        wildcard_constraints: family="|".join(select(list(FAMILIES), which))
        log: f"results/{{study}}/logs/{name}{'_{family}' if each else ''}.log"
        resources: mem_mb=1000, runtime=minutes
        group: "study"
        script: "../scripts/call.py"


def add_outputs(outputs, folder, group, inputs=None):
    """A rule for each of `outputs`, or for several that share one. `inputs` gives those that are not a study's steps."""
    for name in dict.fromkeys(output.rule for output in outputs):
        _add_output({output.name: output for output in outputs if output.rule == name}, folder, group, inputs)


def _add_output(by_name, folder, group, inputs):
    first = next(iter(by_name.values()))
    stem = "{name}" if len(by_name) > 1 else first.name
    writers = [TABLE, LATEX] if first.kind == "table" else []

    def chosen(wildcards):
        return by_name[wildcards.get("name", stem)]

    rule:
        name: first.rule
        message: "Make {output[0]}. {params.caption}"
        localrule: group is None
        input: **(inputs or saved_inputs(first.function, first.families)), code=lambda w: tool_code(chosen(w).function, *writers)
        params:
            function=lambda w: name_of(chosen(w).function),
            caption=lambda w: ("Ours: " if chosen(w).ours else "") + chosen(w).caption,
            ours=lambda w: chosen(w).ours,
        output: FORMS[first.kind](f"results/{folder}/{first.kind}s/{stem}")
        wildcard_constraints: name="|".join(by_name)
        log: f"results/{folder}/logs/{first.rule}{'_{name}' if len(by_name) > 1 else ''}.log"
        resources: mem_mb=1000, runtime=1
        group: group
        script: "../scripts/call.py"


add_step(STEPS["fits"], "fit_ours", "Fit a model that is not the paper's to {}.", 1, "added")
add_step(STEPS["simulated"], "simulate_ours", "Simulate replicates of a model of {} that is not the paper's.", 5, "added")
for step in STEPS.values():
    if step.rule:
        add_step(step, step.rule, step.message, step.minutes)
add_outputs([output for output in pipeline.OUTPUTS if output.ours], "{study}", "study")


def paths(folder, outputs):
    return [str(file) for output in outputs for file in FORMS[output.kind](f"results/{folder}/{output.stem}")]


def has(study, key):
    """Whether a study has the key that a step or an output needs."""
    return not key or STUDIES[study].get(key, False) is not False


def output_files(study, kind=None):
    is_dated = "anomalies" not in STUDIES[study] or sources.own_file(STUDIES[study]) != STUDIES[study]["anomalies"]
    wanted = [o for o in pipeline.OUTPUTS if has(study, o.needs) and (is_dated or not o.dated)]
    return paths(study, [o for o in wanted if kind in (None, o.kind)])


def study_files(study):
    return [f"results/{study}/summary.json", f"results/{study}/report.html", *output_files(study)]


def other_steps(wildcards):
    """The summary marks a folder that `tlets.load` can open, so it waits even for steps that it does not hold."""
    steps = [step for name, step in STEPS.items() if name not in inputs_of(summarise) and has(wildcards.study, step.needs)]
    return expand([saved(step) for step in steps], study=wildcards.study)


rule summary:
    message: "Collect the numbers of {wildcards.study} in one file."
    input: **saved_inputs(summarise), watch=other_steps, code=tool_code(summarise)
    params: **settings(*EVERYTHING), function=name_of(summarise)
    output: "results/{study}/summary.json"
    log: "results/{study}/logs/summary.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"


rule report_page:
    message: "Write the report on {wildcards.study}."
    input:
        file=rules.summary.output[0],
        watch=lambda w: output_files(w.study, "figure"),
        code=modules(saved_report, TABLE) + TEMPLATES,
    params: function=name_of(saved_report)
    output: "results/{study}/report.html"
    log: "results/{study}/logs/report_page.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/call.py"
