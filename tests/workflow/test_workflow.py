"""The workflow, run in scratch copies of the project."""

import csv
import gzip
import json
import os
import re
import shutil
from collections import Counter
from contextlib import contextmanager
from functools import cache

import by_hand as hand
import numpy as np
import pytest
import yaml
from helpers import HADISD, ROOT, Project, strict_json, wind
from pytest import approx
from scipy.stats import norm

import tlets
from tlets._support.storage import load_part
from tlets.claims.tables import claims
from tlets.estimate.anomalies import Record

pytestmark = pytest.mark.slow
built_once = pytest.mark.xdist_group("built")

# None is a default, so a rule that forgot one would disagree with the library.
SETTINGS = {
    "seed": 7,
    "replicates": 6,
    "levels": [0.9, 0.99],
    "gaps": "concatenate",
    "resamples": 5,
    "estimator": "calibrated",
}
MARGINAL = {"threshold_quantile": 0.96}
TPDF = {"max_lag": 12, "radial_quantile": 0.95, "bias_correction": False}

PAGE = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
OWN_FILE, OWN_CODE = re.search(r"```py\n(# (\S+)\n.*?)```", PAGE, re.S).group(2, 1)
OWN_CONFIG = yaml.safe_load(re.search(r"```yaml\n(.*?)```", PAGE, re.S)[1])
(OWN,) = OWN_CONFIG["families"]


def add_the_manuals_family(project):
    (project / OWN_FILE).parent.mkdir()
    (project / OWN_FILE).write_text(OWN_CODE, encoding="utf-8")
    project.configure(**OWN_CONFIG)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("project"))
    wind(4 * 8760).to_csv(project / "data/mine.csv")
    mine = {
        "path": "data/mine.csv",
        "season": "09-22:11-22",
        "threshold": 9,
        "duration": 2,
    }
    studies = {"mine": mine, "march_afb": project.study("march_afb")}
    project.configure(studies=studies, marginal=MARGINAL, tpdf=TPDF, **SETTINGS)
    add_the_manuals_family(project)
    project.first_output = project.run("all", "--cores", "2")
    return project


@contextmanager
def edited(path):
    """Change a file for a while, and leave it as if untouched."""
    content, times = path.read_bytes(), path.stat()
    path.write_bytes(content + b"\n# edited\n")
    try:
        yield
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


@cache
def by_hand():
    """The study's anomalies with the gaps closed, as SETTINGS asks, and their TPDF."""
    speeds = wind(4 * 8760)
    days = speeds.index.strftime("%m-%d")
    speeds = speeds[(days >= "09-22") & (days <= "11-22")]
    x = (speeds - speeds.groupby(speeds.index.hour).transform("mean")).to_numpy()
    z = (-np.log(hand.Law(x, 0.96).cdf(x))) ** -0.5
    pairs = [(z[:-h] * z[h:], np.hypot(z[:-h], z[h:])) for h in range(1, 13)]
    return x, [
        2 * np.mean((product / r**2)[r > np.quantile(r, 0.95)]) for product, r in pairs
    ]


@built_once
def test_the_numbered_files_hold_the_fit_and_the_runs_that_are_found_by_hand(built):
    (x, sigma), folder = by_hand(), built / "results/mine"
    for number in "123":
        assert (folder / f"figures/figure{number}.pdf").read_bytes().startswith(b"%PDF")
        assert (
            (folder / f"figures/figure{number}.png").read_bytes().startswith(b"\x89PNG")
        )
    thresholds = np.quantile(x, SETTINGS["levels"])
    expected = {
        "table1": [f"{hand.fitted(np.append(1, sigma), phi=0.9, theta=0)['phi']:.3f}"],
        "table2": [f"{hand.runs(x, threshold).mean():.2f}" for threshold in thresholds],
        "table3": [
            f"{one:.2f}"
            for one in np.quantile(x[:-2] + x[1:-1] + x[2:], SETTINGS["levels"])
        ],
    }
    for name, numbers in expected.items():
        for suffix in ("md", "tex"):
            text = (folder / f"tables/{name}.{suffix}").read_text(encoding="utf-8")
            assert [number for number in numbers if number not in text] == [], text


