"""How the scores call tlets. They use its documented interface, and nothing else."""

import warnings

import pandas as pd

import tlets
from records import SIGNS

# These only save time. The options of `analyse` act on the paper's tables, which are
# not scored. Naming the default family skips the contest among the families.
SHORTCUTS = {
    "analyse": {"estimator": "paper", "gaussian_fit": "acf", "replicates": 1},
    "question": {"family": "free_tail"},
}


class Fit:
    """An analysis of one side of a series.

    Thresholds and levels are signed: for low spells they are those of the negated
    series. Durations are in steps.
    """

    def __init__(
        self, series: pd.Series, side: str, season: tuple[str, str] | None, as_of: str
    ) -> None:
        warnings.simplefilter("ignore", tlets.DataWarning)
        self.sign = SIGNS[side]
        self.result = tlets.analyse(
            series, season, below=side == "low", as_of=as_of, **SHORTCUTS["analyse"]
        )

    def spells(self, threshold: float, duration: int):
        value = self.sign * threshold
        return self.result.duration(value, duration, **SHORTCUTS["question"])

    def months(self, threshold: float, duration: int) -> pd.DataFrame:
        return self.result.by_month(self.sign * threshold, duration)

    def levels(self, periods: tuple[int, ...], duration: int) -> pd.Series:
        table = self.result.return_levels(periods, duration, **SHORTCUTS["question"])
        return self.sign * table.set_index("period")["level"]
