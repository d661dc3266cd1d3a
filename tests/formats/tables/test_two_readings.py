"""A table that can be read in two ways: both are named, and picking either settles the doubt."""

import io

import networkx as nx
import pytest

from privnet_core import PrivNetError
from privnet_tools.formats import Reading
from tests.helpers.reading import load, sure, ties

RING = ["ab", "bc", "cd", "de", "ea", "ac"]
SEEN = {"a-b", "b-c", "c-d", "d-e", "a-e", "a-c"}
WATCHED = "".join(
    f"{w[0]},{w[1]},{a},{b}\n" for w, (a, b) in zip(["KL", "LM", "MK"] * 2, RING, strict=True)
)
WHOLE = {"a": "Ann Lee", "b": "Bo Kim", "c": "Cy Roy", "d": "Di Wu", "e": "Ed Fox"}
STAFF = "site,badge,floor,parking\nN,a,up,1\nN,b,up,0\nS,c,down,0\nS,d,up,1\nN,e,down,1\nS,f,up,0\n"
EDGES = "from,to\n" + "".join(f"{a},{b}\n" for a, b in RING)


def pairs(network):
    return set().union(*ties(network).values())


def picked(files, ambiguity, position):
    settings = list(ambiguity.readings.values())[position]
    return load(files, readings={ambiguity.name: Reading(**settings)})


@pytest.mark.parametrize(
    ("files", "words", "other"),
    [
        ("coder1,coder2,focal,partner\n" + WATCHED, 'target = "partner"', {"net": SEEN}),
        (
            "1 2 1\n2 3 2\n3 1 2\n1 4 1\n",
            'layer = "column 3"',
            {"1": {"1-2", "1-4"}, "2": {"2-3", "1-3"}},
        ),
        (
            "from,to,kin,paid\na,b,1,0\nb,c,0,0\nc,d,0,1\n",
            'weights = "kin", "paid"',
            {"kin": {"a-b"}, "paid": {"c-d"}},
        ),
        ("from,to\na,b\n% Plus,a\nb,c\n", "comment", {"net": {"a-b", "% Plus-a", "b-c"}}),
        ("from,to\na,b\n#c,a\nb,c\n", "comment", {"net": {"a-b", "b-c"}}),
        ("from,to\na,b\nb,c # met twice\n", "comment", {"net": {"a-b", "b-c # met twice"}}),
        ("from,to\nann,bo\nbo,NA\n", "nobody", {"net": {"ann-bo", "NA-bo"}}),
        ("*Vertices 3\n*Matrix\n0 1 -99\n1 0 0\n0 1 0\n", "-99", {"net": {"1-2", "1-3", "2-3"}}),
        ("0 1 1\n1 0 1\n0 1 0\n", "edge list", None),
        (
            "".join(f"{WHOLE[a]} {WHOLE[b]}\n" for a, b in RING),
            "space",
            {"net": {"-".join(WHOLE[end] for end in pair.split("-")) for pair in SEEN}},
        ),
        ({"e.csv": EDGES, "staff.csv": STAFF}, "node table", None),
    ],
)
def test_either_reading_can_be_picked(files, words, other):
    loaded = load(files)
    ambiguity = loaded.report.ambiguities[0]
    assert words in ambiguity.doubt and ambiguity.doubt in loaded.report.doubts
    kept, changed = picked(files, ambiguity, 0), picked(files, ambiguity, 1)
    assert kept.network == loaded.network != changed.network
    assert ambiguity.doubt not in kept.report.doubts
    if other:
        assert ties(changed.network) == other and changed.report.doubts == []


def test_a_table_about_the_people_is_no_layer_wherever_its_key_stands():
    network = load({"e.csv": EDGES, "staff.csv": STAFF}).network
    assert network.nodes == tuple("abcdef") and ties(network) == {"e": SEEN}


def test_two_columns_of_counts_are_no_rival_ends():
    rows = [
        f"{a},{b},{1 + 7 * i % 24},{1 + (5 * i + 3) % 24}\n" for i, (a, b) in enumerate(RING * 4)
    ]
    assert pairs(sure("source,target,minutes,calls\n" + "".join(rows))) == SEEN


def test_columns_that_describe_the_ends_are_no_rival_ends():
    rows = "".join(f"{a},{b},{WHOLE[a]},{WHOLE[b]}\n" for a, b in RING * 2)
    assert pairs(sure("p1,p2,who,whom\n" + rows, layer=False)) == SEEN


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf])
@pytest.mark.parametrize("names", [("kin", "paid"), ("friend", "advice"), ("value",)])
def test_a_listed_edge_stays_though_its_attributes_are_all_zero(write, names):
    graph = nx.complete_graph("abcd")
    for i, (_, _, attributes) in enumerate(graph.edges(data=True)):
        attributes.update({name: int(i % 3 == j) for j, name in enumerate(names)})
    write(graph, stream := io.BytesIO())
    loaded = load(stream.getvalue())
    assert loaded.network.edge_counts == (6,)
    assert names[0] in loaded.report.ambiguities[0].doubt


def test_weights_that_are_all_zero_remove_no_edge_of_a_graph():
    assert pairs(load('{"links": [["a", "b", 0], ["b", "c", 0]]}').network) == {"a-b", "b-c"}


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3 # met at work, twice\n3 1 % cousins\n",
        "1\t2\t# a\n2\t3\t# b c\n3\t1\t# d\n",
        "1 2\n2 3 #new\n3 1\n",
        "from,to\n1,2\n2,3,# new\n3,1\n",
        "from,to\n1,2\n# 4,1\n2,3\n3,1\n",
    ],
)
def test_comments_beside_the_data_are_no_layers_or_people(text):
    assert ties(sure(text)) == {"net": {"1-2", "2-3", "1-3"}}


def test_marks_inside_names_are_no_comments():
    assert pairs(sure("from\tto\nRoom # 1\tRoom # 2\nRoom # 2\tC#\n")) == {
        "Room # 1-Room # 2",
        "C#-Room # 2",
    }
    assert pairs(sure("ann #python\nbo #python\nann bo\n")) == {
        "#python-ann",
        "#python-bo",
        "ann-bo",
    }


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_networkx_multiline_adjacency_lists(delimiter):
    graph = nx.relabel_nodes(nx.gnm_random_graph(9, 12, seed=1), {0: "Ann Lee", 1: "Bo"})
    graph.add_node("alone")
    nx.write_multiline_adjlist(graph, stream := io.BytesIO(), delimiter=delimiter)
    network = load(stream.getvalue()).network
    assert set(network.nodes) == set(map(str, graph))
    assert pairs(network) == {"-".join(sorted(map(str, edge))) for edge in graph.edges}
    with pytest.raises(PrivNetError, match="multiline"):
        load(stream.getvalue() + b"Cy 2\nBo {}\n")


@pytest.mark.parametrize(
    "text",
    [
        "ann bo\nbo cy\ncy di\nMary Jo ann\ndi ann\n",
        "Al Lee Bo Lee\nBo Lee Cy Wu\nCy Wu Al Lee\nDi Wu Al Lee\nBo Lee Di Wu\n",
    ],
)
def test_halves_of_names_do_not_become_people_without_a_word(text):
    assert "may hold a space" in load(text).report.doubts[0]


def test_spaced_names_in_a_networkx_list():
    with pytest.raises(PrivNetError, match="hold spaces"):
        load("Ann Lee Bo Kim {}\nBo Kim Cy {}\n")
    assert pairs(sure("Ann Lee\tBo Kim\t{}\n")) == {"Ann Lee-Bo Kim"}
