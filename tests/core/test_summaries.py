from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import privnet_core as pn

HOSTILE = "<b>a&\nb"


@pytest.fixture(scope="module")
def network():
    club = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    layers = [HOSTILE, "x" * 500, "third", "fourth"]
    groups = ["in", "out"] * 16 + [None, np.nan]
    return pn.Network.from_tensor(np.dstack([club] * 4), layers=layers, groups=groups)


def cells(result):
    """Parsing fails on a name that was not escaped."""
    return {row[0].text: row[1].text for row in ElementTree.XML(result._repr_html_()).iter("tr")}


def test_a_network_gives_its_counts_and_keeps_names_as_text(network):
    assert cells(network) == {
        "people": "34",
        "layers": f"4 ({HOSTILE}, {'x' * 11}…, third, …)",
        "edges": str(4 * nx.karate_club_graph().number_of_edges()),
        "known groups": "2",
    }


def test_a_flipped_network_gives_its_preferences_and_nothing_of_the_original(network):
    shown = cells(pn.flip(network, np.linspace(0.25, 1, 34), seed=0))
    assert shown["preferences"] == "0.25 to 1"
    assert "known groups" not in shown


@pytest.mark.parametrize(
    "make",
    [
        lambda network: network,
        lambda network: pn.flip(network, [0.9] * 34, seed=0),
        lambda network: pn.release(network, epsilon=2),
        lambda network: pn.detect(pn.flip(network, [0.9] * 34, seed=0), method="likelihood"),
        lambda network: pn.estimate_communities(pn.flip(network, [0.9] * 34, seed=0)),
    ],
)
def test_a_result_prints_on_one_short_line(network, make):
    result = make(network)
    assert len(repr(result).splitlines()) == 1
    assert len(repr(result)) < 200
    assert cells(result)
