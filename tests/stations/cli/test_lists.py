"""A network's list of stations."""

import pytest

import tlets
from tlets_files.downloads import listing


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_list_is_read_as_a_spreadsheet_saves_it(tmp_path, encoding):
    (tmp_path / "list.csv").write_text(
        "path,name\r\na.csv,Zürich\r\nb.csv,Genève\r\n", encoding
    )
    found = listing.stations(str(tmp_path / "list.csv"), {})
    assert [study["name"] for study in found.values()] == ["Zürich", "Genève"]


def test_a_list_gives_each_station_its_own_options_and_folder(tmp_path):
    (tmp_path / "list.csv").write_text(
        "Path;unit;latitude;keep\na/x.csv;mph;1,5;Wind Flag=A,B\n"
        "b/X.csv;;\n../$(y).csv;;\n"
    )
    found = listing.stations(str(tmp_path / "list.csv"), {"unit": "knots"})
    assert len({key.lower() for key in found}) == 3
    assert found["y"]["unit"] == "knots"
    assert next(iter(found.values())) == {
        "path": str(tmp_path / "a/x.csv"),
        "unit": "mph",
        "latitude": 1.5,
        "keep": "Wind Flag=A,B",
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("path,nmae\na,b", "did you mean name"),
        ("path,latitude\na,91", "line 2: '91' is not a valid latitude"),
        ("hadisd\n722860", "not a HadISD id"),
        ("path\na\na", "listed twice"),
        ("path", "no station"),
    ],
)
def test_a_bad_list_is_explained(tmp_path, text, message):
    (tmp_path / "list.csv").write_text(text)
    with pytest.raises(tlets.InputError, match=message):
        listing.stations(str(tmp_path / "list.csv"), {})
