"""An answer month by month."""

from tlets.estimate.anomalies import Record
from tlets.figures.style import BLUE, SKY, Picture, literal, panels, station, styled
from tlets_stations.answers.duration import Answer
from tlets_stations.outputs.tables.answers import given
from tlets_stations.outputs.tables.months import months_as_shown


@styled
def month_figure(record: Record, answer: Answer | None) -> Picture:
    frame = months_as_shown(record, answer)
    figure, (shares, waits) = panels(station(record), 2, 1, 4.6, sharex=True)
    for axis, name in ((shares, "share"), (waits, "wait_mean")):
        axis.bar(frame.month, frame[name].fillna(0), color=SKY, label="Estimate")
        axis.vlines(
            frame.month,
            frame[f"{name}_lower"],
            frame[f"{name}_upper"],
            color=BLUE,
            label="95% interval",
        )
        axis.plot(
            frame.month, frame[f"observed_{name}"], "o", color="black", label="Observed"
        )
        axis.set_ylim(0, None)
    if frame.wait_mean.isna().all():
        waits.text(
            0.5,
            0.5,
            "Too many waits outlast the record or the season",
            ha="center",
            transform=waits.transAxes,
        )
        waits.set_yticks([])
    shares.set(
        title=literal(f"Spells {given(answer).question}"),
        ylabel="Share of the time (%)",
    )
    waits.set(ylabel=f"Mean wait ({record.time_unit})")
    figure.legend(
        *shares.get_legend_handles_labels(), loc="outside lower center", ncols=3
    )
    return figure
