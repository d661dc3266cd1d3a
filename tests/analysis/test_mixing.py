import networkx as nx
import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.analysis import read_attributes
from privnet_tools.formats import Source

KARATE = pn.sample_network("karate")
EXACT = pn.FlippedNetwork(KARATE, np.ones(34))


def test_the_table_is_that_of_networkx():
    colours = {name: "rgb"[position % 3] for position, name in enumerate(KARATE.nodes)}
    graph = nx.relabel_nodes(nx.from_numpy_array(KARATE.rows(0)), dict(enumerate(KARATE.nodes)))
    nx.set_node_attributes(graph, colours, "colour")
    ends = nx.attribute_mixing_dict(graph, "colour")
    mixing = pn.estimate_mixing(EXACT, pd.Series(colours).sample(frac=1, random_state=0))
    for row in mixing.to_frame().itertuples():
        assert row.links * (2 if row.group == row.other else 1) == ends[row.group][row.other]
    assert mixing.within_share == pytest.approx(sum(ends[c][c] for c in "rgb") / 156)
    assert mixing.chance_share == pytest.approx((66 + 55 + 55) / 561)
    assert mixing.covers == "everyone" and not mixing.within_share_standard_error.any()


def test_a_release_in_another_order_is_matched_by_name():
    order = np.arange(34)[::-1]
    turned = pn.Network.from_tensor(KARATE.rows(0)[order][:, order], nodes=KARATE.nodes[::-1])
    mixing = pn.estimate_mixing(pn.FlippedNetwork(turned, np.ones(34)), KARATE.groups)
    assert mixing.within_share == pytest.approx(67 / 78)


def test_people_without_a_value_are_not_covered_even_if_fully_private():
    flipped = pn.flip(KARATE, [0] + [1] * 33, seed=0)
    mixing = pn.estimate_mixing(
        flipped, dict(zip(KARATE.nodes[1:], KARATE.groups[1:], strict=True))
    )
    assert (mixing.covers, mixing.left_out) == ("33 of 34 people", KARATE.nodes[:1])
    assert mixing.to_frame().links.sum() == 78 - 16


@pytest.mark.parametrize(
    ("attribute", "message"),
    [
        ({"Nobody": "F"}, "Nobody"),
        ("gender", "Give it by name"),
        (["F", "M"], "each of the 34"),
        (["F"] * 34, "1 different values"),
    ],
)
def test_an_unusable_attribute_is_a_clear_error(attribute, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.estimate_mixing(EXACT, attribute)


def attributes(text):
    columns = read_attributes(Source("mine.csv", text.encode()), ("Ana", "Bo", "Cy", "Di"))
    return {title: values.tolist() for title, values in columns.items()}


def test_a_recipients_table_is_matched_by_name_as_it_was_typed():
    typed = "gender;name\nF;cy\n\nm;Zed\nf;ANA\nM;Bo\n;Di\nM;Bo\n"
    assert attributes(typed) == {"gender": ["F", "M", "F", None]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,gender\nEve,F\nFay,F\n", "no column with the names"),
        ("name,friend,gender\nAna,Bo,F\nBo,Ana,M\n", '"name" and "friend" could both'),
        ("name,gender\nAna,F\nBo,M\nAna,M\n", 'two different rows for "Ana"'),
    ],
)
def test_a_table_that_cannot_be_matched_is_refused(text, message):
    with pytest.raises(pn.PrivNetError, match=message):
        attributes(text)


def test_a_wider_roster_is_matched_by_name_and_a_column_without_names_is_refused():
    named = pn.Network([f"P{node}" for node in KARATE.nodes], KARATE.layers, KARATE.bits)
    flipped = pn.FlippedNetwork(named, np.ones(34))
    roster = pd.DataFrame({"name": [*named.nodes, "Eve"], "club": [*KARATE.groups, "none"]})[::-1]
    mixing = pn.estimate_mixing(flipped, roster.set_index("name").club)
    assert (mixing.covers, mixing.within_share[0]) == ("everyone", pytest.approx(67 / 78))
    with pytest.raises(pn.PrivNetError, match="Give it by name"):
        pn.estimate_mixing(flipped, roster.club[1:].reset_index(drop=True))
