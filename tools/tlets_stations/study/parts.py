"""The results of the steps as files under fit/. docs/outputs.md describes their formats."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, get_type_hints

from tlets._support.errors import InputError
from tlets._support.storage import check_belongs, load_part, part_text
from tlets.estimate.curves import CurveFit, curve_orders
from tlets.estimate.families import Estimate
from tlets.estimate.simulate import Simulation
from tlets_stations.actual.model import Persistence
from tlets_stations.families import adopt
from tlets_stations.study.steps import Steps

RECORD = "fit/record.json"
# Each step, with its file.
PAPER_PARTS = {
    "gpd": "marginal",
    **{name: name for name in ("tpdf", "observed", "synthetic", "diagnostics")},
}
MODEL_PARTS = {name: name for name in ("spells", "climate", "spell_score")}
CHECK_PARTS = {
    name: name
    for name in ("agreement", "validation", "uncertainty", "sensitivity", "clustering")
}
ANSWER_PARTS = {"asked": "answers", "sustained": "return_levels", "grid": "grid"}
PARTS = PAPER_PARTS | MODEL_PARTS | CHECK_PARTS | ANSWER_PARTS
# The steps that have a folder, with a file for each curve or family.
FOLDERS = {
    "curves": CurveFit,
    "models": Estimate,
    "simulations": Simulation,
    "persistence": Persistence,
}


def part_files(steps: Steps) -> dict[str, str]:
    """The text of the record, and of every result that has been computed, by its path."""
    parts = {
        file: vars(steps)[name] for name, file in PARTS.items() if name in vars(steps)
    }
    for folder in FOLDERS:
        parts |= {
            f"{folder}/{name}": part
            for name, part in steps.by_name.get(folder, {}).items()
        }
    texts = {
        f"fit/{file}.json": part_text(part, _made_from(steps))
        for file, part in parts.items()
    }
    return {RECORD: part_text(steps.record, steps.record.marks)} | texts


def load_parts(
    steps: Steps, root: Path, names: Iterable[str], is_marked: bool = True
) -> None:
    """Fill `steps` with those of the named steps' results that `root` holds. Any other is computed when it is needed.

    Only the parts of the first release are not marked with what they were made from.
    """

    def load(path: Path, kind: type[Any]) -> Any:
        part, found = load_part(path, kind)
        if bool(found) != is_marked:
            raise InputError(
                f"{path} belongs to another analysis; run the analysis again"
            )
        check_belongs(path, found, _made_from(steps))
        return part

    for step in names:
        if step in FOLDERS:
            known = steps.by_name.setdefault(step, {})
            for path in sorted(root.glob(f"fit/{step}/[!.]*.json")):
                if path.stem in (
                    curve_orders(steps.settings.order)
                    if step == "curves"
                    else steps.family_names
                ):
                    known[path.stem] = _own(steps, load(path, FOLDERS[step]), path)
        elif (path := root / f"fit/{PARTS[step]}.json").is_file():
            setattr(
                steps,
                step,
                load(path, get_type_hints(getattr(Steps, step).func)["return"]),
            )


def _own(steps: Steps, part: Any, path: Path) -> Any:
    """Check that a part belongs to the curve or family of its file name, and attach a user's family's definition."""
    if (part.name if isinstance(part, CurveFit) else part.family) != path.stem:
        raise InputError(f"{path} belongs to another analysis; run the analysis again")
    family = steps.families.get(path.stem)
    if family and isinstance(part, Persistence):
        return replace(part, estimate=adopt(family, part.estimate))
    return adopt(family, part) if family and isinstance(part, Estimate) else part


def _made_from(steps: Steps) -> dict[str, Any]:
    return steps.record.marks | vars(steps.settings)
