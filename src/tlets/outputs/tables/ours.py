"""Our additions beside the paper's tables: intervals, and the effect of the settings."""

from tlets.analysis.paper.observed import Observed
from tlets.analysis.uncertainty.intervals import Uncertainty
from tlets.analysis.uncertainty.sensitivity import Sensitivity
from tlets.core.table import Table, number, symbol
from tlets.models import title
from tlets.records.record import Record

LAGS_SHOWN = (1, 2, 3, 6, 12, 24)


def intervals(record: Record, observed: Observed, uncertainty: Uncertainty) -> Table:
    label, steps = record.origin.label, record.step_name
    by_level = {
        "run_mean": f"Observed mean run ({steps})",
        "run_sd": f"Observed SD of runs ({steps})",
        "run_rms": f"Observed root-mean-square run ({steps})",
        "sum3": label("Observed sum of three"),
    }
    rows, data = [], []
    for key, interval in uncertainty.intervals.items():
        owner, _, name = key.partition(".")
        titles: dict[str, str | None]
        if key == "tpdf":
            lags = range(1, len(interval.estimate) + 1)
            titles = {f"tpdf.{h}": f"TPDF at lag {h}" if h in LAGS_SHOWN else None for h in lags}
        elif key in by_level:
            titles = {f"{key}.{u:g}": f"{by_level[key]} at {u:g}" for u in observed.levels}
        elif owner == "gpd":
            titles = {key: "GPD shape" if name == "shape" else label(f"GPD {name}")}
        else:
            titles = {key: f"{title(owner)}: {symbol(name)}"}
        for i, (quantity, text) in enumerate(titles.items()):
            data.append({"quantity": quantity} | interval.columns(i))
            rows += [[text, *(number(x, 3) for x in interval.at(i))]] if text else []
    return Table(
        f"Confidence intervals. {record.origin.name}, {record.period}.",
        ["Quantity", "Estimate", "2.5%", "97.5%"],
        rows,
        data,
        f"{uncertainty.resampling.note} They show sampling error, not the bias of an estimator. Those for the GPD "
        "shape, the highest level and the free tail (refitted by one linearised step) cover least often. The CSV "
        "has every lag.",
    )


def sensitivity(record: Record, sensitivity: Sensitivity) -> Table:
    return Table(
        f"The transformed-linear ARMA(1,1) as one setting moves. {record.origin.name}, {record.period}.",
        ["Setting", "Value", "GPD shape", "TPDF at lag 1", "φ", "θ"],
        [
            [t.setting, f"{t.value:g}" + (" (in use)" if t.in_use else "")]
            + [number(x, 3) for x in (t.gpd_shape, t.tpdf1, t.phi, t.theta)]
            for t in sensitivity.trials
        ],
        [vars(trial) for trial in sensitivity.trials],
        "n/a: the record has too few extremes for that setting.",
    )
