import gzip
import json
import zipfile

import netCDF4
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from samples import SAMPLES

import tlets


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_recognised_by_content_and_converted_once(tmp_path, name, pack):
    form, text, start, factor = SAMPLES[name]
    (path := tmp_path / "unnamed").write_bytes(pack(text.encode()))
    series, found = tlets.read(path), tlets.inspect(path)
    assert series.tolist() == approx([0, 5 * factor, 10 * factor])
    assert (
        series.index.tolist()
        == pd.date_range(start, periods=3, freq="h", tz="UTC").tolist()
    )
    assert (found["format"], found["n_rows"], sum(found["dropped"].values())) == (
        form,
        4,
        1,
    )


def test_real_samples_match_their_expected_figures(shared):
    expected = json.loads((shared / "data/formats/expected.json").read_text())
    assert len(expected) == 18
    for name, right in expected.items():
        found = tlets.inspect(shared / "data/formats" / name)
        for key in (
            "n_rows",
            "n_valid",
            "n_distinct_valid_stamps",
            "first_valid",
            "last_valid",
            "sha256",
            "unit",
        ):
            assert found[key] == right[key], (name, key)
        assert [found["max_ms"], found["mean_ms"]] == approx(
            [right["max_ms"], right["mean_ms"]], abs=1e-3
        ), name
        assert found["time_zone"].split()[0] == right["time_zone"].split()[0], name


def write_netcdf(path, **variables):
    with netCDF4.Dataset(path, "w") as dataset:
        for name, values in {
            "time": range(4),
            "latitude": [10],
            "longitude": [-20],
        }.items():
            dataset.createDimension(name, len(values))
            dataset.createVariable(name, "f8", name)[:] = values
        dataset["time"].units = "hours since 2020-01-02 00:00"
        for name, values in variables.items():
            dataset.createVariable(name, "f8", "time")[:] = values
    return path


def test_hadisd_codes_are_counted_apart(tmp_path):
    path = write_netcdf(tmp_path / "a", windspeeds=[0, 5, -2e30, -1e30])
    assert tlets.read(path).tolist() == [0, 5]
    assert [reason.split()[1] for reason in tlets.inspect(path)["dropped"]] == [
        "-2e30",
        "-1e30",
    ]


def test_era5_components_make_a_speed(tmp_path):
    path = write_netcdf(tmp_path / "a", u10=[0, 3, -6, np.nan], v10=[0, 4, 8, 1])
    assert tlets.read(path).tolist() == [0, 5, 10]


def test_a_dwd_archive_is_read_as_it_is_served(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("Metadaten.txt", "other")
        archive.writestr("produkt_ff.txt", SAMPLES["dwd"][1])
    assert tlets.read(tmp_path / "a.zip").tolist() == [0, 5, 10]


def test_a_unit_that_contradicts_the_file_is_refused(tmp_path):
    (path := tmp_path / "a").write_text(SAMPLES["iem"][1])
    with pytest.raises(tlets.InputError, match="knots, not mph"):
        tlets.read(path, unit="mph")
    assert tlets.read(path, unit="kt").tolist() == tlets.read(path).tolist()


def test_files_of_one_station_join_and_of_two_do_not(tmp_path):
    text = SAMPLES["isd"][1]
    for name, content in {
        "a": text,
        "b": text.replace("-01-02", "-01-01"),
        "c": text.replace("123456", "654321"),
    }.items():
        (tmp_path / name).write_text(content)
    joined = tlets.read([tmp_path / "a", tmp_path / "b"])
    assert joined.tolist() == [0, 5, 10] * 2
    assert joined.index.is_monotonic_increasing
    with pytest.raises(tlets.InputError, match="different stations"):
        tlets.read([tmp_path / "a", tmp_path / "c"])


def test_a_later_station_does_not_go_under_the_first_ones_name(tmp_path):
    header, _, rows = SAMPLES["isd"][1].partition("\n")
    later = rows.replace("123456", "654321").replace("MADE UP", "OTHER")
    (path := tmp_path / "a").write_text(f"{header}\n{rows * 200}{later}")
    found = tlets.inspect(path, station="65432199999")
    assert found["name"] == found["station"] == "65432199999"
    assert found["latitude"] is None


def test_a_row_of_units_is_found_in_any_order_of_columns(tmp_path):
    lines = SAMPLES["synoptic"][1].splitlines()
    (path := tmp_path / "a.csv").write_text(
        "\n".join(",".join(line.split(",")[::-1]) for line in lines)
    )
    assert tlets.inspect(path)["unit"] == "knots"
    path.write_text("time,wind_speed\n-,-\n2020-01-02 00:00,1\n2020-01-02 01:00,2\n")
    assert tlets.inspect(path)["unit"] is None
