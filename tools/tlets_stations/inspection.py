"""What was read from a file, and what the screening makes of it."""

from typing import Any

from tlets._support.storage import Paths
from tlets_files.inspection import inspect_record
from tlets_stations.record import findings
from tlets_stations.record.change import find_drift
from tlets_stations.record.screened import Screened
from tlets_stations.record.screening import note_faulty_parts, screen


def inspect(path: Paths, **options: Any) -> dict[str, Any]:
    """A summary of a file's rows, and under `record` of what `analyse` would be given.

    The keywords are those of `read`, and `season`, `years`, `gaps` and `below`.
    """
    found, record, parts = inspect_record(path, **options)
    if record is None:
        return found
    note_faulty_parts(record, parts)
    screened = Screened(record, screen(record), "leave_out")
    found["warnings"] = [*found["warnings"], *findings.findings(screened)]
    drift = find_drift(screened.observed)
    if drift:
        found["warnings"].append(f"{findings.change(drift, record.origin)}.")
    return found


def describe(found: dict[str, Any]) -> str:
    """The result of `inspect`, for a terminal."""
    unit = found["analysis_unit"] or "(no unit named)"
    named = found["unit"] or "none named"
    if unit == "m/s" and not named.startswith(unit):
        named += ", converted to m/s"
    coverage = "no regular step"
    if found["step_hours"]:
        coverage = (
            f"{found['n_steps']:,} steps of {found['step_hours']} h, "
            f"{found['coverage']:.1%} of the period"
        )
    lines = [("Name", found["name"]), ("Format", found["format"])]
    for role, name in found["columns"].items():
        lines.append((f"{role.capitalize()} column", name))
    if found["condition"]:
        lines.append(("Condition", found["condition"]))
    rows = f"{found['n_rows']:,}, of which {found['n_valid']:,} have a usable value"
    lines += [
        ("Unit", named),
        ("Time zone", found["time_zone"]),
        ("Period", f"{found['first_valid']} to {found['last_valid']}"),
        ("Rows", rows),
        ("Values", f"mean {found['mean']:.5g}, highest {found['max']:.5g} {unit}"),
        ("Coverage", coverage),
    ]
    lines += [("Dropped", f"{n:,}: {why}") for why, n in found["dropped"].items()]
    if found["record"]:
        text = "{n:,} values of {period}; mean {mean:.5g}, highest {max:.5g}"
        lines.append(("To analyse", f"{text.format(**found['record'])} {unit}"))
    lines += [("Notice", text) for text in found["notices"]]
    lines += [("Warning", text) for text in found["warnings"]]
    return "\n".join(f"{label:<13} {text}" for label, text in lines)
