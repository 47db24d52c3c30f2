"""Opening an analysis of the first release. Its parts do not say what they were made from, and its answer and
its choice of family rest on anomalies."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets_files.storage import read_json
from tlets_stations.study.steps import Steps


def upgrade(steps: Steps, summary: dict[str, Any]) -> None:
    """Choose the family anew from the stored record, and keep the question, to be answered anew."""
    steps.validation = replace(steps.validation, recommended=steps.spell_score.recommended)
    if old := summary["answer"]:
        record = steps.record
        steps.study["threshold"] = old["threshold"] / record.origin.user_factor
        steps.study["duration"] = old["steps"] * record.time_per_step


def check_against_summary(root: Path, summary: dict[str, Any]) -> None:
    """Refuse a part whose numbers are not those of the summary beside it."""
    try:
        for name, agrees in _comparisons(root, summary).items():
            if not agrees:
                raise InputError(
                    f"{root / 'fit' / name}.json belongs to another analysis than summary.json; run the analysis again"
                )
    except (KeyError, TypeError, IndexError):
        raise InputError(f"the analysis in {root} is damaged; run it again") from None


def _comparisons(root: Path, summary: dict[str, Any]) -> dict[str, bool]:
    def part(name: str) -> Any:
        return read_json(root / f"fit/{name}.json")["content"]

    record, gpd = part("record"), summary["gpd"]
    shapes = [trial["gpd_shape"] for trial in part("sensitivity")["trials"] if trial["in_use"]]
    found = {
        "record": (len(record["values"]), record["origin"]["files"])
        == (summary["n"], summary["input"]["files"]),
        "marginal": part("marginal") == gpd,
        "tpdf": part("tpdf")["tpdf"][1:] == summary["tpdf"],
        "observed": part("observed")["thresholds"] == summary["observed"]["thresholds"],
        "diagnostics": len(part("diagnostics")["tail_observed"]) == gpd["n_exceedances"],
        "synthetic": len(part("synthetic")["anomalies"]) == summary["n"],
        "sensitivity": all(shape is None or abs(shape - gpd["shape"]) < 1e-6 for shape in shapes),
    }
    for name in ("spells", "validation", "uncertainty", "answer"):
        found[name] = summary[name] is None or part(name) == summary[name]
    for name, fit in summary["fits"].items():
        found[f"curves/{name}"] = part(f"curves/{name}")["ss"] == fit["ss"]
    for name, model in summary["models"].items():
        found[f"models/{name}"] = part(f"models/{name}")["parameters"] == model["parameters"]
        runs = part(f"simulations/{name}")["statistics"]["run_mean"]["mean"]
        found[f"simulations/{name}"] = runs == model["run_mean"]
    return found
