"""What the screening found, in words."""

from collections import Counter

import numpy as np

from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.record.change import Drift
from tlets_stations.record.screened import OUTAGE, Fault, Screened

MOST_LISTED = 8  # stretches in one sentence


def findings(screened: Screened, origin: Origin | None = None) -> list[str]:
    """Sentences on all that was found, whatever the question, in `origin`'s unit."""
    record = screened.as_read
    origin = origin or record.origin
    sentences = []
    kinds = {"faults": screened.left_out, "doubtful values": screened.doubtful}
    for name, faults in kinds.items():
        if faults:
            listed = _list(record, faults, origin)
            sentences.append(f"The record has {name}: {count(faults)}. {listed}.")
    if screened.cap is not None and not record.below:
        sentences.append(f"The values are capped at {origin.amount(screened.cap)}.")
    return sentences


def doubt(screened: Screened, origin: Origin, kept: str, dropped: str) -> str:
    """Why an answer is refused, with its figures. `origin` gives the unit."""
    faults = screened.doubtful
    mended = "without them"
    if any(fault.kind == OUTAGE for fault in faults):
        mended = "with them left out, and the gaps filled from similar spells,"
    return (
        f"the answer depends on values that may be faults: {count(faults)}. "
        f"{_list(screened.as_read, faults, origin)}. With them the answer is {kept}, "
        f"and {mended} it is {dropped}. Check them, and give --faults keep if they are "
        "real, or --faults drop if they are not"
    )


def mended(screened: Screened, as_read: str) -> str:
    """What an answer leaves out or fills in, and its figure for the record as read."""
    values = [fault for fault in screened.left_out if fault.kind != OUTAGE]
    gaps = [fault for fault in screened.left_out if fault.kind == OUTAGE]
    changes = []
    if values:
        changes.append(f"leaves out {count(values)}")
    if gaps:
        changes.append(f"fills {count(gaps)} from similar spells")
    if not changes:
        return ""
    text = f"This {' and '.join(changes)}."
    if as_read:
        text += f" The record as it was read gives {as_read}."
    return text


def handled(screened: Screened) -> str:
    """Which odd values the paper's method leaves out and keeps. It fills no gap."""
    kinds = {
        "The record is used without {}.": screened.left_out,
        "The record holds {}, which may be faults.": screened.doubtful,
    }
    sentences = []
    for text, faults in kinds.items():
        if values := [fault for fault in faults if fault.kind != OUTAGE]:
            sentences.append(text.format(count(values)))
    return " ".join(sentences)


def change(drift: Drift, origin: Origin) -> str:
    farthest = np.argmax(abs(drift.level - drift.present))
    return (
        f"The record has changed: its {drift.of} averaged about "
        f"{origin.amount(drift.level[farthest])} around {drift.years[farthest]}, and "
        f"{origin.amount(drift.present)} at its end"
    )


def count(faults: list[Fault]) -> str:
    """Such as "5 values (spike), 96 values (stuck sensor)"."""
    counts: Counter[str] = Counter()
    for fault in faults:
        counts[fault.kind] += fault.count
    texts = []
    for kind, number in counts.items():
        noun = "gap" if kind == OUTAGE else "value"
        if number > 1:
            noun += "s"
        texts.append(f"{number:,} {noun} ({kind})")
    return ", ".join(texts)


def _list(record: Record, faults: list[Fault], origin: Origin) -> str:
    """The most extreme stretches, with their dates."""
    if record.below:
        worst = sorted(faults, key=lambda fault: fault.lowest)
    else:
        worst = sorted(faults, key=lambda fault: -fault.highest)
    listed = sorted(worst[:MOST_LISTED], key=lambda fault: fault.first)
    texts = [_describe(record, fault, origin) for fault in listed]
    if len(faults) > len(listed):
        texts.append(f"and {len(faults) - len(listed):,} more")
    zone = " (UTC)" if record.start and record.in_utc else ""
    return f"They are {'; '.join(texts)}{zone}"


def _describe(record: Record, fault: Fault, origin: Origin) -> str:
    first = _time(record, fault.first)
    amount = origin.amount(fault.highest, 4)
    if fault.kind == OUTAGE:
        return f"a gap after {amount} at {first}"
    if fault.lowest < fault.highest:
        amount = f"{origin.amount(fault.lowest, 4)} to {amount}"
    if fault.count == 1:
        return f"{amount} at {first}"
    return f"{amount} from {first} to {_time(record, fault.last)}"


def _time(record: Record, index: int) -> str:
    if record.start is None:
        return f"step {record.offsets[index]:,}"
    unit = "m" if record.step_hours < 24 else "D"
    return str(record.stamps[index].astype(f"datetime64[{unit}]")).replace("T", " ")
