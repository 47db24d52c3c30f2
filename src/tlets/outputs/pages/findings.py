"""The results in plain words and the user's unit, for the report and the terminal."""

import math

from tlets.analysis.answers.duration import Answer
from tlets.analysis.answers.spells import Spells
from tlets.analysis.paper.observed import Observed
from tlets.analysis.skill.validation import Validation
from tlets.core.table import Table, figures
from tlets.models import title
from tlets.outputs.tables.durations import top
from tlets.records.record import Record


def about_spells(record: Record, observed: Observed, spells: Spells) -> list[str]:
    """A sentence on the lowest threshold, and one on the highest that is passed."""
    seen = sorted((i for i, count in enumerate(spells.counts) if count), key=observed.levels.__getitem__)
    what = record.origin.quantity if record.start else "anomaly"
    ends = {float(spells.thresholds[i]): i for i in seen[:1] + seen[-1:]}
    return [
        f"The {what} goes above {record.origin.amount(threshold, 6)} about {figures(spells.rate.estimate[i])} "
        f"times per {spells.per}. Such a spell lasts {record.span(spells.mean_length.estimate[i])} on average, "
        f"and the longest lasted {record.span(spells.longest[i])}."
        for threshold, i in ends.items()
    ]


def about_answer(answer: Answer) -> list[str]:
    rate, lower, upper = answer.rate.at()
    seen, per, model = answer.observed, answer.observed.per, title(answer.family)
    interval = f" (95% interval {figures(lower)} to {figures(upper)})" if math.isfinite(upper) else ""
    verdict = f"Expect {figures(rate)} spells {answer.question} per {per}{interval}, by the {model} model."
    chance = answer.chance.estimate[0]
    odds = "over 99%" if chance > 0.99 else f"{figures(100 * chance)}%"
    verdict += f" The chance of at least one is {odds}."
    if rate == 0:
        verdict = f"The {model} model gave no spell {answer.question} in {answer.simulated:,} simulations of one {per}."
    observed, least, most = map(figures, seen.rate.at())
    return [
        verdict,
        f"The record holds {seen.counts[0]:,}, which is {observed} per {per} ({least} to {most}).",
    ]


def about_models(validation: Validation, matches: Table) -> list[str]:
    best = validation.recommended
    if validation.overall:
        choice = f"Use the {title(best)} model: it has the least error on data that it was not fitted to."
    else:
        choice = f"No model could be tested on unseen data, so the paper's is used. {validation.problem}"
    known = [row for row in matches.data if math.isfinite(row["observed"])]
    met = [row["level"] for row in known if best in row["matching"].split()]
    unmet = [row["level"] for row in known if not row["matching"]]
    where = "every level" if met and len(met) == len(known) else _levels(met) if met else "no level"
    return [
        f"{choice} It matches the observed length of spells at {where}.",
        f"No model matches at {_levels(unmet)}; rely on the observed figures there."
        if unmet
        else "At every level with a spell, some model matches.",
    ]


def _levels(levels: list[float]) -> str:
    *first, last = map(top, levels)
    return "the top " + (f"{', '.join(first)} and {last}" if first else last)
