"""What may change with a minor version of Streamlit is used in one file, and the address in one."""

import ast
import re

import pytest

from privnet_tools.support.locations import DASHBOARD

HOME = "state/streamlit_internals.py"
PAGES = DASHBOARD / "pages"
SOURCES = {
    path.relative_to(PAGES).as_posix(): path.read_text(encoding="utf-8")
    for pattern in ("*.py", "shell/web/*.js")
    for path in PAGES.rglob(pattern)
}
PUBLIC_MODULES = {"streamlit", "streamlit.typing", "streamlit.errors"}


def private_uses(source):
    """Inner modules of Streamlit, and underscored attributes of anything but `self`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [alias.name for alias in node.names]
            modules = [node.module] if isinstance(node, ast.ImportFrom) else names
            yield from (m for m in modules if m.startswith("streamlit") and m not in PUBLIC_MODULES)
            if modules == ["streamlit"] != names:
                yield from names
        elif isinstance(node, ast.Attribute):
            owner = ast.unparse(node.value)
            is_underscored = re.match("_[a-z]", node.attr) and node.attr not in (
                "_replace",
                "_asdict",
            )
            if (is_underscored and owner != "self") or (owner, node.attr) == ("st", "runtime"):
                yield ast.unparse(node)


def test_private_names_are_in_one_file():
    used = {name: list(private_uses(text)) for name, text in SOURCES.items() if ".py" in name}
    assert {name: uses for name, uses in used.items() if uses} == {HOME: used[HOME]}


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (r"data-test|dataset\.test", HOME),
        (r"st\.query_params|bind=", "state/address.py"),
        (r"\.plotly_chart\(", "shell/figures.py"),
    ],
)
def test_there_is_one_way(pattern, home):
    assert [name for name, text in SOURCES.items() if re.search(pattern, text)] == [home]
