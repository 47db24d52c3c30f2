import numpy as np
import pytest
from helpers import AUTUMN, HADISD, wind
from pytest import approx

import tlets
from tlets._support.storage import load_part, part_text
from tlets_files.preprocess import prepare, preprocess


def test_the_season_holds_both_end_days_and_the_hourly_mean_is_removed():
    series = wind(3 * 8760)
    record = prepare(series, AUTUMN, years="2001:2002")
    kept = series.loc["2001-09-22":"2001-12-22"].combine_first(
        series.loc["2002-09-22":"2002-12-22"]
    )
    assert len(record.values) == 2 * 92 * 24
    assert record.anomalies == approx(
        (kept - kept.groupby(kept.index.hour).transform("mean")).to_numpy()
    )


def test_with_no_season_the_mean_is_removed_by_month_and_hour():
    series = wind()
    record = prepare(series)
    means = series.groupby([series.index.month, series.index.hour]).transform("mean")
    assert record.anomalies == approx((series - means).to_numpy())
    assert not np.isnan(record.steps(30)).any()


def test_a_season_may_cross_new_year():
    record = prepare(wind(2 * 8760), "12-01:01-31", years=2001)
    assert [str(stamp) for stamp in record.stamps[[0, -1]]] == [
        "2001-12-01T00:00:00",
        "2002-01-31T23:00:00",
    ]
    assert not np.isnan(record.steps(30)).any()


def test_seasons_are_not_joined_even_where_they_touch():
    positions = prepare(wind(), "01-01:12-31").positions(30)
    assert np.diff(positions)[8759] > 30


def test_concatenate_closes_the_gaps():
    series = wind().drop(wind().index[100:110])
    assert np.isnan(prepare(series).steps(30)).sum() == 10
    assert len(prepare(series, gaps="concatenate").steps(30)) == len(series)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"season": "22-09:22-12"}, "month first"),
        ({"years": "2019:1973"}, "first and last year"),
        ({"years": (1980, 1990)}, "no value lies in.*runs from 2001"),
        ({"gaps": "fill"}, "gaps must be"),
    ],
)
def test_bad_choices_are_named(options, message):
    with pytest.raises(tlets.InputError, match=message):
        prepare(wind(), **options)


def test_a_record_survives_storage_exactly(tmp_path):
    record = prepare(wind(2000))
    (tmp_path / "record.json").write_text(part_text(record))
    assert "NaN" not in (tmp_path / "record.json").read_text()
    loaded = load_part(tmp_path / "record.json", type(record))[0]
    assert (loaded.anomalies == record.anomalies).all()
    assert loaded.origin == record.origin


@pytest.mark.parametrize(
    ("text", "message"), [('{"format_version": 99}', "upgrade tlets"), ("{", "damaged")]
)
def test_an_unreadable_stored_file_is_explained(tmp_path, text, message):
    (tmp_path / "part.json").write_text(text)
    with pytest.raises(tlets.InputError, match=message):
        load_part(tmp_path / "part.json", tlets.GPD)


@pytest.mark.slow
def test_a_file_of_another_station_is_refused(shared):
    path = shared / "data/records" / HADISD.format("722556-12925")
    expect = {"id": "722556-12925", "latitude": 28.367, "longitude": -97.667}
    assert preprocess(path, {"expect": expect}, tlets.Settings()).values.min() == 0
    for wrong in ({"id": "722860-23119"}, {"latitude": 33.9}, {"longitude": -117.25}):
        with pytest.raises(tlets.InputError, match="722556-12925 at 28.367"):
            preprocess(path, {"expect": expect | wrong}, tlets.Settings())


def test_a_series_claims_its_file_only_while_it_holds_the_files_values(tmp_path):
    wind().rename("wind speed (mph)").to_csv(tmp_path / "a.csv")
    series = tlets.read(tmp_path / "a.csv")

    def claims(changed):
        origin = prepare(changed).origin
        return origin.user_unit, list(origin.files), origin.n_rows

    assert (
        claims(series)
        == claims(series.copy().tz_convert("Asia/Tokyo"))
        == ("mph", ["a.csv"], 9000)
    )
    assert claims(series[2000:]) == claims(series.where(series < 5.5)) == ("mph", [], 0)
    assert claims(series * 3.6) == claims((series - 1)[2000:]) == ("", [], 0)
    assert "a.csv" in " ".join(prepare(series * 3.6).origin.notices)
    assert series.attrs["origin"]["unit"] == "m/s"
