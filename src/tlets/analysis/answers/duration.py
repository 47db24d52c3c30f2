"""How often the actual value stays above a threshold for a given time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets.analysis.answers.spells import Spells, count_spells, just_above
from tlets.analysis.replicates import Interval, replicate
from tlets.analysis.skill.validation import Validation
from tlets.analysis.uncertainty.resampling import Resampling, bootstrap, is_too_slow, refitter
from tlets.core.errors import InputError
from tlets.core.settings import Settings
from tlets.core.table import Summarised, Table
from tlets.maths.arrays import FloatArray, finite
from tlets.maths.gpd import GPD
from tlets.maths.marginal import Marginal
from tlets.maths.spells import stretch_lengths
from tlets.models import simulate_ranks, title
from tlets.models.family import Estimate
from tlets.models.sample import Sample
from tlets.records.record import Record
from tlets.records.template import template

BATCH = 220_000  # steps simulated at once: a hundred autumns
BATCHES = 20  # behind each family's figure; a resample has one
TAIL = 0.2  # a threshold that is passed more often than this is not extreme


@dataclass(frozen=True, eq=False)
class Answer(Summarised):
    """Spells of at least `steps` steps above `threshold`, per `observed.per`.

    `rate` and `chance` (of at least one) are those of `family`. `models` has both for every family.
    """

    question: str
    threshold: float
    steps: int
    family: str
    rate: Interval
    chance: Interval
    models: dict[str, dict[str, float]]
    simulated: int  # seasons behind each entry of `models`
    observed: Spells
    resampling: Resampling
    notes: list[str]

    def summary(self) -> Table:
        shown = {
            f"{title(self.family)} model: spells": self.rate,
            f"{title(self.family)} model: chance of any": self.chance,
            "Observed: spells": self.observed.rate,
        }
        rows = [[name, *(f"{x:.3g}" for x in interval.at())] for name, interval in shown.items()]
        header = [f"per {self.observed.per}", "estimate", "2.5%", "97.5%"]
        return Table(self.question.capitalize(), header, rows, note="\n".join(self.notes))


def check_question(record: Record, threshold: float, duration: float | None) -> int:
    """The number of steps that `duration` asks for."""
    finite(threshold, "threshold")
    if duration is None:
        return 1
    steps = math.ceil(finite(duration, "duration") / record.time_per_step - 1e-9)
    if not 1 <= steps <= (most := len(template(record).cycle)):
        raise InputError(f"duration must be above 0 and at most {record.span(most)}, not {duration:g}")
    return steps


def ask(
    record: Record,
    gpd: GPD,
    fits: Mapping[str, Estimate],
    validation: Validation,
    study: dict[str, Any],
    settings: Settings,
    threads: int = 1,
) -> Answer:
    """The recommended family's answer to the study's question, whose `threshold` is in the user's unit."""
    level, duration = (
        finite(study["threshold"], "threshold") * record.origin.user_factor,
        study.get("duration"),
    )
    return answer(
        record, gpd, list(fits.values()), validation.recommended, settings, level, duration, threads
    )


