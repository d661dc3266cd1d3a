import ast
import io

import networkx as nx
import pandas as pd
from streamlit.testing.v1 import AppTest

from privnet_tools.support.locations import DASHBOARD
from tests.helpers.app import run, words

# What puts bytes in a store of the whole server, and the only files that may use it.
ALLOWED = {
    "download_button": {"shell/downloads.py"},
    "file_uploader": {"shell/file_box.py"},
    "logo": {"shell/page.py"},
    "cache_data": set(),
    "cache_resource": {"state/visits.py"},  # scoped to the session
    **{name: set() for name in ("pyplot", "audio", "video", "pdf", "iframe", "camera_input")},
    **{name: set() for name in ("image", "audio_input", "chat_input", "chat_message")},
}


def test_no_page_goes_round_the_download_and_upload_functions():
    used = {
        (name, path.relative_to(DASHBOARD / "pages").as_posix())
        for path in (DASHBOARD / "pages").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute | ast.alias)
        and (name := getattr(node, "attr", None) or node.name) in ALLOWED
    }
    assert ("download_button", "shell/downloads.py") in used
    assert [(name, path) for name, path in used if path not in ALLOWED[name]] == []


def test_a_networks_csv_is_edges_and_a_node_table_and_changed_names_are_told(monkeypatch):
    def script():
        import networkx as nx

        import privnet_core as pn
        from pages.shell.downloads import download_network

        graph = nx.Graph([("@ann", "bo")])
        graph.add_node("alone")
        network = pn.Network.from_tensor(nx.to_numpy_array(graph), nodes=graph)
        download_network("Edges", network, "net.csv")

    offered = {}
    monkeypatch.setattr(
        "streamlit.download_button", lambda _, made, name, *__, **___: offered.update({name: made})
    )
    app = run(AppTest.from_function(script))
    edges, nodes = (pd.read_csv(io.BytesIO(offered[name]())) for name in offered)
    assert list(offered) == ["net.csv", "net.nodes.csv"]
    assert list(nx.from_pandas_edgelist(edges).edges) == [("'@ann", "bo")]
    assert list(nodes["id"]) == ["'@ann", "bo", "alone"]
    assert "'@ann" in words(app).replace("\u2060", "")
