"""The check of a fit: the record's χ, inside or outside the model's band."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tlets.estimate.anomalies import Record
from tlets.estimate.check import Check
from tlets.estimate.families import title
from tlets.figures.style import (
    BLUE,
    VERMILION,
    Picture,
    legend_below,
    level_axis,
    panels,
    ribbon,
    station,
    styled,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TICKS = (0.9, 0.99, 0.999)


@styled
def one_check(name: str, check: Check) -> Picture:
    """One model's check, with a panel for each lag."""
    heading = f"{name} model: {outcome(check)}"
    figure, axes = panels(heading, 1, len(check.lags), 3.0, sharey=True)
    for row, axis in enumerate(axes):
        _draw(axis, check, row)
        axis.set_title(f"Lag {check.lags[row]}")
    axes[0].set_ylabel("χ: chance of an extreme\nafter an extreme")
    legend_below(figure, axes[0])
    return figure


@styled
def model_checks(record: Record, checks: Mapping[str, Check]) -> Picture:
    """The chance χ that an extreme follows an extreme, in the record and in each model.

    The p-value compares its fall from the level 0.9 to 0.99, at lags 1 and 2.
    """
    lags = next(iter(checks.values())).lags
    figure, axes = panels(
        station(record),
        rows=len(lags),
        columns=len(checks),
        height=6.2,
        sharex=True,
        sharey=True,
        squeeze=False,
    )
    for column, (name, check) in enumerate(checks.items()):
        for row, axis in enumerate(axes[:, column]):
            _draw(axis, check, row)
            axis.label_outer()
        axes[0, column].set_title(f"{title(name)}\n{outcome(check)}", fontsize=8.5)
    for axis, lag in zip(axes[:, 0], lags, strict=True):
        axis.set_ylabel(f"χ after {record.span(lag)}")
    legend_below(figure, axes[0, 0])
    return figure


def outcome(check: Check) -> str:
    word = "rejected" if check.rejected else "not rejected"
    return f"{word}, p = {check.p_value:.2f}"


def _draw(axis: "Axes", check: Check, row: int) -> None:
    ribbon(axis, check.levels, check.band[row], BLUE, "Model: mean and 95% band")
    axis.plot(check.levels, check.observed[row], "o", color=VERMILION, label="Record")
    level_axis(axis, [level for level in TICKS if level in check.levels])
    axis.set_ylim(-0.02, 1)
