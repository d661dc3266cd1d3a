"""Matrix Market, SIF, NodeXL and Network Canvas."""

import io

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from privnet_core import PrivNetError
from tests.helpers.reading import by_node, load, sure, ties, workbook, zipped

MATRIX = np.array([[0, 2, 0, 0], [2, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
BANNER = "%%MatrixMarket matrix coordinate real general\n% a note\n"


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize(
    ("form", "field"), [(sparse.coo_array, "real"), (sparse.coo_array, "pattern"), (np.array, None)]
)
def test_matrix_market_as_scipy_writes_it(form, field, symmetry):
    matrix = np.tril(MATRIX) - np.triu(MATRIX) if "skew" in symmetry else MATRIX
    scipy.io.mmwrite(stream := io.BytesIO(), form(matrix), field=field, symmetry=symmetry)
    network = sure(stream.getvalue())
    assert ties(network) == {"net": {"1-2", "2-3"}} and network.n_nodes == 4


def test_matrix_market_that_is_cut_short_or_has_no_sizes():
    with pytest.raises(PrivNetError, match="Truncated"):
        load(BANNER + "4 4 3\n1 2 1\n")
    assert ties(load(BANNER + "1 2\n2 3\n3 1\n").network) == {"net": {"1-2", "2-3", "1-3"}}


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("3 4 1\n1 2 1", "two-mode"),
        ("3 3 2\n1 2 1\n0 2 1", "Line 5: Row index out of bounds"),
        ("3 3 1\n1 2 x", "Line 4"),
        ("3000000000 3000000000 1\n1 2 1", "4,000,000 declared people"),
    ],
)
def test_matrix_market_refusals(body, message):
    with pytest.raises(PrivNetError, match=message):
        load(BANNER + body)


@pytest.mark.parametrize(("gap", "ann"), [(" ", "Ann"), ("\t", "Ann Lee")])
def test_sif_with_several_targets_and_lone_nodes(gap, ann):
    text = "Ann work Bex Cal Dov\nBex home Ann\nEli\n".replace(" ", gap).replace("Ann", ann)
    network = sure({"a.sif": text})
    assert ties(network) == {
        "work": {f"{ann}-{b}" for b in ("Bex", "Cal", "Dov")},
        "home": {f"{ann}-Bex"},
    }
    assert network.n_nodes == 5


def test_a_table_that_is_only_named_sif_is_a_table():
    text = "source\tlayer\ttarget\tweight\na\twork\tb\t1\nb\twork\tc\t0\n"
    assert ties(sure({"a.sif": text})) == {"work": {"a-b"}}
    with pytest.raises(PrivNetError, match="line 2: a line of SIF"):
        load({"a.sif": "a work b\nb work\n"})


def nodexl(*edges):
    return workbook(
        {
            "Edges": [
                [None, None, "Visual Properties", None, "Graph Metrics", "Do Not Edit", "Other"],
                [
                    "Vertex 1",
                    "Vertex 2",
                    "Color",
                    "Visibility",
                    "Reciprocated?",
                    "ID",
                    "Relationship",
                    "Edge Weight",
                ],
                *edges,
                [None, None, None, None, None, 9],
            ],
            "Vertices": [
                [None, "Labels"],
                ["Vertex", "Label", "Team"],
                *([n, "x", n < "c"] for n in "abcd"),
            ],
            "Groups": [[None, "Visual Properties"], ["Group", "Vertex Color"], ["G1", "0, 12, 96"]],
            "Group Vertices": [["Group", "Vertex", "Vertex ID"], ["G1", "a", 3], ["G2", "b", 4]],
            "Overall Metrics": [["Graph Metric", "Value"], ["Vertices", 4]],
        }
    )


def test_nodexl():
    data = nodexl(
        ["a", "b", "red", None, "Yes", 3, "Reply", 2],
        ["b", "c", "red", None, "No", 4, "Mention", 1],
        ["a", "c", "blue", None, "No", 5, "Mention", 0],
    )
    network = sure(data)
    assert ties(network) == {"Reply": {"a-b"}, "Mention": {"b-c"}}
    assert network.nodes == tuple("abcd")
    assert network.groups.tolist() == ["True", "True", "False", "False"]
    assert sure(data, groups="NodeXL group").groups.tolist() == ["G1", "G2", None, None]


@pytest.mark.parametrize("skip", ["Skip", "skip (0)", 0])
def test_nodexl_leaves_out_a_skipped_edge_and_keeps_a_hidden_one(skip):
    loaded = load(nodexl(["a", "b", "red", skip, "Yes", 3], ["b", "c", "blue", "Hide", "No", 4]))
    assert ties(loaded.network) == {"net": {"b-c"}} and loaded.report.doubts == []
    assert "left out 1 of the ties" in loaded.report.notes[0]


@pytest.mark.parametrize(("vertex", "group"), [("Skip", "Show"), (0, 2), (None, "Skip")])
def test_nodexl_leaves_out_a_skipped_vertex_with_its_edges(vertex, group):
    sheets = {
        "Edges": [["Vertex 1", "Vertex 2"], *map(list, ["ab", "bc", "ca", "cd"])],
        "Vertices": [["Vertex", "Visibility"], ["a", vertex], ["b", "Hide"], ["c", 1], ["d", 4]],
        "Groups": [["Group", "Visibility"], ["G1", group], ["G2", None]],
        "Group Vertices": [["Group", "Vertex"], ["G1", "a"], ["G2", "b"]],
    }
    loaded = load(workbook(sheets))
    assert loaded.network.nodes == tuple("bcd") and ties(loaded.network) == {"net": {"b-c", "c-d"}}
    assert "2 of the ties and 1 of the people" in loaded.report.notes[0]


def test_nodexl_edges_saved_as_text():
    text = ",,Visual Properties,\nVertex 1,Vertex 2,Color,Visibility\na,b,red,Skip\nb,c,red,\n"
    assert ties(sure(text)) == {"net": {"b-c"}}


# Each interview: its people as (UUID, name), and its edges by their numbers there.
INTERVIEWS = {
    "p1": ([("u1", "Ari"), ("u2", "Bex"), ("u3", "Eli")], {"knows": [(1, 2)], "helps": []}),
    "p2": ([("u4", "Cal"), ("u2", "Bex"), ("u5", "Dov")], {"knows": [(1, 2)], "helps": [(1, 3)]}),
}


def canvas_csv(interviews):
    files = {}
    for ego, (people, layers) in interviews.items():
        files[f"{ego}_s_ego.csv"] = f"networkCanvasEgoUUID,networkCanvasCaseID,age\n{ego},1,30\n"
        files[f"{ego}_s_attributeList_Person.csv"] = (
            "nodeID,networkCanvasEgoUUID,networkCanvasUUID,name,team\n"
        ) + "".join(f"{i},{ego},{u},{n},{n < 'C'}\n" for i, (u, n) in enumerate(people, 1))
        for layer, edges in layers.items():
            files[f"{ego}_s_adjacencyMatrix_{layer}.csv"] = ",u1,u2\nu1,0,1\nu2,1,0\n"
            files[f"{ego}_s_edgeList_{layer}.csv"] = (
                "edgeID,from,to,networkCanvasEgoUUID,networkCanvasUUID,networkCanvasSourceUUID,"
                "networkCanvasTargetUUID\n"
            ) + "".join(
                f"1,{a},{b},{ego},e,{people[a - 1][0]},{people[b - 1][0]}\n" for a, b in edges
            )
    return zipped(files)


def test_network_canvas_after_stata_has_lowered_its_column_names():
    header = "from,to,networkcanvasegouuid,networkcanvassourceuuid,networkcanvastargetuuid\n"
    assert ties(sure({"edgeList_knows.csv": header + "1,2,p,a,b\n1,2,q,b,c"})) == {
        "knows": {"a-b", "b-c"}
    }


def canvas_graphml(interviews):
    def data(uuid, type, **more):
        values = {"networkCanvasUUID": uuid, "networkCanvasType": type, **more}
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    keys = {"label": "label", "v1": "team"} | {
        k: k for k in ("networkCanvasType", "networkCanvasUUID")
    }
    xml = "".join(f'<key id="{id}" attr.name="{name}" for="all"/>' for id, name in keys.items())
    for people, layers in interviews.values():
        xml += "<graph>" + "".join(
            f'<node id="{i}">{data(u, "Person", label=n, v1=n < "C")}</node>'
            for i, (u, n) in enumerate(people, 1)
        )
        for layer, edges in layers.items():
            xml += "".join(
                f'<edge source="{a}" target="{b}">{data("e", layer)}'
                f'<data key="networkCanvasSourceUUID">{people[a - 1][0]}</data>'
                f'<data key="networkCanvasTargetUUID">{people[b - 1][0]}</data></edge>'
                for a, b in edges
            )
        xml += "</graph>"
    return f"<graphml>{xml}</graphml>"


@pytest.mark.parametrize(("export", "label"), [(canvas_csv, "name"), (canvas_graphml, "label")])
def test_network_canvas_joins_interviews_by_uuid_or_as_told(export, label):
    network = sure(export(INTERVIEWS))
    assert ties(network) == {"knows": {"Ari-Bex", "Bex-Cal"}, "helps": {"Cal-Dov"}}
    assert by_node(network, network.groups)["Eli"] == "False" and network.n_nodes == 5

    again = export(INTERVIEWS | {"p3": ([("u6", "Ari"), ("u7", "Fay")], {"knows": [(1, 2)]})})
    loaded = load(again)
    assert loaded.network.n_nodes == 7 and 'gives "Ari" several ids' in loaded.report.doubts[0]
    assert ties(sure(again, node=label))["knows"] == {"Ari-Bex", "Bex-Cal", "Ari-Fay"}
