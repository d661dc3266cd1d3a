"""A table of preferences as people really fill it in."""

import pytest

import privnet_core as pn
from privnet_tools.formats import Source
from privnet_tools.publishing import with_preference_table

EDGES = Source("edges.csv", b"source,target\n001,002\n002,003\n003,001\n003,010\n")
PEOPLE = Source("people.csv", b"id,name\n003,Cy\n001,Ada\n010,Di\n002,Bo\n")
RIGHT = [0.3, 0.05, 1, 0.125]  # Ada, Bo, Cy and Di
TABLES = {
    "by name": "name,preference|Di,0.125|Ada,0.3|Bo,0.05|Cy,1",
    "by id": "id,preference|010,0.125|001,0.3|002,0.05|003,1",
    "by both": "id,name,preference|010,Di,0.125|001,Ada,0.3|002,Bo,0.05|003,Cy,1",
    "lost zeros": "node,preference|10,0.125|1,0.3|2,0.05|3,1",
    "saved as floats": "node,preference|10.0,0.125|1.0,0.3|2.0,0.05|3.0,1",
    "percentages": "id;preference|010;12,5%|001;30%|002;5 %|003;100%",
    "unused columns": "id,eps,preference,pair_eps,|010,,.125,,|001,,.3,,|002,,.05,,|003,,1,,",
}


def table(text):
    return Source("prefs.csv", text.replace("|", "\n").encode() + b"\n")


def read_preferences(file, network):
    return with_preference_table(network, file).own_preferences


def by_name(network, values):
    return [value for _, value in sorted(zip(network.nodes, values, strict=True))]


@pytest.mark.parametrize("case", TABLES)
@pytest.mark.parametrize("keep_ids", [False, True])
def test_each_person_gets_their_own_value_even_when_others_were_cut(case, keep_ids):
    network = pn.read_network(EDGES, PEOPLE, keep_ids=keep_ids)
    cut = pn.read_network(EDGES, PEOPLE, keep_ids=keep_ids, min_degree=2)
    for part in network, cut, pn.prepare(network, min_degree=2), pn.merge_layers(cut):
        values = read_preferences(table(TABLES[case]), part)
        assert by_name(part, values) == RIGHT[: part.n_nodes]


@pytest.mark.parametrize("case", [case for case in TABLES if case != "by name"])
def test_the_same_table_serves_as_a_node_table(case):
    network = pn.read_network(EDGES, table(TABLES[case]))
    assert by_name(network, network.own_preferences) == RIGHT


def test_a_pair_epsilon_column_counts_as_preferences():
    given = table("id,preference,pair_epsilon|001,,1|002,,2|003,,|010,,3")
    for network in (
        pn.read_network(EDGES, given),
        with_preference_table(pn.read_network(EDGES), given),
    ):
        f = pn.preview_release(network, default=0).preferences
        assert pn.edge_epsilon(f, 1) == pytest.approx([1, 2, 0, 3])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,preference|Ada,5|Bo,30|Cy,1|Di,1", "add the sign, as in 30%"),
        ("name,preference|Ada,5|Bo,3|Cy,1|Di,1", "to 1 (fully open)."),
        ("name,preference|Ada,130%|Bo,3%|Cy,1%|Di,1%", "130% for"),
        ("name,preference|Ada,30%|Bo,3%|Cy,1|Di,1%", "Write 1%"),
        ("name,preference|Adaa,1|Bo,1|Cy,1|Di,1", 'there is a "Ada"'),
        ("name,preference|Xe,1|Yo,1|Zu,1|Di,1", "is for this network"),
        ("id,name,preference|001,Bo,1|002,Ada,1|003,Cy,1|010,Di,1", 'but "name" says "Bo"'),
        ("node,preference|Ada,1|Bo,1|Cy,1|Di,1|001,0", '"Ada" already has a preference'),
    ],
)
def test_a_refusal_gives_no_harmful_advice(text, said):
    with pytest.raises(pn.PrivNetError) as refusal:
        read_preferences(table(text), pn.read_network(EDGES, PEOPLE))
    assert said in str(refusal.value)
    assert "epsilon" not in str(refusal.value)
    assert "node table" not in str(refusal.value)


def test_an_id_that_could_be_two_people_is_never_guessed():
    network = pn.Network.from_tensor([[0, 1], [1, 0]], nodes=["01", "001"])
    with pytest.raises(pn.PrivNetError, match='"1" could stand for "01", "001"'):
        read_preferences(table("node,preference|1,0.5"), network)
    swapped = pn.read_network(table("source,target|1,2"), Source("n.csv", b"id,label\n1,2\n2,1\n"))
    with pytest.raises(pn.PrivNetError, match="name of one person and the id of another"):
        read_preferences(table("id,preference|1,0.5|2,0.9"), swapped)
