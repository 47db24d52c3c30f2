"""What is made from all the steps of a study."""

from tlets.study.summary import SUMMARY_INPUTS, summarise


def every_step(wildcards):
    """The summary marks a folder that `tlets.load` can open, so it waits even for steps that it does not hold."""
    files = {name: saved_all(step) for name, step in STEPS.items() if has(wildcards.study, step.needs)}
    inputs = {name: files.pop(name) for name in SUMMARY_INPUTS if name in files}
    return in_study(wildcards, {"record": RECORD, **inputs, "watch": list(files.values())})


rule summary:
    message: "Collect the numbers of {wildcards.study} in one file."
    input: unpack(every_step), code=modules(summarise)
    params: settings=settings(*EVERYTHING)
    output: "results/{study}/summary.json"
    log: "results/{study}/logs/summary.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/summarise.py"


rule report_page:
    message: "Write the report on {wildcards.study}."
    input:
        file=rules.summary.output[0],
        watch=lambda w: output_files(w.study, "figure"),
        code=modules("study.result") + templates(),
    output: "results/{study}/report.html"
    log: "results/{study}/logs/report_page.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/saved_report.py"