@built_once
def test_the_summary_follows_every_setting_as_a_computation_by_hand_does(built):
    summary, (x, sigma) = strict_json(built / "results/mine/summary.json"), by_hand()
    law = hand.Law(x, 0.96)
    assert summary["n"] == len(x)
    for name in ("threshold", "scale", "shape"):
        assert summary["gpd"][name] == approx(getattr(law, name), abs=1e-5)
    assert summary["tpdf"] == approx(sigma, abs=1e-4)


@built_once
def test_the_workflow_and_the_library_give_the_same_numbers(built):
    result = tlets.analyse(
        tlets.read(built / "data/mine.csv"),
        "09-22:11-22",
        **SETTINGS,
        **MARGINAL,
        **TPDF,
    )
    result.answer = result.duration(9, 2)
    summary = strict_json(built / "results/mine/summary.json")
    del summary["format_version"], summary["models"][OWN]
    del summary["uncertainty"]
    assert summary | {"paper_faults": "leave_out"} == result.to_dict()
    loaded = tlets.load(built / "results/mine")
    assert loaded.answer.rate == result.answer.rate


@built_once
def test_an_unavailable_record_is_skipped_by_default_and_demanded_by_paper(built):
    url = built.study("march_afb")["url"]
    for output in (built.first_output, built.run("paper", succeeds=False)):
        assert "unavailable" in output
        assert url in output
        assert f"data/{url.rsplit('/')[-1]}" in output


@built_once
def test_the_default_run_shows_exactly_the_known_failures_of_the_theory(built):
    with (built / "results/theory/tables/claims.csv").open(encoding="utf-8") as file:
        failing = {
            row["where"]
            for row in csv.DictReader(file)
            if row["verdict"] == "does not hold"
        }
    # A published run length at the edge of its band lies inside for some seeds.
    assert failing - {"Table 2"} == {"3.7, implied", "3.8", "4.2"}


@built_once
def test_the_published_run_lengths_lie_in_their_bands_as_the_readme_says(built):
    runs = strict_json(built / "results/theory/checks/published.json")["content"][
        "runs"
    ]
    published = yaml.safe_load((built / "config/published.yaml").read_text())
    inside = {
        (name, family, level): band["lower"][i]
        <= published[name][family][i]
        <= band["upper"][i]
        for family, bands in runs.items()
        for name, band in bands.items()
        for i, level in enumerate(published["levels"])
    }
    assert Counter(name for name, _, _ in inside) == {"run_mean": 10, "run_sd": 10}
    del inside[
        "run_mean", "linear_positive", 0.98
    ]  # on the edge of its band, and inside it for some seeds
    assert [key for key, holds in inside.items() if not holds] == []


@built_once
def test_the_run_ends_in_a_page_that_says_what_could_not_be_had(built):
    page = (built / "results/reproduction.html").read_text(encoding="utf-8")
    assert str(built / "results/reproduction.html") in built.first_output
    assert "nothing on this page is computed from it" in page
    assert built.study("march_afb")["url"] in page
    assert 'href="mine/report.html"' in page
    places = [
        page.index(f">{name}</h2>")
        for name in ("Figure 1", "Table 1", "Figure 2", "Table 2", "Table 3")
    ]
    assert places == sorted(places)


@built_once
def test_the_snakemake_report_shows_every_figure_and_table(built):
    built.run("--report", "report.html")
    page = (built / "report.html").read_text(encoding="utf-8")
    files = [
        *(built / "results").glob("*/figures/*.png"),
        *(built / "results").glob("*/tables/*.csv"),
    ]
    assert len(files) > 15
    # The outputs of a question are not declared, since only some studies have them.
    missing = {path.stem for path in files if path.name not in page}
    assert missing == {"answer", "answers", "months"}
    assert claims.__doc__.splitlines()[0] in page


@built_once
def test_a_second_run_does_nothing(built):
    before = built.modified()
    assert "Nothing to be done" in built.run()
    assert built.modified() == before


