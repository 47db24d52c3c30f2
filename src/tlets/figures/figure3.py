"""Figure 3: the record beside a synthetic one."""

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.estimate.families import title
from tlets.estimate.runs_and_sums import Observed
from tlets.estimate.simulate import Synthetic
from tlets.figures.style import (
    BLUE,
    VERMILION,
    Picture,
    literal,
    panels,
    sentence,
    station,
    styled,
)


@styled
def figure3(record: Record, observed: Observed, synthetic: Synthetic) -> Picture:
    """Figure 3. The observed anomalies, and one record simulated from the model.

    It shows those above 1 m/s, or in other units above a third of the 95th percentile.
    """
    origin = record.origin
    in_metres = origin.unit == "m/s" and observed.anomaly_q95 > 1
    floor = 1.0 if in_metres else float(f"{observed.anomaly_q95 / 3:.2g}")
    figure, axes = panels(station(record), 2, 1, 4.6, sharex=True, sharey=True)
    above = literal(f"anomalies above {floor:g} {origin.unit}")
    series = [
        (record.anomalies, BLUE, f"Observed {above}"),
        (
            synthetic.anomalies,
            VERMILION,
            f"Synthetic, from the {title(synthetic.family).lower()} model",
        ),
    ]
    for axis, (values, colour, heading) in zip(axes, series, strict=True):
        axis.plot(
            np.maximum(values, floor), color=colour, linewidth=0.4, rasterized=True
        )
        axis.set(title=heading, ylabel=sentence(origin.label("anomaly")))
        axis.margins(x=0.005)
    axes[1].set_ylim(bottom=floor)
    axes[1].xaxis.set_major_formatter("{x:,.0f}")
    axes[1].set_xlabel(
        f"{record.step_name.capitalize()} of record, with the seasons end to end"
    )
    return figure
