import json
import operator

import netCDF4
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tlets
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.conditions.logic import Column, verdicts
from tlets_files.conditions.parser import parse
from tlets_files.preprocess import prepare

DIRECTIONS, HUMIDITY = (
    [0, 20, 45, 99, 315, 360, 999, 990],
    [10, 10, 15.5, 99, 10, -9999, 10, "M"],
)


def table(tmp_path, columns, times=None, name="t.csv", **csv):
    frame = pd.DataFrame(columns)
    frame.insert(
        0,
        "time",
        pd.date_range("2020", periods=len(frame), freq="h") if times is None else times,
    )
    frame.to_csv(tmp_path / name, index=False, **csv)
    return tmp_path / name


@pytest.fixture
def small(tmp_path):
    return table(
        tmp_path, {"speed": range(1, 9), "Dir": DIRECTIONS, "Rel Hum (%)": HUMIDITY}
    )


def notices(series):
    return " ".join(series.attrs["origin"]["notices"])


NORTH = [
    "dir between 315 and 45",
    "DIR in 315..45",
    "dir 315:45",
    "dir in 315-45",
    "dir=315..45",
]
NORTH += [
    "315 <= dir <= 45",
    "45 >= dir >= 315",
    "dir from -45 to 45",
    "dir >= 315 or dir <= 45",
]


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        *((where, [1, 2, 3, 5, 6]) for where in NORTH),
        ("dir == 360", [1, 6]),
        ("dir != 0", [2, 3, 4, 5]),
        ("dir >= 30 & dir <= 120", [3, 4]),
        ("dir >= 0 and dir < 30", [1, 2, 6]),
        ("dir not in 315..45", [4]),
        ("not (rel hum < 15)", [3, 4]),
        ("`Rel Hum (%)` = 15,5", [3]),
        ("Rel Hum (%) < 15,10<dir<30", [2]),
        ("'rel hum' < 15% or dir = 0", [1, 2, 5, 6, 7]),
    ],
)
def test_hours_that_fail_are_zero_and_none_is_lost(small, where, kept):
    assert tlets.read(small, where=where).tolist() == [
        i * (i in kept) for i in range(1, 9)
    ]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("hum < 15", r"did you mean Rel Hum \(%\)"),
        ("pressure < 15", "choose among time, speed, Dir"),
        ("dir > 315 and dir < 45", "no row .* 315..45"),
        ("time > 3", "hold no numbers"),
        *(
            (text, "write it like")
            for text in (
                "dir <",
                "dir",
                "(dir < 3",
                "speed > 3mph",
                "__import__('os')",
                "(" * 999,
                " ",
            )
        ),
    ],
)
def test_a_bad_condition_gets_one_clear_error(small, where, message):
    with pytest.raises(InputError, match=message):
        tlets.read(small, where=where)


SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
}
SIGNS["!="] = operator.ne
NAMES, NUMBERS = st.sampled_from("ab"), st.integers(-3, 3)
TREES = st.recursive(
    st.tuples(st.sampled_from(list(SIGNS)), NAMES, NUMBERS)
    | st.tuples(st.just("in"), NAMES, NUMBERS, NUMBERS),
    lambda part: (
        st.tuples(st.sampled_from(["and", "or"]), part, part)
        | st.tuples(st.just("not"), part)
    ),
    max_leaves=8,
)


def written(tree, inside="or"):
    """With only those brackets that precedence needs."""
    word, *rest = tree
    if word == "not":
        return f"not {written(rest[0], word)}"
    if word in ("and", "or"):
        text = f" {word} ".join(written(part, word) for part in rest)
        return text if inside in ("or", word) else f"({text})"
    return (
        f"{rest[0]} between {rest[1]} and {rest[2]}"
        if word == "in"
        else f"{rest[0]}{word}{rest[1]}"
    )


def holds(tree, row):
    word, *rest = tree
    if word == "not":
        return not holds(rest[0], row)
    if word in ("and", "or"):
        return (all if word == "and" else any)(holds(part, row) for part in rest)
    x = row[rest[0]]
    if word == "in":
        return (
            rest[1] <= x <= rest[2] if rest[1] <= rest[2] else not rest[2] < x < rest[1]
        )
    return SIGNS[word](x, rest[1])


@given(TREES)
def test_the_parser_agrees_with_a_plain_loop(tree):
    rows = [{"a": a, "b": b} for a in range(-4, 5) for b in range(-4, 5)]
    columns = {
        name: Column(np.array([row[name] for row in rows], float)) for name in "ab"
    }
    assert verdicts(parse(written(tree)), columns).tolist() == [
        holds(tree, row) for row in rows
    ]


def test_the_origin_and_inspect_tell_of_the_condition(small):
    series = tlets.read(
        small, where="dir < 50", day_first=False, missing=(7,), unit="m/s"
    )
    origin = Origin(**json.loads(json.dumps(series.attrs["origin"])))
    assert origin.options == {
        "where": "dir < 50",
        "day_first": False,
        "missing": [7],
        "unit": "m/s",
    }
    assert "57.1%" in notices(series)
    assert tlets.inspect(small, where="dir < 50")["condition"] == "dir < 50"


