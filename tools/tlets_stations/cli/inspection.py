"""What `tlets inspect` prints."""

from typing import Any


def describe(found: dict[str, Any]) -> str:
    """The result of `inspect`, for a terminal."""
    unit = found["analysis_unit"] or "(no unit named)"
    converted = (
        ", converted to m/s"
        if unit == "m/s" and not (found["unit"] or unit).startswith(unit)
        else ""
    )
    coverage = "no regular step"
    if found["step_hours"]:
        coverage = f"{found['n_steps']:,} steps of {found['step_hours']} h, {found['coverage']:.1%} of the period"
    kept = (record := found["record"]) and (
        f"{record['n']:,} values of {record['period']}; mean {record['mean']:.5g}, highest {record['max']:.5g} {unit}"
    )
    lines = [
        ("Name", found["name"]),
        ("Format", found["format"]),
        *(
            (f"{role.capitalize()} column", name)
            for role, name in found["columns"].items()
        ),
        *([("Condition", found["condition"])] if found["condition"] else []),
        ("Unit", f"{found['unit'] or 'none named'}{converted}"),
        ("Time zone", found["time_zone"]),
        ("Period", f"{found['first_valid']} to {found['last_valid']}"),
        (
            "Rows",
            f"{found['n_rows']:,}, of which {found['n_valid']:,} have a usable value",
        ),
        ("Values", f"mean {found['mean']:.5g}, highest {found['max']:.5g} {unit}"),
        ("Coverage", coverage),
        *(
            ("Dropped", f"{count:,}: {reason}")
            for reason, count in found["dropped"].items()
        ),
        *([("To analyse", kept)] if kept else []),
        *(("Notice", text) for text in found["notices"]),
        *(("Warning", text) for text in found["warnings"]),
    ]
    return "\n".join(f"{label:<13} {text}" for label, text in lines)
