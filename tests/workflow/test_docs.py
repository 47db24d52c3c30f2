import json
import re

import pytest
from helpers import ROOT

import tlets

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in tlets.__all__ if not re.search(rf"`{name}\b", page)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(
        r'(?:\]\(|src=")(?!http)([^)"#]+)', page.read_text(encoding="utf-8")
    ):
        assert (page.parent / target).exists(), target


def test_notebooks_are_stored_without_outputs():
    notebooks = [
        json.loads(path.read_bytes()) for path in (ROOT / "notebooks").glob("*.ipynb")
    ]
    assert len(notebooks) == 3
    assert not any(
        cell.get("outputs") for notebook in notebooks for cell in notebook["cells"]
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_anchors_lead_to_headings(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")
    ):
        text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", text, re.M)
        assert anchor in [
            re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings
        ], target


def test_the_baseline_is_quoted_as_it_stands():
    (quoted,) = re.findall(
        r"```python\n(.*?)```",
        (ROOT / "docs/paper.md").read_text(encoding="utf-8"),
        re.S,
    )
    baseline = (ROOT / "evidence/baseline.py").read_text(encoding="utf-8")
    assert baseline.endswith(quoted)
    assert baseline.count("\n") < 200
