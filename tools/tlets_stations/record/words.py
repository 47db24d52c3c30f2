"""What the screening found, in words."""

from collections import Counter

from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.record.screened import OUTAGE, Fault, Screened

MOST_LISTED = 8  # stretches in one sentence


def count_faults(faults: list[Fault]) -> str:
    """Such as "5 values (spike), 96 values (stuck sensor)"."""
    counts: Counter[str] = Counter()
    for fault in faults:
        counts[fault.kind] += fault.count
    texts = []
    for kind, count in counts.items():
        noun = "gap" if kind == OUTAGE else "value"
        texts.append(f"{count:,} {noun}{'s' if count > 1 else ''} ({kind})")
    return ", ".join(texts)


def list_faults(record: Record, faults: list[Fault], origin: Origin) -> str:
    """The most extreme stretches with their dates. `origin` gives the unit."""
    if record.below:
        worst = sorted(faults, key=lambda fault: fault.lowest)
    else:
        worst = sorted(faults, key=lambda fault: -fault.highest)
    listed = sorted(worst[:MOST_LISTED], key=lambda fault: fault.first)
    text = "; ".join(_describe(record, fault, origin) for fault in listed)
    if len(faults) > len(listed):
        text += f"; and {len(faults) - len(listed):,} more"
    return text


def _describe(record: Record, fault: Fault, origin: Origin) -> str:
    first, last = _time(record, fault.first), _time(record, fault.last)
    amount = origin.amount(fault.highest, 4)
    if fault.kind == OUTAGE:
        return f"a gap after {amount} at {first}"
    if fault.lowest < fault.highest:
        amount = f"{origin.amount(fault.lowest, 4)} to {amount}"
    if fault.count == 1:
        return f"{amount} at {first}"
    return f"{amount} from {first} to {last}"


def _time(record: Record, index: int) -> str:
    if record.start is None:
        return f"step {record.offsets[index]:,}"
    stamp = str(record.stamps[index]).replace("T", " ")
    return stamp[:16] if record.step_hours < 24 else stamp[:10]


def doubt(screened: Screened, origin: Origin, kept: str, dropped: str) -> str:
    """Why an answer is refused. It is `kept` with the doubtful values, else `dropped`."""
    doubtful = [fault for fault in screened.faults if not fault.is_left_out]
    listed = list_faults(screened.as_read, doubtful, origin)
    mended = "without them"
    if any(fault.kind == OUTAGE for fault in doubtful):
        mended = "with them left out, and the gaps filled from similar spells,"
    return (
        f"the answer depends on values that may be faults: {count_faults(doubtful)}. "
        f"They are {listed}. With them the answer is {kept}, and {mended} it is "
        f"{dropped}. Check them, and give --faults keep if they are real, or --faults "
        "drop if they are not"
    )


def left_out(screened: Screened) -> str:
    """What the answers leave out or fill in, or an empty text."""
    faults = [fault for fault in screened.faults if fault.is_left_out]
    values = [fault for fault in faults if fault.kind != OUTAGE]
    gaps = [fault for fault in faults if fault.kind == OUTAGE]
    changes = []
    if values:
        changes.append(f"leaves out {count_faults(values)}")
    if gaps:
        changes.append(f"fills {count_faults(gaps)} from similar spells")
    return f"This {' and '.join(changes)}." if changes else ""


def findings(screened: Screened) -> list[str]:
    """Sentences on all that was found, whatever the question."""
    record, sentences = screened.as_read, []
    certain = [fault for fault in screened.faults if fault.is_left_out]
    doubtful = [fault for fault in screened.faults if not fault.is_left_out]
    for faults, what in ((certain, "faults"), (doubtful, "doubtful values")):
        if faults and screened.choice != "keep":
            listed = list_faults(record, faults, record.origin)
            sentences.append(
                f"The record has {what}: {count_faults(faults)}. They are {listed}."
            )
    if screened.cap is not None and not record.below:
        sentences.append(
            f"The values are capped at {record.origin.amount(screened.cap)}."
        )
    return sentences
