"""A forecast, in the user's unit."""

from tlets.analysis.answers.forecast import Forecast
from tlets.core.table import Table, number


def forecast_table(forecast: Forecast, level: float, threshold: float | None) -> Table:
    """`threshold` is in the unit of the series."""
    origin, frame = forecast.record.origin, forecast.frame(level, threshold)
    limits = ["lower", "median", "upper"]
    frame[limits] /= origin.user_factor
    data = [
        {"time": str(time)} | row for time, row in zip(frame.index, frame.to_dict("records"), strict=True)
    ]
    asked = {} if threshold is None else {"threshold": threshold / origin.user_factor}
    return Table(
        f"{origin.name}: forecast of {origin.user_label(origin.quantity)}, with a {100 * level:g}% interval.",
        ["time", *limits]
        + ([] if threshold is None else [f"probability above {origin.amount(threshold, 6)}"]),
        [
            [row["time"], *(number(row[name], 3 if name == "probability" else 2) for name in frame)]
            for row in data
        ],
        [row | {"level": level, "unit": origin.user_unit} | asked for row in data],
    )