FITS = {
    "preprocess",
    "observe",
    "fit_marginal",
    "estimate_tpdf",
    "fit_curve",
    "fit_family",
    "simulate",
    "measure_uncertainty",
}
TABLES, FIGURES = {"table1", "table2", "table3"}, {"figure1", "figure2", "figure3"}


@built_once
def test_a_deleted_figure_is_drawn_again_alone(built):
    before = built.modified()
    (built / "results/mine/figures/figure2.png").unlink()
    built.run("numbered")
    changed = {path for path, time in built.modified().items() if before[path] != time}
    assert changed == {
        "results/mine/figures/figure2.png",
        "results/mine/figures/figure2.pdf",
    }
    built.run()


@built_once
def test_a_setting_rebuilds_only_what_depends_on_it(built):
    pending = built.pending("--config", "replicates=7")
    assert {"simulate", "table2", "table3", "answer_questions"} <= pending
    assert (
        not {
            "preprocess",
            "fit_marginal",
            "estimate_tpdf",
            "fit_curve",
            "figure3",
            "table1",
        }
        & pending
    )


@built_once
def test_a_new_threshold_needs_no_refit(built):
    pending = built.pending("studies", "--config", "studies={mine: {threshold: 10}}")
    assert pending == {"answer_questions", "summarise", "studies"}


@built_once
@pytest.mark.parametrize(
    ("file", "rerun", "kept"),
    [
        (
            "tools/tlets_stations/model/matching.py",
            {"answer_questions"},
            FITS | TABLES | FIGURES,
        ),
        (
            "src/tlets/_support/latex.py",
            TABLES | {"theory"},
            FITS | {"check_claims"},
        ),
        (
            "src/tlets/figures/style.py",
            FIGURES | {"theory"},
            FITS | {"check_claims"},
        ),
        (
            "workflow/scripts/compendium/page.html",
            {"reproduction"},
            FITS | {"check_claims"},
        ),
        (
            "src/tlets/theory/closed_forms.py",
            TABLES | {"check_claims", "answer_questions"},
            set(),
        ),
    ],
)
def test_an_edit_reruns_only_what_it_could_change(built, file, rerun, kept):
    with edited(built / file):
        pending = built.pending()
    assert rerun <= pending
    assert not kept & pending


@built_once
def test_the_manuals_family_is_a_column_of_tables_2_and_3_and_the_folder_loads(built):
    folder = built / "results/mine"
    for name in ("table2", "table3", "models"):
        assert OWN.replace("_", r"\_") in (folder / f"tables/{name}.md").read_text(
            encoding="utf-8"
        )
    x, _ = by_hand()
    z = norm.ppf(hand.Law(x, 0.96).cdf(x))
    rho = strict_json(folder / f"fit/models/{OWN}.json")["content"]["parameters"]["rho"]
    assert rho == approx(np.corrcoef(z[1:], z[:-1])[0, 1], abs=0.005)
    page = (built / "results/reproduction.html").read_text(encoding="utf-8")
    assert page.count(f">{OWN}</th>") == 2
    speeds = wind(4 * 8760)
    autumns = [speeds[f"{year}-09-22" : f"{year}-11-22"] for year in range(2001, 2005)]
    spells = np.sum(hand.runs(np.concatenate(autumns), 9) >= 2)
    assert tlets.load(folder).duration(9, 2).observed.count == spells


@built_once
def test_an_edit_to_a_family_reruns_only_its_own_steps(built):
    with edited(built / OWN_FILE):
        plan = built.run("--dry-run")
    jobs = dict(re.findall(r"^(\w+) +(\d+)$", plan, re.M))
    assert jobs["fit_family"] == jobs["simulate"] == "1"
    own = {"fit_family", "simulate", "table2", "table3", "further_tables", "summarise"}
    assert jobs.keys() - {"reproduction", "all", "total"} == own


