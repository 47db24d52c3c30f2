"""An analysis in Python: the paper's method on demand, saving and loading."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, run, scores, strict_json, wind
from pytest import approx
from scipy.signal import lfilter
from scipy.stats import norm
from stations.made_up import SEASON, SPEEDS, analysed, daily, lengths

import tlets
from tlets._support.storage import part_text

pytestmark = pytest.mark.xdist_group("analysis")
slow = pytest.mark.slow
SHORT = SPEEDS[:"2004"]


def fit_ar1(sample):
    z = norm.ppf(sample.probabilities)
    return {"rho": np.nanmean(z[1:] * z[:-1]) / np.nanmean(z**2)}


def simulate_ar1(parameters, n, rng):
    return lfilter([1], [1, -parameters["rho"]], rng.normal(size=n + 200))[200:]


AR1 = tlets.Family("my_ar1", fit_ar1, simulate_ar1)
NOISE = tlets.Family("noise", lambda sample: {}, lambda _, n, rng: rng.random(n))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / "out"
    result = analysed(SHORT, SEASON, replicates=5, resamples=4, families=[AR1, NOISE])
    result.answer = result.duration(11, 3)
    result.save(folder)
    return result, folder


@pytest.fixture
def copied(saved, tmp_path):
    return shutil.copytree(saved[1], tmp_path / "copy")


@slow
def test_a_full_save_has_the_papers_outputs_and_every_form(saved):
    names = {path.name for path in saved[1].rglob("*")}
    for stem in ("table1", "table2", "table3", "answers", "return_levels"):
        assert {f"{stem}.csv", f"{stem}.md", f"{stem}.tex"} <= names
    for stem in ("figure1", "figure2", "figure3", "answer", "events"):
        assert {f"{stem}.png", f"{stem}.pdf"} <= names


@slow
def test_every_table_and_figure_can_be_had_by_name(saved):
    result, folder = saved
    for path in folder.glob("tables/*.csv"):
        assert result.table(path.stem).as_csv() == path.read_text(encoding="utf-8")
    assert result.table("run_lengths").rows == result.table("table2").rows
    for name in ("tpdf", "mean_residual_life", "gpd_qq", "chi", "two_sided_tpdf"):
        assert result.plot(name).axes[0].has_data()
    assert result.table("marginal").data
    assert result.table("models").data
    with pytest.raises(tlets.InputError, match="return_levels.*table1"):
        result.table("stations")
    shape = result.conf_int().loc["gpd.shape"]
    assert shape.estimate == strict_json(folder / "summary.json")["gpd"]["shape"]
    assert f"{shape.estimate:.4f}" in str(result).replace("−", "-")


@slow
def test_an_own_family_is_simulated_beside_ours_and_stays_out_of_the_papers_tables(
    saved,
):
    result, folder = saved
    models = strict_json(folder / "summary.json")["models"]
    assert models["noise"]["run_mean"][0] == approx(1 / 0.95, abs=0.02)  # geometric
    assert models["my_ar1"]["run_mean"][0] > 1.5
    assert "my_ar1" not in result.table("table2").as_text()
    assert "my_ar1" not in analysed(SHORT, SEASON).families


@slow
def test_an_own_family_loads_and_needs_its_definition_only_to_simulate(saved):
    result, folder = saved
    assert tlets.load(folder).to_dict() == result.to_dict()
    with pytest.raises(tlets.InputError, match="my_ar1"):
        tlets.load(folder).model("my_ar1")
    again = tlets.load(folder, families=[AR1]).model("my_ar1").simulate(9, seed=1)
    assert again.tolist() == result.model("my_ar1").simulate(9, seed=1).tolist()


@pytest.mark.parametrize(
    ("family", "message"),
    [
        (tlets.Family("gaussian", fit_ar1, simulate_ar1), "is taken"),
        (tlets.Family("a", lambda _: 0.5, simulate_ar1), "dictionary of parameters"),
        (tlets.Family("a", lambda _: {"rho": np.nan}, simulate_ar1), "rho of a must"),
        (tlets.Family("a", fit_ar1, lambda *_: np.zeros(3)), "simulate of a must"),
    ],
)
def test_a_faulty_family_is_named(family, message):
    with pytest.raises(tlets.InputError, match=message):
        tlets.fit_model(family, SHORT).simulate(10, seed=1)


@slow
def test_the_papers_method_runs_at_another_order():
    truth = tlets.ARMA([0.05, 0.8], [0.1])
    values = np.log(truth.simulate(100_000, seed=1))
    result = analysed(values, order=(2, 1), estimator="paper")
    fitted = result.fit("transformed_linear").parameters
    assert fitted == approx(truth.parameters, abs=0.15)
    rows = {row["model"]: row for row in result.table("table1").data}
    assert rows["arma21"]["ss"] < rows["arma11"]["ss"] / 2


def test_a_daily_record_has_defaults_in_days():
    series = wind(4000, freq="D")
    assert len(analysed(series).tpdf.tpdf) == 15
    assert len(analysed(series, max_lag=30).tpdf.tpdf) == 31


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tlets.analyse(SHORT, replicate=3), "did you mean replicates"),
        (lambda: tlets.validate(SHORT, sede=3), "did you mean seed"),
        (lambda: tlets.analyse(SHORT, order=(2, 2), max_lag=3), "at most max_lag"),
        (lambda: tlets.analyse(SHORT, order=2), "must be a list"),
        (lambda: tlets.analyse(SHORT, replicates=2.5), "whole number of at least 1"),
        (lambda: tlets.analyse(SHORT, threads=0), "threads"),
        (lambda: tlets.analyse(wind(400)).gpd, "only 10 values .* needs 30"),
    ],
)
def test_a_misspelt_or_bad_keyword_is_an_input_error(call, message):
    with pytest.raises(tlets.InputError, match=message):
        call()


@slow
def test_an_analysis_saved_before_a_family_and_a_setting_were_added_loads(copied):
    summary = strict_json(copied / "summary.json")
    del summary["models"]["markov_logistic"], summary["settings"]["order"]
    (copied / "summary.json").write_text(json.dumps(summary))
    result = tlets.load(copied)
    assert result.settings.order == (1, 1)
    assert 0 < result.model("markov_logistic").parameters["alpha"] < 1


@slow
@pytest.mark.parametrize("name", ["summary.json", "fit/record.json", "fit/model.json"])
def test_a_damaged_or_later_file_is_refused_by_its_name(copied, name):
    text = (copied / name).read_text()
    later = json.dumps(json.loads(text) | {"format_version": 99})
    for spoiled in (text[: len(text) // 2], "[]", '{"format_version": 5}', later):
        (copied / name).write_text(spoiled)
        with pytest.raises(tlets.InputError, match=name.removeprefix("fit/")):
            tlets.load(copied)


@slow
@pytest.mark.parametrize("part", ["record", "model"])
def test_a_part_from_another_analysis_is_refused(copied, part):
    other = analysed(SPEEDS["2005":"2008"], SEASON)
    texts = {"record": part_text(other.record, other.record.marks)}
    texts["model"] = part_text(other.fitted, other.record.marks)
    (copied / f"fit/{part}.json").write_text(texts[part])
    with pytest.raises(tlets.InputError, match=f"{part}.json belongs to another"):
        tlets.load(copied)


@slow
def test_saving_a_loaded_analysis_in_place_leaves_no_stale_answer(copied):
    result = tlets.load(copied)
    result.answer = None
    result.save(copied, full=False)
    assert tlets.load(copied).answer is None
    assert not list(copied.glob("*/answers.*"))


@slow
def test_where_the_papers_fit_fails_the_answers_and_the_forecast_stand(tmp_path):
    saturated = (85 + 15 * daily(0.6, 1)).clip(upper=100).round().rename("humidity")
    saturated.to_csv(tmp_path / "a.csv")
    saturated[:"2001-02-10"][-60:].to_csv(tmp_path / "now.csv")
    options = "--season 01-01:03-31 --threshold 95 --duration 3 --full --out out"
    said = run(tmp_path, "analyse", "a.csv", *options.split()).stderr
    summary = strict_json(tmp_path / "out/summary.json")
    assert summary["paper_problem"] in said
    assert np.max(summary["return_levels"]["upper"]) == 100
    count = len(lengths(saturated[saturated.index.month <= 3], 95, 3))
    rate = tlets.load(tmp_path / "out").answer.rate
    assert rate.estimate == approx(count / 40, rel=0.02)
    run(tmp_path, "forecast", "out", "now.csv", "--horizon", 30)
    far = pd.read_csv(tmp_path / "out/forecast/forecast.csv").iloc[-1]
    assert [far.lower, far["median"], far.upper] == approx([60, 85, 100], abs=4)


@slow
def test_validate_gives_countings_error_as_written_out_and_ours_is_about_as_good():
    seasons = [part for _, part in SPEEDS.groupby(SPEEDS.index.year)]
    halves = [pd.concat(seasons[first::2]) for first in (0, 1)]
    errors = []
    for seen, unseen in (halves, halves[::-1]):
        for threshold in np.quantile(seen, [0.95, 0.98, 0.995], method="lower"):
            both = [lengths(half, threshold) for half in (seen, unseen)]
            for hours in (1, 3, 6, 12, 24):
                expected, observed = (np.sum(x >= hours) for x in both)
                errors.append(abs(np.log((observed + 1) / (expected + 1))))
    rows = {row["levels"]: row for row in tlets.validate(SPEEDS, SEASON).rows}
    assert rows["extreme"]["counting"] == approx(np.mean(errors))
    for row in rows.values():
        assert row["ratio"] == approx(row["tlets"] / row["counting"])
        assert 0.5 < row["ratio"] < 1.15


def test_a_record_too_short_to_halve_cannot_be_validated():
    series = pd.Series(scores(8760, 0.5, 0), wind(8760).index)
    with pytest.raises(tlets.InputError, match="needs two"):
        tlets.validate(series, AUTUMN)


@slow
@pytest.mark.parametrize(("fault", "choice"), [(9999, "leave_out"), (70, "drop")])
def test_the_papers_fits_leave_out_what_the_answers_do(fault, choice, tmp_path):
    is_fault = np.arange(len(SHORT)) % 997 == 500
    options = {"replicates": 2, "estimator": "paper", "faults": choice}
    sound = analysed(SHORT[~is_fault], SEASON, **options)
    result = analysed(SHORT.mask(is_fault, fault), SEASON, **options)
    assert result.tpdf.tpdf == approx(sound.tpdf.tpdf)
    lost = len(result.record.values) - len(sound.record.values)
    assert f"without {lost} values" in result.table("table1").note

    result.save(tmp_path / "out")
    again = tlets.load(tmp_path / "out", faults="keep")
    assert again.tpdf.tpdf == approx(sound.tpdf.tpdf)
    for key in ("gpd", "observed"):
        assert again.to_dict()[key] == sound.to_dict()[key]
