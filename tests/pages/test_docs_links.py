"""What the docs say to open or to press is there."""

import ast
import re
from urllib.parse import parse_qs, urlsplit

import pytest

from pages.state import choices
from pages.state.jobs import Job
from privnet_tools.support import DASHBOARD
from tests.helpers.app import chosen, open_page

DOCS = {
    path.name: path.read_text(encoding="utf-8")
    for path in [DASHBOARD / "README.md", *sorted((DASHBOARD / "docs").glob("*.md"))]
}
PAGES = [path.stem for path in (DASHBOARD / "pages").glob("[!_]*.py")]

SOURCES = (".py", ".js", ".html")

# An address is a link to the usual port, or code that starts with a slash and has a query.
ADDRESS = re.compile(r"http://localhost:8501(/[^\s)`>]*)|`(/\w*\?[^`]+)`")
ADDRESSES = sorted({"".join(found) for text in DOCS.values() for found in ADDRESS.findall(text)})


def labels_in(doc):
    """Bold words that start with a capital, and the steps of a route such as Learn → Lesson.

    Bold words that end with a mark, or that begin an item of a list, are emphasis and no label.
    """
    doc = re.sub(r"(?ms)```.*?```|^- \*\*.*?\*\*", "", doc)
    for bold in re.findall(r"\*\*([^*]+)\*\*", doc):
        if bold[0].isupper() and not bold.endswith((".", ",", ":")):
            yield from " ".join(bold.split()).split(" → ")
    for page, view in re.findall(r"(?<![*\w-])([A-Z][\w-]+) → ([A-Z]\w+)", doc):
        yield from (page, view)


def texts_in(path):
    """The strings of a program, and the texts between a page's tags."""
    source = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        nodes = ast.walk(ast.parse(source))
        return [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    return re.findall(r'"([^"\n]*)"' if path.suffix == ".js" else r">([^<>]+)<", source)


@pytest.fixture(scope="module")
def product_texts():
    folders = [DASHBOARD / "pages", DASHBOARD / "privnet_tools"]
    files = [path for one in folders for path in one.rglob("*") if path.suffix in SOURCES]
    return {
        text.strip(" \n*#") for path in [DASHBOARD / "app.py", *files] for text in texts_in(path)
    }


def test_the_docs_addresses_and_labels_are_found():
    assert len(ADDRESSES) > 10
    doc = "**Mind this.** Press **Draw\nagain**, **not** `x`, in **A → B** or Trade-offs → Gone."
    assert list(labels_in(doc)) == ["Draw again", "A", "B", "Trade-offs", "Gone"]


@pytest.mark.parametrize("address", ADDRESSES)
def test_an_address_opens_on_all_that_it_says(address, monkeypatch):
    monkeypatch.setattr(Job, "resume", lambda _: None)
    parts = urlsplit(address)
    page = parts.path.strip("/") or "overview"
    assert page in PAGES
    query = {name: values[-1] for name, values in parse_qs(parts.query).items()}
    app = open_page(page, **query)
    assert not app.error and not app.session_state[choices.KEY].refusals
    for name, text in query.items():
        control = choices.CONTROLS[name]
        assert page in (control.pages or PAGES), f"This page has no {name}."
        assert chosen(app, name) == control.from_link([text]), name
        if type(control) is choices.Number:
            assert chosen(app, name) == float(text), f"{name} is out of range."


@pytest.mark.parametrize(
    "name", sorted(DOCS.keys() - {"measurements.md"})
)  # Its bold marks misses.
def test_every_label_that_a_doc_names_is_in_the_product(name, product_texts):
    assert [label for label in labels_in(DOCS[name]) if label not in product_texts] == []
