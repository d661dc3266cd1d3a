import math

import numpy as np
import pytest

from privnet_core import PrivNetError, edge_epsilon
from privnet_tools.formats import Source
from tests.helpers.reading import by_node, load, sure, ties

EDGES = "source,target\n1,2\n2,3\n"


def with_nodes(table, read=sure, **options):
    return read({"ties.csv": EDGES, "who.csv": table}, **options)


def test_isolates_labels_groups_and_attributes():
    table = "Id,Label,Class,age\n3,Cy,b,30\n1,Ann,a,20\n2,Bo,,25\n9,Di,b,40\n"
    network = with_nodes(table)
    assert ties(network) == {"ties": {"Ann-Bo", "Bo-Cy"}}
    assert by_node(network, network.groups) == {"Cy": "b", "Ann": "a", "Bo": None, "Di": "b"}
    assert network.attributes["age"].tolist() == ["30", "20", "25", "40"]
    assert network.node_list_leaks == ()
    assert with_nodes(table, groups="AGE").groups.tolist() == ["30", "20", "25", "40"]
    assert with_nodes(table, groups=False).groups is None
    assert with_nodes(table, keep_ids=True).nodes == ("3", "1", "2", "9")
    with pytest.raises(PrivNetError, match=r'"sex".*"Class", "age"'):
        with_nodes(table, groups="sex")


def test_shared_labels_do_not_merge_people():
    assert with_nodes("id,name\n1,Kim\n2,Kim\n3,Lee\n").nodes == ("Kim (1)", "Kim (2)", "Lee")


def test_the_key_is_the_column_that_the_edges_use():
    network = sure({"e.csv": "from,to\nAnn,Bo\n", "n.csv": "id,name,group\n1,Ann,x\n2,Bo,y\n"})
    assert by_node(network, network.groups) == {"Ann": "x", "Bo": "y"}


def test_a_second_table_may_use_the_labels():
    files = {"p.csv": "node,preference\nCy,0.3\nAnn,0.1\n", "e.csv": EDGES}
    network = sure(files | {"n.csv": "id,label\n1,Ann\n2,Bo\n3,Cy\n"})
    np.testing.assert_array_equal(network.preferences, [0.1, np.nan, 0.3])


def test_a_table_without_ids_is_matched_by_row_aloud():
    loaded = with_nodes("name,group\nAnn,x\nBo,x\nCy,y\n", load)
    assert ties(loaded.network) == {"ties": {"Ann-Bo", "Bo-Cy"}}
    assert "first row to node 1" in loaded.report.doubts[0]


def test_a_table_without_a_header():
    files = {"email.txt": "1 2\n2 3\n3 4\n1 3\n", "email-labels.txt": "1 1\n2 1\n3 2\n4 2\n"}
    assert sure(files, groups="column 2").groups.tolist() == ["1", "1", "2", "2"]
    told = sure(files["email.txt"], node_table=Source("x", files["email-labels.txt"].encode()))
    assert told.layers == ("net",) and list(told.attributes) == ["column 2"]


def test_small_layers_are_not_taken_for_node_tables():
    files = {"one.txt": "a b\nb c\na c\nc d\n", "two.txt": "a d\nb d\n"}
    assert load(files).network.edge_counts == (4, 2)


def test_epsilon_is_a_cap_whatever_others_choose():
    first, second, third = with_nodes("id,epsilon\n1,0.5\n2,40\n3,\n").preferences
    assert first == pytest.approx(math.tanh(0.25)) and edge_epsilon(first, 1) <= 0.5
    assert second < 1 and math.isnan(third)


def test_a_pair_budget_marks_a_node_table_and_stays_an_attribute():
    network = with_nodes("node,pair_epsilon\n1,2\n2,3\n3,1\n")
    assert network.attributes["pair_epsilon"].tolist() == ["2", "3", "1"]
    assert network.preferences is None


def test_a_preference_never_rounds_up_to_fully_open():
    assert with_nodes("id,preference\n1,0.99999999999999999999\n2,1\n3,0\n").preferences[0] < 1


def test_nodes_known_only_from_edges_are_a_leak():
    assert "not from a roster" in sure(EDGES).node_list_leaks[0]
    partly = with_nodes("id,group\n1,x\n2,y\n", load)
    assert partly.network.node_list_leaks[0].startswith("1 of them")
    assert '"3"' in partly.report.doubts[0]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            "id,preference\n1,0\n\n2,1.3\n",
            'who.csv, line 4: preference 1.3 for "2" is outside.*epsilon',
        ),
        ("id,preference\n1,high\n", 'line 2: preference high for "1" is not a number'),
        ("id,preference\n1,yes\n", "is not a number"),
        ("id,epsilon\n1,-2\n", 'epsilon -2 for "1" is negative'),
        ("id,preference,epsilon\n1,1,1\n", "Keep one"),
        ("id,preference\n1,0.5\n1,0.5\n", r'line 3: "1" already has a row \(who.csv, line 2\)'),
        ("id,group\n1,x\n1,y\n", "already has a row"),
        ("id,group\np,x\nq,y\n", "no column holds the names"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(PrivNetError, match=message):
        with_nodes(table)