@built_once
def test_the_compendium_is_the_same_without_the_station_tool_and_in_an_awkward_folder(
    built, tmp_path
):
    bare = Project(tmp_path / "Ana's runs (2)")
    bare.use_own_python()
    shutil.rmtree(bare / "tools/tlets_stations")
    (bare / "src/sitecustomize.py").write_text(
        "import sys; sys.modules['tlets_stations'] = None"
    )
    for folder in (
        ".snakemake",
        "results/theory",
    ):  # the theory is slow, and is not at issue
        shutil.copytree(built / folder, bare / folder)
    shutil.copy(built / "data/mine.csv", bare / "data/{mine}.csv")
    mine = {"path": "data/{mine}.csv", "season": "09-22:11-22", "name": "mine"}
    bare.configure(studies={"mine": mine}, marginal=MARGINAL, tpdf=TPDF, **SETTINGS)
    add_the_manuals_family(bare)
    bare.run("--cores", "2")
    made = [
        path
        for kind in ("figures", "tables")
        for path in (bare / "results/mine" / kind).iterdir()
    ]
    assert {path.name.partition(".")[0] for path in made} > FIGURES | TABLES | {
        "intervals",
        "our_runs",
    }
    for path in made:
        assert (
            path.read_bytes() == (built / path.relative_to(bare.folder)).read_bytes()
        ), path.name
    alone, beside = (
        strict_json(project / "results/mine/summary.json") for project in (bare, built)
    )
    for key in ("n", "gpd", "tpdf", "fits", "observed", "models", "uncertainty"):
        assert alone[key] == beside[key]
    page = (bare / "results/reproduction.html").read_text(encoding="utf-8")
    assert f">{OWN}</th>" in page
    assert "report.html" not in page


@built_once
def test_tables_are_the_same_on_any_number_of_cores(built):
    tables = {
        path: path.read_bytes() for path in (built / "results/mine/tables").iterdir()
    }
    built.run("--cores", "1", "--forcerun", "simulate")
    assert all(path.read_bytes() == content for path, content in tables.items())


def test_a_bad_config_stops_the_run_with_its_message(tmp_path):
    said = Project(tmp_path).run(
        "--dry-run", "--config", "studies={viejas: {path: Snakefile}}", succeeds=False
    )
    assert "studies.viejas: Snakefile does not have this study's sha256" in said
    assert "Traceback" not in said


def test_a_hadisd_record_is_downloaded_once_its_server_is_back(
    shared, server, tmp_path
):
    name = HADISD.format("722556-12925")
    project = Project(tmp_path)
    study = project.study("march_afb") | {
        "url": server.serve(f"{name}.gz", 503),
        "name": "Stand-in",
    }
    project.configure(studies={"march_afb": study}, replicates=3)
    assert "Skipped march_afb" in project.run("studies", online=True)
    assert server.requests[f"{name}.gz"] == 3
    comparison = "results/march_afb/tables/comparison.csv"

    server.serve(
        f"{name}.gz", gzip.compress((shared / "data/records" / name).read_bytes(), 1)
    )
    assert "expects 722860-23119" in project.run("studies", online=True)

    assert server.requests[f"{name}.gz"] == 6
    study["expect"] = {"id": "722556-12925", "latitude": 28.367, "longitude": -97.667}
    project.configure(studies={"march_afb": study})
    project.run(comparison, online=True)
    assert server.requests[f"{name}.gz"] == 7
    with (project / comparison).open() as file:
        rows = {row["quantity"]: row for row in csv.DictReader(file)}
    assert {"gaussian_mle at 0.95", "gaussian_acf at 0.95"} <= rows.keys()
    assert [rows["n"][key] for key in ("published", "ours", "difference")] == [
        "103630",
        "41952",
        "-61678",
    ]
    assert all(row["ours"] for row in rows.values())
    assert {row["data_source"] for row in rows.values()} == {"HadISD 2.0.2.2017p"}
    for row in rows.values():
        published, ours, tolerance = (
            float(row["published"]),
            float(row["ours"]),
            row["tolerance"],
        )
        low, high = (
            (ours - float(tolerance[1:]), ours + float(tolerance[1:]))
            if "±" in tolerance
            else map(float, tolerance.split(" to "))
        )
        if min(abs(published - low), abs(published - high)) > 0.05 * (
            high - low
        ):  # the limits are rounded
            assert row["verdict"] == (
                "agrees" if low < published < high else "differs"
            ), row
    assert {row["verdict"] for row in rows.values()} == {"agrees", "differs"}


