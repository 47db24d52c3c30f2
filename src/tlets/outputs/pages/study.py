"""report.html: one station's results as one file."""

from tlets.analysis.answers.duration import Answer
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.observed import Observed
from tlets.analysis.skill.validation import Validation
from tlets.core.settings import Settings
from tlets.core.table import Table
from tlets.outputs.pages import findings
from tlets.outputs.pages.html import Shown, render
from tlets.records.record import Record


def page(
    record: Record,
    settings: Settings,
    observed: Observed,
    spells: Spells,
    validation: Validation,
    answer: Answer | None,
    shown: list[Shown],
) -> str:
    tables = {item.name: item.content for item in shown if isinstance(item.content, Table)}
    return render(
        "study.html",
        record=record,
        origin=record.origin,
        settings=settings,
        answer=answer,
        about_answer=findings.about_answer(answer) if answer else [],
        about_spells=findings.about_spells(record, observed, spells),
        about_models=findings.about_models(validation, tables["matches"]),
        shown=shown,
    )
