"""The answers that come from the model of the actual values."""

ACTUAL_MODEL = {
    "record": RECORD,
    "climate": saved(Steps.climate),
    "persistence": saved_all(Steps.persistence),
    "doubt": saved(Steps.doubt),
}


def question(wildcards):
    return {key: value for key, value in STUDIES[wildcards.study].items() if key in QUESTION_KEYS}


rule answers:
    message: "Answer the questions of {wildcards.study}."
    input: **ACTUAL_MODEL, code=modules(Steps.asked.function)
    params: study=question, settings=settings(*Steps.asked.stages)
    output: saved(Steps.asked)
    log: "results/{study}/logs/answers.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/ask.py"


rule answer:
    message: "Pick the answer that the report on {wildcards.study} opens with."
    input: asked=saved(Steps.asked), code=modules(Steps.answer.function)
    params: settings=settings(*Steps.answer.stages)
    output: saved(Steps.answer)
    log: "results/{study}/logs/answer.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/lead_answer.py"


rule view:
    message: "Pick the unit, zone and periods of the report on {wildcards.study}."
    input: asked=saved(Steps.asked), code=modules(Steps.view.function)
    params: settings=settings(*Steps.view.stages)
    output: saved(Steps.view)
    log: "results/{study}/logs/view.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/view_of.py"


rule list_events:
    message: "List the observed spells of {wildcards.study}."
    input: record=RECORD, asked=saved(Steps.asked), spells=saved(Steps.spells), code=modules(Steps.event_list.function)
    params: settings=settings(*Steps.event_list.stages)
    output: saved(Steps.event_list)
    log: "results/{study}/logs/list_events.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/list_events.py"


rule return_levels:
    message: "Find the return levels of {wildcards.study}."
    input: **ACTUAL_MODEL, view=saved(Steps.view), code=modules(Steps.sustained.function)
    params: settings=settings(*Steps.sustained.stages)
    output: saved(Steps.sustained)
    log: "results/{study}/logs/return_levels.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/usual_return_levels.py"


rule answer_grid:
    message: "Answer a grid of questions about {wildcards.study}."
    input: **ACTUAL_MODEL, view=saved(Steps.view), code=modules(Steps.grid.function)
    params: settings=settings(*Steps.grid.stages)
    output: saved(Steps.grid)
    log: "results/{study}/logs/answer_grid.log"
    resources: mem_mb=1000, runtime=1
    group: "study"
    script: "../scripts/answer_grid.py"
