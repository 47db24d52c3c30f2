"""Opening a saved analysis of any release."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tlets._support.errors import InputError
from tlets._support.settings import Settings, options_of
from tlets._support.storage import check_belongs, load_part, read_json
from tlets.estimate.origin import Origin
from tlets_stations.answers.asked import View
from tlets_stations.answers.question import Question
from tlets_stations.folder import recover
from tlets_stations.study.parts import (
    ANSWER_PARTS,
    FOLDERS,
    MODEL_PARTS,
    PARTS,
    RECORD,
    load_parts,
)
from tlets_stations.study.steps import Steps

LOW_SIDE = (
    "persistence",
    "spell_score",
    "agreement",
)  # faulty for low spells in format 2


def read_summary(root: Path) -> tuple[dict[str, Any], Settings]:
    """Read summary.json and its settings. A setting newer than the file gets the value that gives the old results."""
    recover(root)
    if not (root / "summary.json").is_file():
        raise InputError(
            f"{root} holds no saved analysis; give the --out folder of `tlets analyse` for one station"
        )
    summary = read_json(root / "summary.json")
    if not all(
        isinstance(summary.get(key), dict) for key in ("settings", "models", "input")
    ):
        raise InputError(f"{root / 'summary.json'} is damaged; run the analysis again")
    old = {
        "estimator": "paper",
        "as_of": "whole",
        "linear_real_fit": "shrunk",
        "faults": summary["settings"].get("odd_seasons", "leave_out"),
    }
    saved: dict[str, Any] = old | summary["settings"]
    return summary, Settings(
        **{name: value for name, value in saved.items() if name in options_of(Settings)}
    )


def restore(steps: Steps, root: Path, summary: dict[str, Any]) -> None:
    """Fill `steps` with the saved results, except those of formats 1 to 3 that are outdated, such as the answers."""
    version = summary["format_version"]
    stale: set[str] = set()
    if version == 1:
        check_against_summary(root, summary)
    else:
        check_belongs(
            root / RECORD,
            {"record": steps.record.identity},
            {"record": summary.get("record_id")},
        )
    if version < 4:
        stale = {
            *ANSWER_PARTS,
            *(LOW_SIDE if steps.record.below and version < 3 else ()),
        }
        climate = root / "fit/climate.json"
        if steps.basis.screened.used is not steps.record or (
            version > 1 and read_json(climate)["content"]["left_out"]
        ):
            stale |= {
                *MODEL_PARTS,
                *LOW_SIDE,
            }  # they were fitted to values that the screening changes
    elif not (
        root / "fit/answers.json"
    ).is_file():  # any other part can be computed again, but not the questions
        raise InputError(
            f"{root / 'fit/answers.json'} is missing; run the analysis again"
        )
    steps.family_names = list(dict.fromkeys([*steps.family_names, *summary["models"]]))
    load_parts(
        steps,
        root,
        [name for name in (*PARTS, *FOLDERS) if name not in stale],
        is_marked=version > 1,
    )
    if version == 1:  # its choice of family rested on the anomalies
        steps.validation = replace(
            steps.validation, recommended=steps.spell_score.recommended
        )


@dataclass(frozen=True)
class _Viewed:
    view: View


def saved_questions(
    root: Path, summary: dict[str, Any]
) -> tuple[list[tuple[Question, str | None]], View | None]:
    """Each question with the family that answered it, the latest first, and the view. Format 1 has one at most."""
    if summary["format_version"] == 1:
        old, origin = (
            summary["answer"],
            {key: summary["input"][key] for key in ("unit", "file_unit")},
        )
        return [
            (
                Question(
                    old["threshold"], old["steps"], unit=Origin(**origin).user_unit
                ),
                None,
            )
        ] if old else [], None
    questions: list[tuple[Question, str | None]] = [
        (
            Question(
                *(
                    one[key]
                    for key in ("threshold", "steps", "lull", "below", "worded_in")
                )
            ),
            one["family"],
        )
        for one in summary["answers"]
    ]
    return questions, load_part(root / "fit/answers.json", _Viewed)[0].view


def check_against_summary(root: Path, summary: dict[str, Any]) -> None:
    """Check the parts of format 1 against the summary's numbers, since they do not say what they were made from."""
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
    shapes = [
        trial["gpd_shape"] for trial in part("sensitivity")["trials"] if trial["in_use"]
    ]
    found = {
        "record": (len(record["values"]), record["origin"]["files"])
        == (summary["n"], summary["input"]["files"]),
        "marginal": part("marginal") == gpd,
        "tpdf": part("tpdf")["tpdf"][1:] == summary["tpdf"],
        "observed": part("observed")["thresholds"] == summary["observed"]["thresholds"],
        "diagnostics": len(part("diagnostics")["tail_observed"])
        == gpd["n_exceedances"],
        "synthetic": len(part("synthetic")["anomalies"]) == summary["n"],
        "sensitivity": all(
            shape is None or abs(shape - gpd["shape"]) < 1e-6 for shape in shapes
        ),
    }
    for name in ("spells", "validation", "uncertainty", "answer"):
        found[name] = summary[name] is None or part(name) == summary[name]
    for name, fit in summary["fits"].items():
        found[f"curves/{name}"] = part(f"curves/{name}")["ss"] == fit["ss"]
    for name, model in summary["models"].items():
        found[f"models/{name}"] = (
            part(f"models/{name}")["parameters"] == model["parameters"]
        )
        runs = part(f"simulations/{name}")["statistics"]["run_mean"]["mean"]
        found[f"simulations/{name}"] = runs == model["run_mean"]
    return found
