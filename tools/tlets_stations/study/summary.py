"""The content of summary.json."""

from collections.abc import Iterable
from typing import Any

from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import PAPER_FAMILIES
from tlets.estimate.summary import (
    paper_summary,
    record_summary,
    settings_summary,
    tail_summary,
)
from tlets_stations.study.steps import Steps


def numbers(steps: Steps, families: Iterable[str]) -> dict[str, Any]:
    """The part of the summary that a network's tables need, which is also the quick part."""
    record, score = steps.record, steps.spell_score
    papers: dict[str, Any] = {"models": {}, "paper_problem": steps.paper_problem}
    if not steps.paper_problem:
        papers = tail_summary(steps)
        papers["models"] = {
            name: {"parameters": steps.fit(name).parameters} for name in families
        }
    return (
        papers
        | record_summary(steps)
        | {
            "recommended": score.recommended,
            "spells": steps.spells,
            "spell_score": {
                "split": score.split,
                "errors": score.errors,
                "problem": score.problem,
            },
            "below": record.below,
            "answer": steps.asked.lead,
            "answers": steps.asked.answers,
            "return_levels": steps.sustained,
        }
    )


def reported_families(steps: Steps, full: bool) -> list[str]:
    return [
        name
        for name in steps.family_names
        if full or name in PAPER_FAMILIES or name not in FAMILIES
    ]


def summarise(steps: Steps, full: bool) -> dict[str, Any]:
    """The content of summary.json. Unless `full`, it omits the checks for statisticians and our added families."""
    families = reported_families(steps, full)
    summary = numbers(steps, families) | settings_summary(steps)
    if not steps.paper_problem:
        summary |= paper_summary(steps, families)
    if not full:
        return summary
    answers = [steps.with_rivals(answer) for answer in steps.asked.answers]
    return summary | {
        "answer": answers[0] if answers else None,
        "answers": answers,
        "validation": steps.validation,
        "uncertainty": steps.uncertainty,
        "extremal_index": steps.clustering,
        "actual_models": steps.persistence,
        "agreement": steps.agreement,
    }
