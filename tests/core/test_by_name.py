"""Whatever takes a value for each person matches names, in any order."""

import copy
import io
import itertools
import pickle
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
    for given in GIVEN, pd.Series(GIVEN), [0.9, 0.1, 0.2]:
        assert TAKERS[taker](given) == GIVEN


@pytest.mark.parametrize("taker", TAKERS)
def test_missing_unknown_and_repeated_names_are_refused(taker):
    for given, message in [
        ({"a": 0.1, "c": 0.9}, 'No .* is given for "b"'),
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


@pytest.mark.parametrize("taker", sorted(TAKERS.keys() - {"release"}))
def test_a_bare_column_follows_the_networks_order(taker):
    assert TAKERS[taker](pd.Series([0.9, 0.1, 0.2])) == GIVEN


@pytest.mark.parametrize("nodes", ["cab", "012", "201"])
def test_a_release_refuses_a_column_that_does_not_say_who_is_who(nodes):
    network, column = replace(NETWORK, nodes=nodes), pd.Series([0.9, 0.1, 0.2])
    for given in column, column.sort_values(), column[:2], pn.capped_preference(column):
        with pytest.raises(pn.PrivNetError, match="does not say who is who"):
            pn.release(network, given, default=0.5)
    assert pn.release(network, pd.Series([0.4] * 3)).flipped.preferences.tolist() == [0.4] * 3


def test_a_default_index_that_could_be_names_is_an_error():
    network, given = replace(NETWORK, nodes="201"), pd.Series([0.1, 0.2, 0.9])
    for read in (
        lambda: pn.flip(network, given),
        lambda: replace(network, groups=given),
        lambda: pn.hamming_error(given, replace(network, groups=[0, 0, 1])),
    ):
        with pytest.raises(pn.PrivNetError, match="can be read in two ways"):
            read()
    assert pn.flip(network, pd.Series([0.5] * 3)).preferences.tolist() == [0.5] * 3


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
    with pytest.raises(pn.PrivNetError, match='No label is given for "d"'):
        pn.hamming_error(labels[:3], groups)
    with pytest.raises(pn.PrivNetError, match='"a" has two groups'):
        pn.hamming_error(labels, pd.concat([groups, groups[:1]]))


def test_every_mix_of_results_networks_and_arrays_is_scored_by_name():
    network = pn.simulate_network(60, 8, 3)
    network = replace(network, attributes={"team": network.groups})
    flipped = pn.read_release(io.BytesIO(pn.release(network, epsilon=30).to_bytes()))
    found, unreleased = pn.detect(flipped), pn.detect(pn.flip(network, [1] * 60))
    assert pn.hamming_error(list(found.labels), list(network.groups)) > 0.3  # the orders differ
    stored = pickle.loads(pickle.dumps(found))
    results = found, found.labels, found.labels + 1, found.levels[3], found.to_frame(), stored
    results += found.probabilities.argmax(1), np.argmax(found.probabilities, axis=1)
    results += found.labels.astype(str), found.labels.copy(), copy.deepcopy(found.labels)
    truths = network, network.groups, network.attributes["team"], unreleased, unreleased.labels
    assert {pn.hamming_error(result, truth) for result in results for truth in truths} == {0}
    reordered = found.labels[[found.nodes.index(node) for node in network.nodes]]
    assert pn.hamming_error(reordered, network.groups) == 0
    with pytest.raises(pn.PrivNetError, match="No node has a known group"):
        pn.hamming_error(found, flipped)
    with pytest.raises(pn.PrivNetError, match="which the network does not have"):
        pn.hamming_error(found, pn.simulate_network(59))


def test_under_pseudonyms_scoring_needs_the_key():
    network = pn.simulate_network(60, 8, 3)
    drawn = pn.release(network, epsilon=30, pseudonyms=True)
    found = pn.detect(drawn.flipped, 3)
    for result, truth in itertools.product((found, found.labels), (network, network.groups)):
        with pytest.raises(pn.PrivNetError, match="pseudonyms"):
            pn.hamming_error(result, truth)
    named = dict(zip(map(drawn.key.get, found.nodes), found.labels, strict=True))
    assert pn.hamming_error(named, network.groups) == 0
