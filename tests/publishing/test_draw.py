import inspect
import io
import json
import os
import random
import zipfile
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.publishing import Subject
from tests.helpers.flip_rates import assert_flip_rates

NAMES = [f"person {number}" for number in range(150)]
LAYERS = ["work", "lunch", "advice"]
CHOICES = dict(zip(NAMES, np.linspace(0, 0.9, 150).tolist(), strict=True))


def shuffled(tensor, seed, **extras):
    """The network with these edges between NAMES, listed in another order."""
    rng = np.random.default_rng(seed)
    nodes, layers = rng.permutation(len(NAMES)), rng.permutation(len(LAYERS))
    network = pn.Network.from_tensor(
        tensor[np.ix_(nodes, nodes, layers)],
        nodes=np.array(NAMES)[nodes],
        layers=np.array(LAYERS)[layers],
    )
    return replace(network, **extras)


def edges_by_name(network, rename=str):
    return {
        (layer, frozenset(rename(network.nodes[end]) for end in edge))
        for position, layer in enumerate(network.layers)
        for edge in network.edges(position)
    }


TENSOR = pn.simulate_network(150, 3).to_tensor()
NETWORK = shuffled(TENSOR, 0)


@pytest.mark.parametrize("pseudonyms", [False, True])
def test_flip_rates_in_the_file_follow_the_formula(pseudonyms):
    def mechanism(network, preferences):
        drawn = pn.release(network, preferences, allow_exact=True, pseudonyms=pseudonyms)
        flipped = pn.read_release(io.BytesIO(drawn.to_bytes())).network
        return (
            replace(flipped, nodes=[drawn.key[p] for p in flipped.nodes]) if pseudonyms else flipped
        )

    assert_flip_rates(mechanism)


def test_layers_and_draws_are_flipped_independently():
    empty = pn.Network.from_tensor(np.zeros((200, 200, 2)))
    draws = []
    for _ in range(2):
        random.seed(0)
        np.random.seed(0)  # noqa: NPY002
        draws.append(pn.release(empty, epsilon=0).flipped.network.to_tensor())
    flips = np.concatenate(draws, axis=2)[np.triu_indices(200, 1)]
    assert np.abs(np.corrcoef(flips.T) - np.eye(4)).max() < 7 / np.sqrt(len(flips))


def test_every_flip_comes_from_the_operating_system(monkeypatch):
    assert "seed" not in inspect.signature(pn.release).parameters
    monkeypatch.setattr(os, "urandom", lambda size: b"\xff" * size)  # above every threshold
    assert edges_by_name(pn.release(NETWORK, epsilon=0).flipped.network) == edges_by_name(NETWORK)
    monkeypatch.setattr(os, "urandom", bytes)  # below every one, however large the budget
    flipped = pn.release(NETWORK, epsilon=1e6).flipped.network
    assert not edges_by_name(flipped) & edges_by_name(NETWORK)
    assert sum(flipped.edge_counts) + sum(NETWORK.edge_counts) == 3 * 150 * 149 // 2


def test_files_of_two_networks_differ_only_in_flipped_bits_and_checksums():
    secret = np.array(["secret"] * 150)
    sparse = pn.simulate_network(150, 3, sparsity=0.01).to_tensor()
    other = shuffled(sparse, 1, groups=secret, attributes={"diagnosis": secret})

    def without_bits(network):
        content = pn.release(network, CHOICES).to_bytes()
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            bits, digest = archive.read("layers.bin"), archive.read("SHA256SUMS").split()[2]
            crcs = [archive.getinfo(name).CRC for name in ("layers.bin", "SHA256SUMS")]
        for part in bits, digest, *(crc.to_bytes(4, "little") for crc in crcs):
            content = content.replace(part, b"?" * len(part))
        return content

    assert without_bits(NETWORK) == without_bits(other)


