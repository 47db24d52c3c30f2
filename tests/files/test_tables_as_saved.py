"""Tables as people save them give the clean series, or name the option to use."""

import pandas as pd
import pytest
from helpers import wind
from pytest import approx

import tlets

CLEAN = wind(600, "2020-01-05")
FRAME = CLEAN.reset_index()
TEXT = FRAME.to_csv(index=False)


def stamped(form):
    return FRAME.to_csv(index=False, date_format=form)


def with_time(**columns):
    return pd.DataFrame(columns | {"wind_speed": CLEAN.to_numpy()}).to_csv(index=False)


TIME = FRAME.time.dt
VARIANTS = {
    "tabs": FRAME.to_csv(index=False, sep="\t"),
    "pipes": FRAME.to_csv(index=False, sep="|"),
    "decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-le"),
    "windows": ("Meßstation Süd\n" + TEXT).replace("\n", "\r\n").encode("cp1252"),
    "capitals": TEXT.upper(),
    "title rows": "My station,\nExported 2021,\n,\n" + TEXT,
    "empty rows": TEXT.replace("\n", "\n\n,\n", 5),
    "row numbers": FRAME.to_csv(),
    "newest first": FRAME[::-1].to_csv(index=False),
    "day first": stamped("%d.%m.%Y %H:%M"),
    "month first": stamped("%m/%d/%Y %I:%M %p"),
    "month names": stamped("%d %b %Y %H:%M"),
    "digits only": stamped("%Y%m%d%H%M"),
    "offsets": with_time(time=TIME.tz_localize("UTC").dt.tz_convert("Asia/Kolkata")),
    "date and time apart": with_time(Date=TIME.date, Time=TIME.strftime("%H:%M")),
    "numbers apart": with_time(date=TIME.strftime("%Y%m%d"), hour=TIME.hour),
    "parts": with_time(year=TIME.year, month=TIME.month, day=TIME.day, hour=TIME.hour),
    "unix seconds": with_time(timestamp=TIME.as_unit("s").astype("int64")),
    "a gust beside it": FRAME.assign(wind_gust=50).to_csv(index=False),
}


def read(tmp_path, content, **options):
    (path := tmp_path / "table.csv").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    return tlets.read(path, **options)


def is_clean(series):
    return (
        series.tolist() == CLEAN.tolist()
        and (series.index.tz_localize(None) == CLEAN.index).all()
    )


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_gives_the_clean_series(tmp_path, name):
    assert is_clean(read(tmp_path, VARIANTS[name]))


@pytest.mark.parametrize(
    "name",
    ["digits only", "parts", "numbers apart", "date and time apart", "unix seconds"],
)
def test_so_it_does_with_more_empty_rows_than_full_ones(tmp_path, name):
    assert is_clean(read(tmp_path, VARIANTS[name].replace("\n", "\n\n\n")))


def test_a_workbook_gives_the_clean_series(tmp_path):
    FRAME.to_excel(tmp_path / "a.xlsx", index=False, startrow=2, startcol=1)
    assert is_clean(tlets.read(tmp_path / "a.xlsx"))


@pytest.mark.parametrize(
    ("frame", "flag", "option"),
    [
        (FRAME.assign(ws=1.0), "--value-column", {"value_column": "wind_speed"}),
        (
            FRAME.assign(received=FRAME.time + pd.Timedelta("2h")),
            "--time-column",
            {"time_column": "time"},
        ),
        (
            pd.concat(
                [FRAME.assign(station="A"), FRAME.assign(station="B", wind_speed=1)]
            ),
            "--station",
            {"station": "A"},
        ),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(
    tmp_path, frame, flag, option
):
    with pytest.raises(tlets.InputError, match=flag):
        read(tmp_path, frame.to_csv(index=False))
    assert is_clean(read(tmp_path, frame.to_csv(index=False), **option))


def test_day_and_month_are_not_guessed(tmp_path):
    text = "time,ws\n01/02/2020 00:00,1\n01/02/2020 01:00,2\n"
    with pytest.raises(tlets.InputError, match="--day-first"):
        read(tmp_path, text)
    assert [
        read(tmp_path, text, day_first=first).index[0].month for first in (True, False)
    ] == [2, 1]


def test_a_unit_is_taken_from_the_header_or_the_option_and_never_guessed(tmp_path):
    assert read(
        tmp_path, TEXT.replace("wind_speed", "Wind speed (km/h)")
    ).tolist() == approx(list(CLEAN / 3.6))
    assert read(tmp_path, TEXT, unit="mph").tolist() == approx(list(CLEAN * 0.44704))
    assert read(tmp_path, TEXT).attrs["origin"]["unit"] == ""
