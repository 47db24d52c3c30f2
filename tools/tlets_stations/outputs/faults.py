"""The values that the screening leaves out, as a table and as a figure."""

import numpy as np
import pandas as pd

from tlets._support.table import Table
from tlets.figures.style import COLOURS, Picture, panels, sentence, station, styled
from tlets_files.spikes import stretches
from tlets_stations.actual.basis import Basis
from tlets_stations.answers.asked import View
from tlets_stations.outputs.tables.frame import listing
from tlets_stations.outputs.words import quantity

COLUMNS = ["fault", "start", "end", "values", "lowest", "highest", "unit"]


def fault_table(basis: Basis, view: View) -> Table:
    """A row for each stretch of faulty values, or for each faulty season."""
    record, origin, rows = (
        basis.screened.as_read,
        view.worded(basis.screened.as_read).origin,
        [],
    )
    for kind, found in basis.screened.findings.items():
        steps = (
            np.arange(len(found)) + record.seasons[found]
            if "season" in kind
            else record.offsets[found]
        )
        for first, last in zip(
            *stretches(steps, np.ones(len(found), dtype=bool)), strict=True
        ):
            values, times = (
                record.values[found[first : last + 1]] / origin.user_factor,
                view.times(record, found[[first, last]]),
            )
            rows.append(
                [
                    kind,
                    *map(str, times),
                    len(values),
                    values.min(),
                    values.max(),
                    origin.user_unit,
                ]
            )
    return listing(
        f"The values that the answers leave out as faults. {station(record)}.",
        pd.DataFrame(rows, columns=COLUMNS).sort_values("start"),
        {
            "Fault": "{fault}",
            "From": "{start:.16}",
            "To": "{end:.16}",
            "Values": "{values:,}",
            origin.user_label("Range"): "{lowest:.4g} to {highest:.4g}",
        },
    )


@styled
def fault_figure(basis: Basis, view: View) -> Picture:
    record, origin = basis.screened.as_read, view.worded(basis.screened.as_read).origin
    figure, axis = panels(station(record), 1, 1, 3.2)
    times, sound = record.stamps if record.start else record.offsets, basis.sound
    axis.plot(
        times[np.isin(record.offsets, sound.offsets)],
        sound.values / origin.user_factor,
        ",",
        color="0.55",
    )
    low, high = (
        sound.values.min() - np.ptp(sound.values),
        sound.values.max() + 3 * np.ptp(sound.values),
    )
    for (kind, found), colour in zip(
        basis.screened.findings.items(), COLOURS[1:], strict=False
    ):
        shown = np.clip(record.values[found], low, high) / origin.user_factor
        axis.plot(
            times[found], shown, "x", color=colour, markersize=4, label=sentence(kind)
        )
    if record.values.min() < low or record.values.max() > high:
        axis.set_title("Values off the scale are drawn at its edge")
    axis.set_ylabel(sentence(origin.user_label(quantity(record))))
    figure.legend(loc="outside lower center", ncols=4)
    return figure
