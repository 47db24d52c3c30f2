"""report.html: one station's results as one file."""

from tlets.analysis.actual.climate import Climate
from tlets.analysis.answers.agreement import Agreement
from tlets.analysis.answers.cautions import about_odd_seasons
from tlets.analysis.answers.duration import Answer
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.observed import Observed
from tlets.analysis.skill.spells import SpellScore
from tlets.core.settings import Settings
from tlets.outputs.pages import findings
from tlets.outputs.pages.html import Shown, render
from tlets.records.record import Record


def page(
    record: Record,
    settings: Settings,
    observed: Observed,
    spells: Spells,
    climate: Climate,
    agreement: Agreement,
    spell_score: SpellScore,
    answer: Answer | None,
    shown: list[Shown],
) -> str:
    return render(
        "study.html",
        record=record,
        origin=record.origin,
        settings=settings,
        cautions=answer.notes if answer else about_odd_seasons(record, climate),
        about_answer=findings.about_answer(answer) if answer else [],
        about_spells=findings.about_spells(record, observed, spells, agreement),
        verdict=findings.verdict(agreement, spell_score, answer),
        shown=shown,
    )
