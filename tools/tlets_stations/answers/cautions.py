"""What an answer should be read against."""

import numpy as np

from tlets.estimate.anomalies import Record, describe_season
from tlets_stations.actual.choices import MIN_EXCESS_AT_GAPS
from tlets_stations.actual.climate import Climate
from tlets_stations.actual.counting import just_above
from tlets_stations.actual.layout import COMMON_YEAR, is_cut, record_layout, season_stamps, template
from tlets_stations.answers.question import Question, in_unit
from tlets_stations.answers.seasons import drift

TIE_TOLERANCE = 0.05  # of the record's resolution, as when whole mph are stored to two decimals in m/s
EXTREME_SHARE = 0.05  # the share of the steps that counts as a storm
SHIFTS = 400  # the trials of the test for gaps there


def cautions(record: Record, climate: Climate, question: Question) -> list[str]:
    values, law, side = record.signed, climate.law, record.side
    threshold = record.sign * question.threshold
    share, tied = np.mean(values > just_above(threshold)), np.isclose(values, threshold, 1e-6, 0).sum()
    resolution = law.rounding.resolution or np.median(np.diff(law.values))

    def amount(signed: float) -> str:
        return in_unit(record.origin, question.unit).amount(record.sign * signed + 0.0)

    notes = [record.origin.combined] if record.origin.combined else []
    if share == 0:
        most = f"the {'lowest' if record.below else 'highest'} is {amount(values.max())}"
        notes.append(
            f"No value in the record is {side} the threshold ({most}), so the answer is extrapolated."
        )
    if tied > 0.1 * share * len(values):
        notes.append(f"{tied:,} values equal the threshold, and do not count as {side} it.")
    elif (near := abs(values - threshold) < TIE_TOLERANCE * resolution).sum() > 0.1 * share * len(values) > 0:
        counted = np.count_nonzero(values[near] > threshold)
        notes.append(
            f"{near.sum():,} values equal the threshold but for rounding, and {counted:,} of them "
            f"count as {side} it. A slightly different threshold may change the answer."
        )
    if trend := drift(record, question):
        notes.append(trend)
    return notes + about_odd_seasons(record, climate)


def faults(record: Record, climate: Climate) -> list[str]:
    """What makes every answer from the record untrustworthy."""
    found = []
    if is_cut(record):
        first, last = (stamp.item() for stamp in season_stamps(record, COMMON_YEAR)[[0, -1]])
        found.append(
            f"The file covers only part of the season, {describe_season(record.season)}. The figures are for the "
            f"{template(record).name} that it covers, between {first.day} {first:%B} and {last.day} {last:%B}, "
            "and say nothing of the rest. Give a --season that the file covers."
        )
    if beside := _extremes_beside_gaps(record, climate):
        found.append(
            f"The gaps fall in the {'lowest' if record.below else 'highest'} spells: {beside:.0%} of the values "
            f"next to a gap are among the most extreme {EXTREME_SHARE:.0%}. Spells are then lost and cut short, "
            "so the rates and levels are likely to understate them, perhaps by far. "
            "Fill the gaps from another source if you can."
        )
    return found


def _extremes_beside_gaps(record: Record, climate: Climate) -> float:
    """Their share of the values next to a gap, if that is clearly and notably more than chance; or else 0."""
    layout = record_layout(record)
    before = np.flatnonzero((np.diff(record.offsets) > 1) & (np.diff(layout.seasons) == 0))
    beside, n = np.union1d(before, before + 1), len(layout)
    if len(beside) == 0:
        return 0.0
    z = climate.scores(record.signed, layout.cells)  # without the cycle, which regular gaps may follow
    extreme = z > np.quantile(z, 1 - EXTREME_SHARE)
    # The whole pattern of gaps is slid along the record, which keeps the clustering of both gaps and storms.
    shifts = np.linspace(0, n, SHIFTS, endpoint=False).astype(int)
    found = np.array([np.count_nonzero(extreme.take(beside + shift, mode="wrap")) for shift in shifts])
    is_clear = np.mean(found >= found[0]) <= 0.01 and found[0] > 2 * found.mean()
    return (
        found[0] / len(beside)
        if is_clear and found[0] - found.mean() > MIN_EXCESS_AT_GAPS * extreme.sum()
        else 0.0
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