def test_dropped_in_anomalies_serve_the_paper_target_and_are_left_alone(tmp_path):
    project = Project(tmp_path)
    project.configure(
        studies={"march_afb": project.study("march_afb") | {"name": "Stand-in"}},
        replicates=3,
    )
    text = "\n".join(map(str, wind().to_numpy() - 5))
    (project / "data/march_afb_anomalies.txt").write_text(text)
    project.run("paper", "--until", "preprocess")
    record = load_part(project / "results/march_afb/fit/record.json", Record)[0]
    tlets.Analysis(record, tlets.Settings(replicates=2)).save(
        project / "saved"
    )  # every output, with no dates
    assert strict_json(project / "saved/summary.json")["n"] == 9000
    assert (project / "data/march_afb_anomalies.txt").read_text() == text


@pytest.mark.parametrize("key", ["path", "url"])
def test_a_record_replaced_by_an_older_file_is_read_again(tmp_path, key):
    project, target = Project(tmp_path), "results/a/fit/record.json"
    project.configure(
        studies={
            "a": {key: {"path": "data/a.csv", "url": "http://127.0.0.1/a.csv"}[key]}
        }
    )
    for n in (2000, 3000):
        wind(n).to_csv(project / "data/a.csv")
        os.utime(project / "data/a.csv", (1e9 - n, 1e9 - n))
        project.run(target)
        assert len(strict_json(project / target)["content"]["values"]) == n
    assert project.pending(target) == set()


def test_a_changed_address_is_downloaded_anew(server, tmp_path):
    project, target = Project(tmp_path), "results/a/fit/record.json"
    for n in (2000, 3000):
        project.configure(
            studies={
                "a": {"url": server.serve(f"a.csv?rows={n}", wind(n).to_csv().encode())}
            }
        )
        project.run(target, online=True)
        assert len(strict_json(project / target)["content"]["values"]) == n


def test_another_directory_takes_nested_settings_and_reports_what_has_been_built(
    tmp_path,
):
    project, there = Project(tmp_path), ["--directory", "other place"]
    given = [
        "tpdf={radial_quantile: 0.95, max_lag: 5, bias_correction: false}",
        "studies={viejas: null}",
    ]
    project.run("results/example/tables/table1.md", *there, "--config", *given)
    project.run("--report", *there)
    assert "Table 1. The paper" in (project / "other place/report.html").read_text(
        encoding="utf-8"
    )
    record = tlets.prepare(
        tlets.read(project / "config/example/merra2_autumns.csv.gz"), "09-22:12-22"
    )
    steps = record.steps(48)
    x = tlets.to_frechet(steps, tlets.fit_marginal(steps))
    found = strict_json(project / "other place/results/example/fit/tpdf.json")[
        "content"
    ]["tpdf"]
    assert found == approx(
        tlets.tpdf(x, 5, radial_quantile=0.95, bias_correction=False)
    )


@built_once
def test_a_report_after_a_failed_download_is_whole_and_changes_nothing(built, server):
    (built / "failing.yaml").write_text(
        f"studies: {{march_afb: {{url: '{server.serve('a.nc', 404)}'}}}}"
    )
    assert "Skipped march_afb" in built.run("--configfile", "failing.yaml", online=True)
    before = built.modified()
    built.run("--report", "failed.html", "--configfile", "failing.yaml", online=True)
    assert "Table 2. Run lengths" in (built / "failed.html").read_text(encoding="utf-8")
    built.run("--dry-run", "--configfile", "failing.yaml", online=True)
    assert built.modified() == before


def test_a_job_refuses_a_part_of_another_analysis(tmp_path):
    project = Project(tmp_path)
    project.run("results/example/fit/marginal.json")
    part = project / "results/example/fit/marginal.json"
    stored = strict_json(part)
    stored["made_from"]["record"] = "another"
    part.write_text(json.dumps(stored))
    said = project.run("results/example/fit/tpdf.json", succeeds=False)
    assert "marginal.json belongs to another analysis" in said
