"""Tables and figures as a manuscript needs them."""

import re

import pytest
from helpers import wind
from studies import plot, study_of, table

from tlets._support.table import Table


@pytest.fixture(scope="module")
def result():
    result = study_of(wind(3000), replicates=2, estimator="paper")
    result.record.origin.name = "Санкт-Петербург 東京 & 100%"
    return result


def test_a_table_has_a_label_a_bare_form_and_only_letters_that_pdflatex_sets(
    result, tmp_path
):
    labelled = table(result, "table2").labelled("table2", result.record.origin)
    for name in ("t.tex", "t.tabular.tex"):
        labelled.save(tmp_path / name)
    whole, bare = (
        (tmp_path / name).read_text(encoding="utf-8")
        for name in ("t.tex", "t.tabular.tex")
    )
    assert re.search(r"\\label\{tab:sankt-peterburg[a-z0-9-]*:table2\}", whole)
    assert r"\& 100\%" in whole
    assert whole.isascii()
    assert bare.startswith(r"\begin{tabular}")
    assert bare in whole
    assert "caption" not in bare


def test_a_long_table_breaks_across_pages(tmp_path):
    Table("Long.", ["a", "b"], [["x", "y"]] * 80).save(tmp_path / "t.tex")
    assert r"\begin{longtable}" in (tmp_path / "t.tex").read_text()


@pytest.mark.filterwarnings("error:Glyph")
def test_only_the_png_shows_the_title(result, tmp_path):
    figure = plot(result, "two_sided_tpdf")
    shown = []

    def note_title(event):
        visible = [text.get_text() for text in figure.texts if text.get_visible()]
        shown.append("100%" in " ".join(visible))

    figure.canvas.mpl_connect("draw_event", note_title)
    figure.save(tmp_path / "f.png")
    assert shown[-1]
    figure.save(tmp_path / "f.pdf")
    assert not shown[-1]
