"""The form of the paper's published numbers, which config/published.yaml holds."""

from typing import TypedDict

Columns = dict[str, list[float]]  # by series, a value for each level


class Published(TypedDict):
    text: dict[str, float]
    fits: dict[str, dict[str, float]]
    levels: list[float]
    run_mean: Columns
    run_sd: Columns
    sum3: Columns


def columns_by_statistic(published: Published) -> dict[str, Columns]:
    """The columns of Tables 2 and 3."""
    return {
        "run_mean": published["run_mean"],
        "run_sd": published["run_sd"],
        "sum3": published["sum3"],
    }
