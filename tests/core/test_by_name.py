"""Whatever takes a value for each person matches names, in any order."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn

NETWORK = pn.Network.from_tensor([[0, 1, 0], [1, 0, 0], [0, 0, 0]], nodes="cab")
GIVEN = {"a": 0.1, "b": 0.2, "c": 0.9}


def by_name(flipped):
    return dict(zip(flipped.network.nodes, flipped.preferences.tolist(), strict=True))


def in_order(values):
    return dict(zip(NETWORK.nodes, values.tolist(), strict=True))


TAKERS = {
    "flip": lambda given: by_name(pn.flip(NETWORK, given)),
    "FlippedNetwork": lambda given: by_name(pn.FlippedNetwork(NETWORK, given)),
    "release": lambda given: by_name(pn.release(NETWORK, given).flipped),
    "preferences": lambda given: in_order(replace(NETWORK, preferences=given).preferences),
    "attributes": lambda given: in_order(replace(NETWORK, attributes={"x": given}).attributes["x"]),
    "groups": lambda given: in_order(replace(NETWORK, groups=given).groups),
    "from_tensor": lambda given: in_order(
        pn.Network.from_tensor(NETWORK.to_tensor(), nodes="cab", groups=given).groups
    ),
}


@pytest.mark.parametrize("taker", TAKERS)
def test_names_are_matched_and_plain_values_keep_their_position(taker):
    for given in GIVEN, pd.Series(GIVEN), [0.9, 0.1, 0.2], pd.Series([0.9, 0.1, 0.2]):
        assert TAKERS[taker](given) == GIVEN


@pytest.mark.parametrize("taker", TAKERS)
def test_missing_unknown_and_repeated_names_are_refused(taker):
    for given, message in [
        ({"a": 0.1, "c": 0.9}, 'No .* is given for node "b"'),
        (pd.Series(GIVEN | {"d": 0.5}), '"d", which the network does not have'),
        (pd.Series([0.1, 0.2, 0.9, 0.3], index=list("abca")), '"a" has two'),
    ]:
        with pytest.raises(pn.PrivNetError, match=message):
            TAKERS[taker](given)


@pytest.mark.parametrize(
    "given",
    [
        {0: 0.1, 1: 0.2, 2: 0.9},
        {0.0: 0.1, 1.0: 0.2, 2.0: 0.9},
        pd.DataFrame({"id": [0, 1, 2], "f": [0.1, 0.2, 0.9]}).set_index("id")["f"],
    ],
)
def test_numbers_are_names_too(given):
    assert pn.flip(replace(NETWORK, nodes="201"), given).preferences.tolist() == [0.9, 0.1, 0.2]


def test_a_default_index_that_could_be_names_is_warned_of():
    network, given = replace(NETWORK, nodes="201"), pd.Series([0.1, 0.2, 0.9])
    with pytest.warns(pn.PrivNetWarning, match="matched by position"):
        assert pn.flip(network, given).preferences.tolist() == [0.1, 0.2, 0.9]


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_budgets_keep_their_names_as_preferences(kind):
    for convert, power in (pn.capped_preference, 1), (pn.shared_preference, 0.5):
        flipped = pn.flip(NETWORK, convert(kind(GIVEN)))
        assert flipped.preferences == pytest.approx(np.tanh([0.45, 0.05, 0.1]) ** power)


def test_a_labelled_matrix_is_read_by_its_labels():
    f = np.array(list(GIVEN.values()))
    budgets = pd.DataFrame(pn.edge_epsilon(f[:, None], f), list("abc"), list("abc"))
    found = pn.preferences_from_budgets(budgets[list("bca")])
    assert by_name(pn.flip(NETWORK, found)) == pytest.approx(GIVEN)
    matrix = pd.DataFrame(NETWORK.rows(0), list("cab"), list("cab"))
    assert pn.Network.from_tensor(matrix[list("abc")]) == NETWORK
    assert pn.Network.from_tensor(matrix.loc[list("bac")], nodes="cab") == NETWORK


def test_two_series_are_scored_by_name():
    groups = pd.Series({"a": "x", "b": "x", "c": "y", "d": "y"})
    labels = pd.Series({"a": 1, "c": 0, "b": 1, "d": 0})
    assert pn.hamming_error(labels, groups) == pn.hamming_error(dict(labels), groups) == 0
    assert pn.hamming_error(labels.to_numpy(), groups) == 0.5
    with pytest.raises(pn.PrivNetError, match='No label is given for node "d"'):
        pn.hamming_error(labels[:3], groups)
    with pytest.raises(pn.PrivNetError, match='"a" has two groups'):
        pn.hamming_error(labels, pd.concat([groups, groups[:1]]))


def test_a_release_is_scored_against_its_network_by_name():
    network = pn.sample_network("aucs")
    flipped = pn.read_release(io.BytesIO(pn.release(network, epsilon=30).to_bytes()))
    found = pn.detect(flipped, 8)
    group_of = dict(zip(network.nodes, network.groups, strict=True))
    right = pn.hamming_error(found.labels, [group_of[node] for node in found.nodes])
    assert pn.hamming_error(found, network) == right < 0.3
    assert pn.hamming_error(found.to_frame(), network) == right
    assert pn.hamming_error(found.labels, network.groups) > 0.5
    with pytest.raises(pn.PrivNetError, match="No node has a known group"):
        pn.hamming_error(found, flipped)
    with pytest.raises(pn.PrivNetError, match="which the network does not have"):
        pn.hamming_error(found, pn.sample_network("karate"))
