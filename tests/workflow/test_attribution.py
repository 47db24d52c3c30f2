"""The companion study, against its authors' numbers and an independent prototype's."""

import csv
import shutil

import pytest
import yaml
from helpers import ROOT, Project, strict_json
from pytest import approx

from compendium.companion import Risk
from compendium.companion_tables import ratio_text

DESIGN = yaml.safe_load((ROOT / "config/config.yaml").read_text())["attribution"]
PROTOTYPE = {
    "grand_lake": (
        [5.959, -0.330, 6.548, -0.236],
        [34.41, 39.47, 44.94],
        [22, 14, 6],
        [0.032, 0.037, 0.051],
    ),
    "quincy": (
        [3.709, -0.331, 2.791, 0.069],
        [67.51, 70.12, 72.33],
        [22, 12, 5],
        [0.015, 0.032, 0.077],
    ),
}


@pytest.mark.slow
def test_the_study_is_downloaded_built_and_set_beside_its_authors_numbers(
    shared, server, tmp_path
):
    project, folder, sites = Project(tmp_path), shared / "data/more_records", {}
    for key, site in DESIGN["sites"].items():
        name = site["url"].rpartition("/")[2]
        sites[key] = site | {"url": server.serve(name, (folder / name).read_bytes())}
    shutil.copy(folder / "grand_lake_authors_frechet.csv", project / "data")
    design = DESIGN | {"sites": sites, "seasons": 20_000, "seasons_per_resample": 2000}
    project.configure(attribution=design, resamples=40, studies={})
    assert "no site whose record can be had" in project.run(
        "attribution", succeeds=False
    )
    project.run("attribution", online=True)

    found = strict_json(project / "results/attribution/summary.json")["sites"]
    for key, (gpds, thresholds, days, chances) in PROTOTYPE.items():
        site = found[key]
        assert [
            site[p][name] for p in ("before", "after") for name in ("scale", "shape")
        ] == approx(gpds, abs=1e-3)
        assert (site["thresholds"], site["event_days"]) == (
            approx(thresholds, abs=0.006),
            days,
        )
        assert [risk["after"] for risk in site["risks"]["MA(15)"]] == approx(
            chances, rel=0.2
        )
    assert [risk["before"] for risk in found["quincy"]["risks"]["MA(15)"]] == approx(
        [0.01, 0.03, 0.073], rel=0.2
    )
    assert min(found["grand_lake"]["lower"]) > 1 > max(found["quincy"]["lower"])
    assert 0 < sum(site["without_fit"] for site in found.values()) < 20
    with (project / "results/attribution/tables/risk_ratios.csv").open() as file:
        alone = next(
            row for row in csv.DictReader(file) if row["model"] == "independent days"
        )
    assert (alone["chance_before"], alone["ratio"]) == ("0", "")
    assert (
        "inf" not in (project / "results/attribution/tables/risk_ratios.md").read_text()
    )

    rows = strict_json(project / "results/attribution/authors/grand_lake.json")[
        "content"
    ]["rows"]
    verdicts = [row["verdict"] for row in rows]
    assert float(rows[1]["ours"]) == approx(4.599664, abs=5e-6)
    assert verdicts[:1] + verdicts[2:] == [
        "within 0.2%",
        *["the same digits"] * 5,
        *["inside our band"] * 4,
    ]
    assert project.pending("attribution") == set()


@pytest.mark.parametrize(
    ("before", "after", "shown"),
    [
        (0.01, 0.05, "5.0"),
        (0, 0.03, "over 100"),
        (0.03, 0, "under 0.010"),
        (0, 0, "no such season"),
    ],
)
def test_a_chance_of_zero_gives_a_bound(before, after, shown):
    assert ratio_text(Risk.of(before, after, simulated=10_000)) == shown
