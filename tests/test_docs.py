import re

import pytest

import privnet_core as pn
from privnet_tools.support.locations import DASHBOARD

PAGES = [DASHBOARD / "README.md", *sorted((DASHBOARD / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_reach_a_file_and_its_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", ["README.md", "docs/python.md"])
def test_the_python_examples_run_and_find_the_communities(name):
    names = {}
    for example in re.findall(r"```python\n(.*?)```", text_of(DASHBOARD / name), re.DOTALL):
        exec(example, names)
    assert pn.hamming_error(names["found"].labels, names["network"].groups) < 0.1


def test_every_public_name_is_documented():
    reference = text_of(DASHBOARD / "docs" / "python.md")
    assert [name for name in pn.__all__ if name not in reference] == []