def test_the_floor_of_joined_files_is_their_lowest_value(tmp_path):
    paths = [
        table(
            tmp_path,
            {"t": t, "x": [0.5, 1.5, 0.5]},
            pd.date_range(day, periods=3),
            day,
            sep=";",
            decimal=",",
        )
        for day, t in (("2020-01-01", [1, 2, 3]), ("2020-01-04", [-4, 5, 6]))
    ]
    assert tlets.read(paths, value_column="t", where="x < 1").tolist() == [
        1,
        -4,
        3,
        -4,
        -4,
        6,
    ]


def test_a_repeated_stamp_is_not_half_floored(tmp_path):
    times = pd.date_range("2020", periods=3, freq="h")[[0, 1, 1, 2]]
    path = table(tmp_path, {"speed": [4, 8, 8, 4], "x": [1, 1, 0, 0]}, times)
    assert tlets.read(path, where="x = 1").tolist() == [4, 8, 0]


def test_floors_raise_no_doubts_and_a_long_blank_is_missing(tmp_path):
    x = np.r_[np.ones(300), np.zeros(600), np.full(100, np.nan), 1, np.nan, 1]
    path = table(
        tmp_path, {"speed": np.random.default_rng(0).gamma(4, 1, len(x)), "x": x}
    )
    series = tlets.read(path, where="x = 1")
    assert (len(series), (series == 0).sum()) == (903, 601)
    assert sum(series.attrs["origin"]["dropped"].values()) == 100
    assert prepare(series).origin.warnings == []


@pytest.mark.parametrize("mark", ["", "M", "-9999"])
@pytest.mark.parametrize("always", [True, False])
def test_a_blank_gust_is_zero_unless_the_sensor_is_out(tmp_path, always, mark):
    speeds = np.random.default_rng(0).gamma(4, 1, 2000).round(1)
    gusts = np.where(always | (speeds > 6), 1.5 * speeds, np.nan)
    gusts[500:1000] = gusts[5] = speeds[5] = np.nan
    series = tlets.read(
        table(tmp_path, {"speed": speeds, "gust": gusts}, na_rep=mark),
        value_column="gust",
    )
    assert (
        len(series)
        == (1499 if always else 1999)
        == 2000 - sum(series.attrs["origin"]["dropped"].values())
    )
    assert (series == 0).sum() == (0 if always else np.isnan(gusts).sum() - 1)
    assert prepare(series).origin.warnings == []


def test_isd_offers_its_direction_and_gusts(tmp_path):
    winds = [
        ("350,1,N,0090,1", "0150,1"),
        ("999,9,V,0020,1", ""),
        ("350,3,N,0030,1", ""),
        ("010,1,N,0040,1", ""),
    ]
    rows = [
        f'"1","2020-01-01T0{i}:00:00","{wind}","{gust}"'
        for i, (wind, gust) in enumerate(winds)
    ]
    (path := tmp_path / "isd.csv").write_text(
        "\n".join(['"STATION","DATE","WND","OC1"', *rows])
    )
    assert tlets.read(path, where="direction in 315..45").tolist() == [9, 0, 0, 4]
    assert tlets.read(path, value_column="OC1").tolist() == [15, 0, 0, 0]


def test_netcdf_offers_its_other_variables(tmp_path):
    with netCDF4.Dataset(tmp_path / "h.nc", "w") as dataset:
        dataset.createDimension("time", 4)
        for name, values in {
            "time": range(4),
            "windspeeds": [1, 2, 3, 4],
            "winddirs": [360, -999, 90, 10],
        }.items():
            dataset.createVariable(name, "f8", ("time",))[:] = list(values)
        dataset["time"].units = "hours since 2020-01-01"
    assert tlets.read(tmp_path / "h.nc", where="winddirs in 0..45").tolist() == [
        1,
        0,
        0,
        4,
    ]


@pytest.mark.parametrize(
    ("name", "gust"),
    [
        ("iem_asos_JFK_2019-12.csv", "gust"),
        ("lcd_v1_72219013874_2020-01.csv", "HourlyWindGustSpeed"),
        ("synoptic_KCRQ_2019-10.csv", "wind_gust_set_1"),
    ],
)
def test_metar_gusts_cover_the_hours_of_the_mean_speed(shared, name, gust):
    path = shared / "data/formats" / name
    assert tlets.read(path, value_column=gust).index.equals(tlets.read(path).index)


@pytest.mark.slow
def test_viejas_has_the_spells_that_pandas_counts(shared):
    path = shared / "data/records/viejas.csv"
    frame = pd.read_csv(path, sep=";", skipinitialspace=True)
    frame.index = pd.to_datetime(frame.timestamp, unit="s", utc=True)
    met = frame.wind_direction.between(45, 120) & (frame.relative_humidity < 10)

    def spells(high):
        high = high.asfreq("h", fill_value=False)
        high &= high.index.strftime("%m%d").astype(int).isin(range(922, 1223))
        return int((high.groupby((~high).cumsum()).sum() >= 6).sum())

    gusts = tlets.read(
        path,
        value_column="wind_gust",
        where="45<=wind_direction<=120, relative_humidity<10",
    )
    assert (
        0
        < spells(gusts > 11.2)
        == spells(met & (frame.wind_gust > 11.2))
        < spells(frame.wind_gust > 11.2)
    )
    assert len(gusts) > 0.97 * frame.wind_gust.count()
