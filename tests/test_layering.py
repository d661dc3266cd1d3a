"""The layout that docs/architecture.md draws."""

import ast
import subprocess
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module

import pytest

import privnet_core as pn
from privnet_tools.support.limits import MAX_FILE_BYTES
from privnet_tools.support.locations import DASHBOARD

# A module imports only from its own line and the lines under it. The longest prefix decides.
ORDER = """
pages
pages.views
pages.shell
pages.state
privnet_core.__main__
privnet_tools.cli
privnet_tools.screens
privnet_tools.figures
privnet_tools.studies.paper
privnet_tools.studies
privnet_tools.studies.engine
privnet_tools.analysis
privnet_tools.risk
privnet_tools.publishing
privnet_tools.formats
privnet_tools.formats.assembly
privnet_tools.formats.kinds
privnet_tools.formats.tables
privnet_tools.formats.unpack
privnet_tools.formats.common
privnet_tools privnet_tools.scenarios
privnet_tools.support
privnet_core.detection
privnet_core
privnet_core.support
"""
LINE = {name: i for i, line in enumerate(ORDER.splitlines()) for name in line.split()}
FILES = {
    ".".join(path.relative_to(DASHBOARD).with_suffix("").parts).removesuffix(".__init__"): path
    for tree in ("pages", "privnet_tools", "privnet_core")
    for path in (DASHBOARD / tree).rglob("*.py")
}


@cache
def tree_of(module):
    return ast.parse(FILES[module].read_text(encoding="utf-8"))


def imported_by(module):
    """Late imports count too, but not those for a type checker alone."""
    run = [n for n in tree_of(module).body if not ast.unparse(n).startswith("if TYPE_CHECKING")]
    for node in ast.walk(ast.Module(run, [])):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in FILES else node.module


IMPORTS = {module: set(imported_by(module)) for module in FILES if module != "privnet_core"}
OWN = [(a, b) for a, imports in IMPORTS.items() for b in imports & IMPORTS.keys()]


def line_of(module):
    return LINE[module] if module in LINE else line_of(module.rpartition(".")[0])


def test_imports_run_down_the_trees():
    assert [(a, b) for a, b in OWN if line_of(b) < line_of(a)] == []


def test_no_modules_import_each_other_in_a_ring():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= IMPORTS.keys()  # a ring raises


def test_no_view_imports_another_and_no_page_imports_a_command():
    views = [(a, b) for a, b in OWN if a.startswith("pages.views") and b.startswith("pages.views")]
    assert [(a, b) for a, b in views if a.split(".")[2] != b.split(".")[2]] == []
    assert [(a, b) for a, b in OWN if a.startswith("pages") and ".cli" in b] == []


def test_pages_import_from_front_doors():
    sources = [(a, node) for a in FILES if a.startswith("pages") for node in ast.walk(tree_of(a))]
    used = {(a, node.module) for a, node in sources if isinstance(node, ast.ImportFrom)}
    library = [(a, b) for a, b in used if b.startswith("privnet_")]
    assert library
    assert [(a, b) for a, b in library if FILES[b].name != "__init__.py"] == []


@pytest.mark.parametrize(
    ("tree", "banned"),
    [
        ("privnet_core", {"streamlit", "plotly", "networkx", "multiprocessing", "csv"}),
        ("privnet_tools", {"streamlit"}),
    ],
)
def test_the_library_stands_without_the_dashboard(tree, banned):
    used = [(a, b) for a, imports in IMPORTS.items() if a.startswith(tree) for b in imports]
    assert [(a, b) for a, b in used if b.partition(".")[0] in banned] == []


THE_METHOD = """
import sys
sys.modules["privnet_tools"] = None  # from here on, importing it fails
import privnet_core as pn
network = pn.simulate_network(n_nodes=60, n_layers=2, n_communities=2)
flipped = pn.flip(network, pn.preferences.uniform(60, 0.9, 1), seed=0)
for method in ("tucker", "likelihood"):
    assert pn.hamming_error(pn.detect(flipped, 2, method).labels, network.groups) < 0.1
print(pn.estimate_communities(flipped).n_communities, {"pandas", "networkx"} & set(sys.modules))
"""


def test_the_method_runs_without_the_tools_and_loads_no_tables():
    printed = subprocess.check_output([sys.executable, "-c", THE_METHOD], cwd=DASHBOARD, text=True)
    assert printed.split() == ["2", "set()"]


def test_type_checkers_see_the_public_names_that_programs_get():
    imports = [n for n in ast.walk(tree_of("privnet_core")) if isinstance(n, ast.ImportFrom)]
    homes = {alias.name: node.module for node in imports for alias in node.names}
    assert type(pn) is type(sys)
    for name in pn.__all__:
        assert name in dir(pn)
        assert getattr(pn, name) is getattr(import_module(homes[name]), name)


@pytest.mark.parametrize(
    "door",
    [
        name
        for name in FILES
        if (FILES[name].parent / "__init__.pyi").exists() and FILES[name].stem == "__init__"
    ],
)
def test_a_front_door_has_all_that_it_lists(door):
    package = import_module(door)
    assert [name for name in package.__all__ if not hasattr(package, name)] == []
    # Importing a file sets its name on the package, which would hide a function of that name.
    stub = ast.parse(FILES[door].with_suffix(".pyi").read_text(encoding="utf-8"))
    offered = [alias.name for line in stub.body if line.module for alias in line.names]
    assert [name for name in offered if f"{door}.{name}" in FILES] == []


def test_the_upload_box_has_the_readers_file_limit():
    config = tomllib.loads((DASHBOARD / ".streamlit" / "config.toml").read_text())
    assert config["server"]["maxUploadSize"] * 2**20 == MAX_FILE_BYTES


def test_a_recipients_command_loads_no_tables_or_parsers(tmp_path):
    pn.release(pn.simulate_network(n_nodes=40), epsilon=3).save(tmp_path / "r.zip")
    command = [sys.executable, "-X", "importtime", "-m", "privnet_core", "detect"]
    ran = subprocess.run(
        [*command, tmp_path / "r.zip"], cwd=DASHBOARD, text=True, capture_output=True, check=True
    )
    assert len(ran.stdout.splitlines()) == 41
    assert {"numpy", "pandas", "privnet_tools.formats"} & set(ran.stderr.split()) == {"numpy"}
