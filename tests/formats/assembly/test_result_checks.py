from itertools import combinations

import networkx as nx
import pytest

import privnet_core as pn
from tests.helpers.reading import load, sure

RING = [(f"p{i}", f"p{(i + 1) % 20}") for i in range(20)]


def rows(pairs, header="from,to"):
    return "\n".join([header, *(",".join(map(str, pair)) for pair in pairs)])


@pytest.mark.parametrize(
    ("files", "what", "remedy"),
    [
        (rows(combinations("abcde", 2)), "everyone is linked to everyone", "`threshold=`"),
        ("from,to,layer,weight\na,b,work,1\na,b,home,0\n", '"home" has no ties', "`layers=`"),
        (rows([*RING[:3], *zip("abcd", "abcd", strict=True)]), "4 of 7 rows", "`source=[...]`"),
        (
            rows([*RING, *((a, "skipped") for a, _ in RING)]),
            '"skipped" is linked to 20',
            "`missing=`",
        ),
        (
            rows([(*p, i) for i, p in enumerate(RING)], "from,to,layer"),
            "20 of the 20",
            "`layer=False`",
        ),
        ({"e.csv": rows(RING), "nodes.csv": "id\np1\nq2\nq3\n"}, "only 1 of 20 people", "`node=`"),
    ],
)
def test_an_unbelievable_network_is_one_doubt_with_its_remedy(files, what, remedy):
    (doubt,) = load(files).report.doubts
    assert what in doubt and remedy in doubt


def test_the_remedies_end_the_doubts():
    sure("from,to,layer,weight\na,b,work,1\na,b,home,0\n", layers=["work"])
    assert sure(rows([*RING, *((a, "skipped") for a, _ in RING)]), missing="skipped").n_nodes == 20


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.les_miserables_graph(),
        nx.florentine_families_graph(),
        nx.gnp_random_graph(25, 0.8, seed=0),
    ],
)
def test_real_and_dense_networks_raise_no_alarm(graph):
    assert sure(rows(graph.edges)).edge_counts == (graph.number_of_edges(),)


def test_a_small_clique_may_be_a_layer():
    team = [(*pair, "team") for pair in combinations([a for a, _ in RING[:6]], 2)]
    assert sure(rows([*team, *((*p, "ring") for p in RING)], "from,to,layer")).n_layers == 2


@pytest.mark.filterwarnings("error")
def test_a_graph_in_memory_is_not_judged():
    assert pn.from_networkx(nx.complete_graph(6)).edge_counts == (15,)


def test_the_busiest_of_several_busy_people_is_no_alarm():
    busy = [(hub, a) for hub, n in [("x", 20), ("y", 17)] for a, _ in RING[:n]]
    assert sure(rows([*RING, *busy])).n_nodes == 22


@pytest.mark.parametrize("lines", [nx.generate_gml, nx.generate_pajek])
def test_a_remedy_works_for_a_graph_file_too(lines):
    text = "\n".join(lines(nx.Graph([*RING, *((a, "skipped") for a, _ in RING)])))
    assert "`missing=`" in load(text).report.doubts[0]
    assert sure(text, missing="skipped").edge_counts == (20,)
