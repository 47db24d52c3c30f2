"""What an answer should be read against."""

import numpy as np

from tlets.estimate.anomalies import Record
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import just_above
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.answers.seasons import drift

NOT_EXTREME = 0.25  # the share of the time, above which a threshold lies outside what the model was fitted to
NOTICEABLE_GAPS = 0.02
HAIR = 0.001  # of the threshold, as when whole mph are stored to two decimals in m/s
NEAR_CEILING = 0.6  # of the way from the tail's start to its ceiling


def cautions(
    record: Record, climate: Climate, question: Question, with_gaps: float, without_gaps: float
) -> list[str]:
    """`with_gaps` and `without_gaps` are the spells that the model expects in as many steps as the record has."""
    values, law, side = record.signed, climate.law, record.side
    threshold, steps = record.sign * question.threshold, question.steps
    share, tied = np.mean(values > just_above(threshold)), np.isclose(values, threshold).sum()

    def amount(signed: float) -> str:
        return in_unit(record.origin, question.unit).amount(record.sign * signed + 0.0)

    notes = []
    if share > NOT_EXTREME:
        notes.append(
            f"Values are {side} the threshold {share:.0%} of the time, and the model is fitted to rarer spells."
        )
    if share == 0:
        most = f"the {'lowest' if record.below else 'highest'} is {amount(values.max())}"
        notes.append(f"No value in the record is {side} the threshold ({most}), so the models extrapolate.")
    if threshold >= law.tail.threshold + NEAR_CEILING * (law.ceiling - law.tail.threshold):
        notes.append(
            f"The fitted tail has a {'floor' if record.below else 'ceiling'} of {amount(law.ceiling)}. That is an "
            "estimate, not a limit of nature, so rely on the upper end of the interval."
        )
    if tied > 0.1 * share * len(values):
        notes.append(f"{tied:,} values equal the threshold, and do not count as {side} it.")
    elif (near := np.isclose(values, threshold, rtol=HAIR)).sum() > 0.1 * share * len(values) > 0:
        counted = np.count_nonzero(values[near] > threshold)
        notes.append(
            f"{near.sum():,} values equal the threshold but for rounding, and {counted or 'none'} of "
            f"them count as {side} it. A slightly different threshold may change the answer."
        )
    if record.missing_share > NOTICEABLE_GAPS:
        notes.append(_about_gaps(record.missing_share, steps, with_gaps, without_gaps))
    if trend := drift(record, question):
        notes.append(trend)
    return notes + about_odd_seasons(record, climate)


def _about_gaps(missing: float, steps: int, with_gaps: float, without_gaps: float) -> str:
    if min(with_gaps, without_gaps) >= 5:
        ratio = with_gaps / without_gaps
        bend = f"{abs(ratio - 1):.0%} too {'high' if ratio > 1 else 'low'}"
        effect = "hardly changed" if abs(ratio - 1) < 0.05 else f"about {bend}"
    else:
        effect = "too high" if steps == 1 else "likely too low"
    return (
        f"{missing:.0%} of the steps are missing. Gaps cut spells into shorter pieces, which leaves the observed rate "
        f"{effect}. The model's figure is for seasons with no gap."
    )


def about_odd_seasons(record: Record, climate: Climate) -> list[str]:
    if not climate.left_out or record.start is None:
        return []
    years = np.unique(record.seasons)[list(climate.left_out)]
    odd = np.isin(record.seasons, years)
    means = [record.origin.amount(record.values[part].mean()) for part in (odd, ~odd)]
    return [
        f"The model leaves out {', '.join(map(str, years))}, whose mean of {means[0]} is far from the other seasons' "
        f"{means[1]}, as after a change of unit or instrument. The observed figures include it, and --odd-seasons keep "
        "puts it back."
    ]
