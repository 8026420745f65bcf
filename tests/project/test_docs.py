import re
from pathlib import Path

import pytest

import dassa
from docs.generate import PAGES

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_not_stale(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == PAGES[name](), "run `make generate`"


def test_each_link_leads_to_a_file():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_public_api_is_what_the_docs_say():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in dassa.__all__ if f"`{name}" not in page or not getattr(dassa, name)] == []


def test_the_example_overlay_is_sound():
    assert dassa.check_rules(rules=ROOT / "examples/overlay") == []
