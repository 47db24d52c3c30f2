"""The planner's question: month by month, under several limits, and with the columns of other files."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import command, wind
from pytest import approx

import tlets

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")


def table(years=5):
    speeds = wind(years * 8766)
    waves = (
        wind(len(speeds), seed=1) * (1 + 0.3 * np.cos(speeds.index.day_of_year / 58))
    ).round(2)
    return pd.DataFrame({"waves": waves, "wind_speed": speeds})


def by_loop(workable, hours):
    """For each hour with a value: whether it lies in a window, and its wait. `workable` has NaN at a gap."""
    x, inside, waits, wait = workable.to_numpy(), np.zeros(len(workable)), [], np.nan
    for t in reversed(range(len(x))):
        if t + hours <= len(x) and (x[t : t + hours] == 1).all():
            inside[t : t + hours], wait = 1, 0
        else:
            wait = np.nan if np.isnan(x[t]) else wait + 1
        waits.append(wait)
    frame = pd.DataFrame({"inside": inside, "wait": waits[::-1]}, workable.index)
    return frame.assign(start=np.diff(inside, prepend=0) == 1)[workable.notna()]


@pytest.mark.slow
def test_the_planners_question_takes_one_analyse_and_one_ask_and_the_record_is_counted_as_by_a_loop(
    tmp_path,
):
    frame = table()
    frame.loc[np.random.default_rng(0).random(len(frame)) < 0.002, "waves"] = np.nan
    frame.to_csv(tmp_path / "a.csv")
    options = [
        "--value-column",
        "waves",
        "--below",
        "--where",
        "wind_speed < 8",
        "--replicates",
        2,
        "--out",
        "out",
    ]
    command(tmp_path, "analyse", "a.csv", *options)
    asking = ["ask", "out", "--threshold", 7, "--duration", 12, "--by", "month"]
    found = pd.DataFrame(
        json.loads(command(tmp_path, *asking, "--json").stdout)
    ).set_index("month")

    hours = by_loop(
        ((frame.waves < 7) & (frame.wind_speed < 8))
        .where(frame.waves.notna())
        .astype(float),
        12,
    )
    whole = table()
    truth = by_loop(((whole.waves < 7) & (whole.wind_speed < 8)).astype(float), 12)
    months = truth.groupby(truth.index.month)
    assert found.observed_share.tolist() == approx(
        months.inside.mean().tolist(), abs=0.005
    )
    assert found.observed_wait_mean.tolist() == approx(
        months.wait.mean().tolist(), rel=0.06
    )
    assert found.observed_wait_p90.tolist() == approx(
        months.wait.quantile(0.9).tolist(), rel=0.06, abs=1
    )
    assert found.share.to_numpy() == approx(found.observed_share.to_numpy(), abs=0.06)
    assert (
        (found.wait_mean_lower < found.wait_mean)
        & (found.wait_mean < found.wait_mean_upper)
    ).all()

    result = tlets.load(tmp_path / "out")
    assert result.answer.observed.counts[0] == hours.start.sum()
    assert found.rate.sum() == approx(float(result.answer.rate))
    assert (
        result.duration(999, 12).seen.hours < 0.9 * 8760
    )  # no threshold lets in an hour that fails
    said = command(tmp_path, *asking, "--no-save").stdout.splitlines()
    assert "of the time lies in such a spell" in said[2]
    assert (
        max(
            len(line)
            for line in said[next(i for i, x in enumerate(said) if "by month" in x) :]
        )
        <= 100
    )
    assert max(map(len, result.table("return_levels").as_text().splitlines())) <= 100
    assert "Month by month" in (tmp_path / "out/report.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.slow
def test_independent_days_have_geometric_waits_even_at_the_end_of_a_season():
    days = pd.date_range("1901", "2000", freq="D")
    series = pd.Series(np.random.default_rng(0).exponential(size=len(days)), days)
    found = tlets.analyse(series, "11-01:01-31", resamples=0).by_month(np.log(10), 1)
    assert found.index.tolist() == [1, 11, 12]
    assert found.share.to_numpy() == approx(0.1, rel=0.15)
    assert found.wait_mean.to_numpy() == approx(24 * 9, rel=0.15)
    assert found.observed_wait_mean[12] == approx(24 * 9, rel=0.15)


@pytest.fixture
def files(tmp_path):
    frame = table(1)
    frame.to_csv(tmp_path / "here.csv")
    there = pd.DataFrame(
        {"wind_speed (mph)": wind(len(frame), seed=2), "humidity": frame.waves * 5}
    )
    there.tz_localize("UTC").tz_convert("-08:00").iloc[:6000].to_csv(
        tmp_path / "46026.csv"
    )
    return tmp_path, frame, there


def test_a_condition_takes_another_files_columns_in_its_own_zone_and_unit(files):
    folder, frame, there = files
    where = "46026.wind_speed > 6 and humidity < 40 and here.wind_speed > 3"
    series = tlets.read(
        folder / "here.csv", where=where, with_files=[folder / "46026.csv"]
    )
    met = (there.iloc[:, 0] > 6) & (there.humidity < 40) & (frame.wind_speed > 3)
    assert series.tolist() == frame.wind_speed.where(met, 0).iloc[:6000].tolist()


@pytest.mark.parametrize(
    ("where", "rows", "message"),
    [
        ("wind_speed > 6", 6000, "write here.wind_speed or 46026.wind_speed"),
        ("pressure > 6", 6000, "no file has the column 'pressure'"),
        ("humidity < 40", 100, "overlaps only 100"),
        (None, 6000, "add --where"),
    ],
)
def test_a_clash_a_missing_column_and_little_overlap_are_named(
    files, where, rows, message
):
    folder, _, there = files
    there.iloc[:rows].to_csv(folder / "46026.csv")
    with pytest.raises(tlets.InputError, match=message):
        tlets.read(folder / "here.csv", where=where, with_files=folder / "46026.csv")
