"""Whatever was edited and built before, a rerun gives what a fresh build gives."""

import os
import shutil

import numpy as np
import pytest
from helpers import Project, strict_json, wind

pytestmark = pytest.mark.slow
STEPS = ["record", "marginal", "tpdf", "curves/ar1"]
FILES = [f"results/a/fit/{step}.json" for step in STEPS]


def replace(project, file, old, new):
    """The file keeps its old date, as it would if it were unpacked from an archive."""
    path = project / file
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    os.utime(path, (1e9, 1e9))


def edit_the_frechet_scale(project):
    old, new = "1 / np.sqrt(-np.log(p))", "1 / np.cbrt(-np.log(p))"
    replace(project, "src/tlets/estimate/marginal.py", old, new)


def edit_a_script(project):
    old = "max_lag=job.settings.max_lag"
    replace(project, "workflow/scripts/estimate_tpdf.py", old, f"{old} - 1")


def move_a_value_to_another_setting(project):
    quantiles = {"radial_quantile": 0.975}, {"threshold_quantile": 0.95}
    project.configure(tpdf=quantiles[0], marginal=quantiles[1])


def swap_the_record_and_lose_snakemakes_notes(project):
    wind(5000, seed=1).to_csv(project / "data/a.csv")
    os.utime(project / "data/a.csv", (1e9, 1e9))
    shutil.rmtree(project / ".snakemake")


EDITS = [
    edit_the_frechet_scale,
    edit_a_script,
    move_a_value_to_another_setting,
    swap_the_record_and_lose_snakemakes_notes,
]


def results(project):
    project.run(*FILES)
    return [strict_json(project / file) for file in FILES]


def test_seeded_edits_and_partial_builds_end_as_a_fresh_build_does(tmp_path):
    project, rng = Project(tmp_path / "kept"), np.random.default_rng(1)
    wind(5000).to_csv(project / "data/a.csv")
    project.configure(
        studies={"a": {"path": "data/a.csv"}},
        tpdf={"radial_quantile": 0.95},
        marginal={"threshold_quantile": 0.975},
    )
    before = results(project)
    for number in rng.permutation(len(EDITS)):
        EDITS[number](project)
        project.run(FILES[rng.integers(2)])  # a step before the TPDF
        fresh = Project(tmp_path / f"fresh{number}")
        for folder in ("src", "workflow", "config", "data"):
            shutil.copytree(project / folder, fresh / folder, dirs_exist_ok=True)
        after = results(project)
        assert after == results(fresh), EDITS[number].__name__
        assert after != before
        before = after
