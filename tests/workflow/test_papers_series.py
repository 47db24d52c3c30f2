"""The authors' anomalies as R writes them, and two ways to count the hours."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from helpers import wind

import tlets
from compendium.preprocess import preprocess
from tlets.claims.tables import comparison

CELLS = ["1.5", "-0.25", "NA", "3", "1e-04", "-2", "0.75", "4.5", "-1", "2.25"]


def rows(pattern):
    return "".join(
        pattern.format(i=i, x=cell) + "\n" for i, cell in enumerate(CELLS, 1)
    )


def anomalies(folder, text):
    path = folder / "anomalies.txt"
    path.write_bytes(text.encode())
    return preprocess({"anomalies": str(path), "compare_with_paper": True})


LAYOUTS = {
    "write": "1.5 -0.25 NA 3 1e-04\n-2 0.75 4.5 -1 2.25\n",
    "write with a short last line": "1.5 -0.25 NA 3 1e-04\n-2 0.75\n",
    "write.csv": '"","x"\n' + rows('"{i}",{x}'),
    "write.csv on Windows": '"","x"\r\n' + rows('"{i}",{x}\r'),
    "write.csv with no quotes": ",x\n" + rows("{i},{x}"),
    "write.csv with blanks for NA": '"","x"\n' + rows('"{i}",{x}').replace("NA", ""),
    "write.table": '"x"\n' + rows('"{i}" {x}'),
    "write.table with tabs": '"x"\n' + rows('"{i}"\t{x}'),
    "write.table with dates for names": '"x"\n' + rows('"1973-09-22 {i}:00" {x}'),
    "one a line": "wind anomaly, m/s\n" + rows("  {x} ").replace("NA", ""),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_anomalies_are_read_in_order(tmp_path, layout):
    cells = CELLS[:7] if "short" in layout else CELLS
    record = anomalies(tmp_path, LAYOUTS[layout])
    np.testing.assert_array_equal(
        record.steps(30), [float(cell.replace("NA", "nan")) for cell in cells]
    )
    assert record.origin.steps_with_row == len(cells)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('"","V1","V2"\n' + rows('"{i}",{x},{x}'), "3 columns"),
        ('"V1" "V2"\n' + rows("{x} {x}"), "2 columns"),
        ("a b c d e\n" + rows("{x} {x} {x} {x} {x}"), "5 columns"),
        (rows("{i} {x}"), "2 columns"),
        (rows("1973 9 22 {i} {x}"), "5 columns"),
        ("1.5 2 3 4 5\n1.5 2\n1.5 2 3 4 5\n", "line 2 has 2"),
        ('"x"\n"1" 1.5\n"2"\n', "line 3 has 1"),
        ('"x"\n"1" 1.5\n"2" Inf\n', "line 3: 'Inf' is not a number"),
        ('"x"\n', "no values"),
    ],
    ids=range(9),
)
def test_a_layout_that_leaves_doubt_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(tlets.InputError, match=cause):
        anomalies(tmp_path, text)


def counts(record):
    """The comparison's rows for a paper that publishes only its n."""
    other = SimpleNamespace(
        **dict.fromkeys(("shape", "shape_se", "anomaly_q95"), 0),
        **dict.fromkeys(("tpdf", "two_sided"), (1, 0)),
        **dict.fromkeys(("chi_upper", "chi_lower"), ((),)),
        chi_levels=(),
        parameters={},
    )
    published = {"text": {"n": 4400}, "run_mean": {}, "run_sd": {}, "sum3": {}}
    table = comparison(
        published,
        record,
        other,
        other,
        other,
        {},
        other,
        {"linear_positive": other},
        {},
    )
    return [(row[2], row[3].replace(",", ""), row[-1]) for row in table.rows]


def test_the_comparison_counts_hours_with_a_speed_and_hours_with_a_row(tmp_path):
    speeds = wind(3 * 8760).drop(pd.date_range("2001-10-01", periods=16, freq="h"))
    speeds["2002-09-20":"2002-09-26"] = np.nan  # five of these days are in the season
    speeds["2003-10-01":"2003-10-02"] = np.nan  # after the last year
    speeds[pd.Timestamp("2002-09-23 00:10")] = np.nan  # a second row of its hour
    speeds.sort_index().to_csv(tmp_path / "a.csv")
    study = {"season": "09-22:12-22", "years": "2001:2002", "compare_with_paper": True}
    record = preprocess(study | {"path": str(tmp_path / "a.csv")})
    assert counts(record) == [("4400", "4280", "differs"), ("4400", "4400", "agrees")]
    record.origin.steps_with_row = (
        None  # as in a record that was stored without the count
    )
    assert counts(record)[1][-1] == "not computed"