@pytest.mark.parametrize(
    "given", [CHOICES, pd.Series(CHOICES), [CHOICES[node] for node in NETWORK.nodes]]
)
def test_preferences_follow_their_nodes_through_sorting(given):
    with zipfile.ZipFile(io.BytesIO(pn.release(NETWORK, given).to_bytes())) as archive:
        manifest = json.loads(archive.read("manifest.json"))
    assert (manifest["nodes"], manifest["layers"]) == (sorted(NAMES), sorted(LAYERS))
    assert manifest["preferences"] == [CHOICES[node] for node in sorted(NAMES)]


def test_pseudonyms_are_random_and_hide_names_and_their_order():
    drawn, again = (pn.release(NETWORK, CHOICES, pseudonyms=True) for _ in range(2))
    nodes = drawn.flipped.network.nodes
    assert list(nodes) == sorted(nodes) == list(drawn.key)
    assert sorted(drawn.key.values()) == sorted(NAMES) != list(drawn.key.values())
    assert drawn.key != again.key
    assert drawn.flipped.preferences.tolist() == [CHOICES[drawn.key[node]] for node in nodes]
    assert b"person 1" not in drawn.to_bytes()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({name: 0.5 for name in NAMES if name != "person 7"}, 'No preference.*"person 7"'),
        (CHOICES | {"person 7": np.nan}, 'No preference.*"person 7"'),
        (CHOICES | {"stranger": 0.5}, '"stranger", which the network does not have'),
        (CHOICES | {"person 7": 1.3}, '"person 7" is 1.3'),
        (CHOICES | {"person 7": True}, '"person 7" is True'),
        (pd.Series([0.1, 0.2], index=["person 7"] * 2), '"person 7" has two'),
        ([0.5] * 3, "150 nodes"),
        (None, "No preference is given"),
    ],
)
def test_a_bad_preference_is_named(given, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.release(NETWORK, given)


def test_a_default_fills_only_the_gaps():
    flipped = pn.release(NETWORK, {"person 0": 0.9}, default=0.2).flipped
    assert flipped.preferences.tolist() == [0.9] + [0.2] * 149


def test_exact_pairs_are_counted_and_need_consent():
    given = CHOICES | dict.fromkeys(NAMES[:4], 1)
    with pytest.raises(pn.PrivNetError, match="exact: The links of 6 pairs"):
        pn.release(NETWORK, given)
    assert pn.release(NETWORK, given, allow_exact=True).guarantee.exact_pairs == 6


def test_the_publisher_alone_hears_how_the_node_list_leaks():
    network = replace(NETWORK, node_list_leaks=("cut by degree",))
    assert "cut by degree" in str(pn.preview_release(network, epsilon=1))
    drawn = pn.release(network, epsilon=1, accept=["node-list"])
    assert b"cut by degree" not in drawn.to_bytes()


def test_the_same_people_are_recognised_however_they_are_listed():
    reordered = shuffled(TENSOR, 5, groups=np.arange(150))
    renamed = pn.Network.from_tensor(TENSOR)
    trimmed = pn.Network.from_tensor(TENSOR[:99, :99, 0], nodes=NAMES[:99])
    subject = Subject.of(NETWORK)
    assert all(subject.overlaps(Subject.of(same)) for same in (reordered, renamed, trimmed))
    assert not subject.overlaps(Subject.of(pn.simulate_network(150, 3, seed=1)))


def test_a_release_is_scored_by_name_or_not_at_all():
    network = pn.simulate_network(120, 8, 2, degree_spread=0)
    found = pn.detect(pn.release(network, epsilon=8).flipped, 2)
    for labels in found, found.labels, found.to_frame():
        assert pn.hamming_error(labels, network.groups) == pn.hamming_error(labels, network) == 0
    with pytest.raises(pn.PrivNetError, match="who is who"):
        pn.hamming_error(found.to_frame()["community"], network.groups)
    hidden = pn.detect(pn.release(network, epsilon=8, pseudonyms=True).flipped, 2)
    with pytest.raises(pn.PrivNetError, match="pseudonyms"):
        pn.hamming_error(hidden.labels, network.groups)
