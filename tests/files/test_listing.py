"""A network's list of stations."""

import pytest

import tlets
from tlets_files.downloads.listing import stations


def test_a_list_settles_each_stations_faults_and_year(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("path,Faults,year_start\na.csv,Drop,10-01\nb.csv,,\n")
    found = stations(str(path), {"faults": "keep"})
    assert (found["a"]["faults"], found["a"]["year_start"]) == ("drop", "10-01")
    assert found["b"] == {"faults": "keep", "path": str(tmp_path / "b.csv")}


def test_a_choice_that_is_none_is_refused_with_its_line(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("path,faults\na.csv,keep\nb.csv,maybe\n")
    with pytest.raises(tlets.InputError, match="line 3: 'maybe'"):
        stations(str(path), {})
