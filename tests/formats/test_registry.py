"""The recipe for a new format in docs/architecture.md, followed as it is written."""

import re
import sys
from importlib import import_module

import pytest

from privnet_tools.formats import kinds, registry
from privnet_tools.support import DASHBOARD
from tests.helpers.reading import load, sure, ties

ARROWS = "ARROWS\nAnn > Bo : work\nBo > Cy : home\nCy > Ann : work\n"


@pytest.fixture
def arrows(tmp_path, monkeypatch):
    page = (DASHBOARD / "docs" / "formats.md").read_text(encoding="utf-8")
    (tmp_path / "arrows.py").write_text(re.search(r"(?s)```python\n(.*?ARROWS.*?)```", page)[1])
    monkeypatch.setattr(kinds, "__path__", [*kinds.__path__, str(tmp_path)])
    module = import_module("privnet_tools.formats.kinds.arrows")
    monkeypatch.setitem(registry.FORMATS, module, 10)
    yield
    del sys.modules[module.__name__]


def test_one_file_and_one_entry_add_a_format(arrows):
    network = sure({"a.txt": ARROWS, "nodes.csv": "id,group\nAnn,x\nBo,x\nCy,y\nDi,y\n"})
    assert ties(network) == {"work": {"Ann-Bo", "Ann-Cy"}, "home": {"Bo-Cy"}}
    assert network.groups.tolist() == ["x", "x", "y", "y"]
    assert ties(sure("from,to\na,b\n")) == {"net": {"a-b"}}


def test_without_the_entry_the_same_text_is_no_such_network():
    assert load({"a.txt": ARROWS}).report.views[0].kind != "arrows"
