"""How the scores call tlets. They use its documented interface, and nothing else."""

import warnings

import pandas as pd

import tlets
from records import SIGNS


class Fit:
    """An analysis of one side of a series.

    Thresholds and levels are signed: for low spells they are those of the negated
    series. Durations are in steps.
    """

    def __init__(
        self,
        series: pd.Series,
        side: str,
        season: tuple[str, str] | None,
        **settings: str,
    ) -> None:
        warnings.simplefilter("ignore", tlets.DataWarning)
        self.sign = SIGNS[side]
        self.result = tlets.analyse(series, season, below=side == "low", **settings)

    @classmethod
    def of_half(
        cls, seen: pd.Series, side: str, season: tuple[str, str] | None
    ) -> "Fit":
        """For unseen seasons that span the same time, and are cut at New Year."""
        if season:
            return cls(seen, side, season, as_of="whole")
        return cls(seen, side, None, as_of="whole", year_start="01-01")

    def spells(self, threshold: float, duration: int):
        return self.result.duration(self.sign * threshold, duration)

    def months(self, threshold: float, duration: int) -> pd.DataFrame:
        return self.result.by_month(self.sign * threshold, duration)

    def levels(self, periods: tuple[int, ...], duration: int) -> pd.DataFrame:
        """The `level` of each period, and its `lower` and `upper` limits."""
        table = self.result.return_levels(periods, duration).set_index("period")
        signed = self.sign * table[["level", "lower", "upper"]]
        if self.sign < 0:
            return signed.rename(columns={"lower": "upper", "upper": "lower"})
        return signed