def answer(
    record: Record,
    gpd: GPD,
    estimates: list[Estimate],
    family: str,
    settings: Settings,
    threshold: float,
    duration: float | None,
    threads: int = 1,
) -> Answer:
    """`threshold` is in the unit of the series, and `duration` in hours, or days for a daily record."""
    steps = check_question(record, threshold, duration)
    own, cycle = Sample(record.steps(settings.reach), settings, gpd), template(record).cycle
    chances = exceedance_chances(own.marginal, threshold, cycle)

    def figures(estimate: Estimate) -> dict[str, float]:
        purpose = f"seasons of {estimate.family}"
        batches = replicate(
            lambda rng: spell_rates(estimate, chances, steps, rng), BATCHES, settings.seed, purpose, threads
        )
        return dict(zip(("rate", "chance"), np.mean(batches, axis=0).tolist(), strict=True))

    models = {estimate.family: figures(estimate) for estimate in estimates}
    chosen = next(estimate for estimate in estimates if estimate.family == family)
    refit = refitter(own, chosen)

    def measure(sample: Sample, mean_cycle: FloatArray, rng: np.random.Generator) -> FloatArray:
        moved = exceedance_chances(sample.marginal, threshold, template(record, mean_cycle).cycle)
        return spell_rates(chosen if is_too_slow(family, settings) else refit(sample), moved, steps, rng)

    draws, resampling = bootstrap(record, settings, measure, threads)
    rate, chance = (
        Interval.of(value, [draw[i] for draw in draws]) for i, value in enumerate(models[family].values())
    )
    observed = count_spells(record, [threshold], steps, settings.seed)
    notes = _notes(record, threshold, steps, float(chances.mean()), rate, observed)
    if is_too_slow(family, settings):
        notes.append("The interval holds the Gaussian parameters fixed, because their likelihood is slow.")
    question = f"above {record.origin.amount(threshold, 6)} for at least {record.span(steps)}"
    simulated = BATCHES * _seasons_in_batch(chances)
    return Answer(
        question, threshold, steps, family, rate, chance, models, simulated, observed, resampling, notes
    )


def exceedance_chances(marginal: Marginal, threshold: float, cycle: FloatArray) -> FloatArray:
    """At each step of a season, the chance that the anomaly plus the mean cycle is above `threshold`."""
    needed = just_above(threshold) - cycle
    return np.where(needed < marginal.values[0], 1.0, 1 - marginal.cdf(needed))


def spell_rates(
    estimate: Estimate, chances: FloatArray, shortest: int, rng: np.random.Generator
) -> FloatArray:
    """From one batch of simulated seasons: spells per season, and the share of seasons with any."""
    seasons = _seasons_in_batch(chances)
    series = simulate_ranks(estimate, seasons * len(chances), rng)
    # Only ranks matter, so each step's threshold moves to the model's scale, not the series to the data's.
    # Rounding the count at random keeps a chance of less than one in the batch from becoming none.
    counts = np.minimum(chances * len(series) + rng.random(), len(series)).astype(int)
    limits = np.append(-np.inf, np.sort(series))[len(series) - counts]
    season, step = np.nonzero(series.reshape(seasons, -1) > limits)
    lengths = stretch_lengths(season * (len(chances) + 1) + step)  # the spare step parts the seasons
    homes = season[np.cumsum(lengths) - 1][lengths >= shortest]
    return np.array([len(homes), len(np.unique(homes))]) / seasons


def _seasons_in_batch(chances: FloatArray) -> int:
    return math.ceil(BATCH / len(chances))


def _notes(
    record: Record, threshold: float, steps: int, share: float, rate: Interval, observed: Spells
) -> list[str]:
    values, amount = record.values, record.origin.amount
    missing, tied = record.missing_share, np.isclose(values, threshold).sum()
    notes = []
    if share > TAIL:
        notes.append(
            f"The threshold is passed {share:.0%} of the time. The models are built for extremes, so prefer the "
            "observed figure."
        )
    if just_above(threshold) >= values.max():
        notes.append(
            f"No value in the record is above the threshold (the highest is {amount(values.max())}), so the models "
            "extrapolate."
        )
    if tied > 0.1 * (values > threshold).sum():
        notes.append(
            f"{tied:,} values equal the threshold, and do not count as above it. The models smooth over such "
            "rounding, so they count some of them."
        )
    if missing > 0.02 and steps > 1:
        notes.append(
            f"{missing:.0%} of the steps are missing. Gaps cut observed spells short; the models' seasons have none."
        )
    if rate.lower[0] > observed.rate.upper[0] or rate.upper[0] < observed.rate.lower[0]:
        notes.append(
            "The model's interval and the observed one do not overlap, so the model does not describe this record "
            "at this threshold."
        )
    return notes
