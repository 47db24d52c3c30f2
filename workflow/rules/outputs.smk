"""A rule for each figure and table that src/tlets/study/pipeline.py lists."""


def inputs_of(output, wildcards):
    files = {}
    for name in output.inputs:
        if name in STEPS:
            files |= in_study(wildcards, {name: saved_all(STEPS[name], output.families)})
        elif name == "record":
            files |= in_study(wildcards, {name: RECORD})
        elif name == "cards":
            files[name] = cards(wildcards)
        elif name == "outcomes":
            files[name] = OUTCOMES
        elif name == "concluded":
            files[name] = concluded(wildcards)
        elif name in THEORY_RESULTS:
            files[name] = THEORY_RESULTS[name]
    return files | {"code": modules(output.function)}


def add_rule(outputs, folder, group):
    """One rule for `outputs`. If they are several, a wildcard holds the name."""
    by_name, kind = {output.name: output for output in outputs}, outputs[0].kind
    stem = "{name}" if len(outputs) > 1 else outputs[0].name
    first, *others = (f"results/{folder}/{kind}s/{stem}.{form}" for form in FORMS[kind])

    def chosen(wildcards):
        return by_name[wildcards.get("name", stem)]

    rule:
        name: outputs[0].rule
        message: "Make {output[0]}. {params.caption}"
        localrule: group is None
        input: unpack(lambda w: inputs_of(chosen(w), w))
        params:
            caption=lambda w: ("Ours: " if chosen(w).ours else "") + chosen(w).caption,
            published=PUBLISHED if "published" in outputs[0].inputs else None,
        output: report(first, "../report/captions.rst", folder, f"{kind.capitalize()}s", {"name": stem}), *others
        wildcard_constraints: name="|".join(by_name)
        log: f"results/{folder}/logs/{outputs[0].rule}{'_{name}' if len(outputs) > 1 else ''}.log"
        resources: mem_mb=1000, runtime=1
        group: group
        script: "../scripts/output.py"


for listed, folder, group in [
    (pipeline.OUTPUTS, "{study}", "study"),
    (pipeline.SCORE_OUTPUTS, "validation/{scored}", "scores"),
    (pipeline.THEORY_OUTPUTS, "theory", "theory"),
    (pipeline.ELSEWHERE_OUTPUTS, "conclusions_elsewhere", None),
    (pipeline.NETWORK_OUTPUTS, "network", None),
]:
    for rule_name in dict.fromkeys(output.rule for output in listed):
        add_rule([output for output in listed if output.rule == rule_name], folder, group)
