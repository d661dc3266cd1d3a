"""The budget of a pair, with the layers apart and merged."""

import io
import json
import math
import os
import zipfile
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.publishing.ledger import total_pair_budget
from privnet_tools.risk.audit import Audit

NEARLY_SURE = 1 - 1e-9  # the secure draw has no seed
BUDGET = 1.5
PATTERNS = [(0, 0, 0), (0, 1, 0), (1, 0, 1), (1, 1, 1)]  # one pair's edges in three layers


def published_copies(pattern, at_least):
    """What is published of 179,700 pairs that all have this pattern: a row a pair."""
    network = pn.Network.from_tensor(np.broadcast_to(pattern, (600, 600, 3)))
    if at_least:
        network = pn.merge_layers(network, at_least)
    drawn = pn.release(network, pair_epsilon=BUDGET)
    return drawn.flipped.network.to_tensor()[np.triu_indices(600, 1)]


def measured(first, second):
    """An interval for the largest log-ratio of the chances of "an edge in every layer"."""
    shown, other = (int(copies.all(axis=1).sum()) for copies in (first, second))
    return Audit(len(first), len(first) - shown, other).interval(NEARLY_SURE)


@pytest.mark.parametrize("at_least", [1, 2])
def test_merged_any_change_to_a_pair_costs_the_budget_or_nothing(at_least):
    copies = {pattern: published_copies(pattern, at_least) for pattern in PATTERNS}
    for a, b in combinations(PATTERNS, 2):  # neighbours by one edge, by two and by all three
        cost = BUDGET * ((sum(a) >= at_least) != (sum(b) >= at_least))
        low, high = measured(copies[a], copies[b])
        assert low <= cost <= high < low + 0.2


def test_apart_each_edge_costs_its_share():
    everywhere = published_copies((1, 1, 1), None)
    for pattern in PATTERNS:
        low, high = measured(everywhere, published_copies(pattern, None))
        assert low <= BUDGET * pattern.count(0) / 3 <= high < low + 0.2


@pytest.mark.parametrize("n_layers", [1, 3, 7, 12])
@pytest.mark.parametrize("budget", ["0", "0.001", "1", "2.7", "8", "40"])
def test_neither_the_budget_nor_its_statement_passes_what_was_asked(n_layers, budget):
    drawn = pn.release(pn.simulate_network(4, n_layers, 1), pair_epsilon=float(budget))
    product = Decimal(drawn.flipped.preferences[0]) ** 2
    spent = n_layers * ((1 + product) / (1 - product)).ln()
    assert spent <= drawn.guarantee.across_layers <= Decimal(budget)
    if float(budget) < 20:  # past that, a float's last digit counts
        assert spent == pytest.approx(Decimal(budget))


def test_the_file_holds_nothing_of_the_separate_layers(monkeypatch):
    tensor = pn.simulate_network(40, 3).to_tensor()
    three = pn.Network.from_tensor(tensor, layers=["therapy", "debt", "affair"])
    two = pn.Network.from_tensor(np.dstack([tensor.any(axis=2)] * 2))
    monkeypatch.setattr(os, "urandom", bytes)  # the same flips for both
    files = [
        pn.release(pn.merge_layers(network, at_least), pair_epsilon=2).to_bytes()
        for network, at_least in ((three, 1), (two, 2))
    ]
    assert files[0] == files[1]
    with zipfile.ZipFile(io.BytesIO(files[0])) as archive:
        manifest, readme = json.loads(archive.read("manifest.json")), archive.read("README.txt")
    assert list(manifest) == ["format", "version", "mechanism", "nodes", "layers", "preferences"]
    assert (manifest["version"], manifest["layers"]) == (1, ["merged"])
    words = " ".join(readme.decode().split())
    assert "merged before flipping, has a budget of at most 2." in words
    assert "in one layer has a privacy budget (epsilon) of at most 2." in words
    assert "estimate_statistics" in words and "estimate_mixing" in words


def test_the_total_adds_merged_and_unmerged_draws():
    network = pn.simulate_network(10, 3)
    spent = [
        pn.release(network, pair_epsilon=1).guarantee,  # a third an edge
        pn.release(network, pair_epsilon=2).guarantee,
        pn.release(pn.merge_layers(network), pair_epsilon=3).guarantee,  # all of it an edge
        pn.release(network, epsilon=0.5).guarantee,
    ]
    assert total_pair_budget(spent) == Decimal("7.5")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"epsilon": 1, "pair_epsilon": 2}, "epsilon and pair_epsilon contradict"),
        ({"pair_epsilon": -1}, "pair_epsilon is -1"),
        ({"pair_epsilon": math.inf}, "published exactly"),
    ],
)
def test_contradictions_are_refused(arguments, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.release(pn.simulate_network(4, 2, 1), **arguments)


def test_a_release_prints_as_one_line_without_its_key():
    network = pn.Network.from_tensor(
        np.ones((2, 2, 2)), nodes=["Ada", "Bo"], layers=["<b>", "x\ny"]
    )
    drawn = pn.release(network, pair_epsilon=3, pseudonyms=True)
    assert "\n" not in repr(drawn)
    assert "1.5 a link and 3 a pair" in repr(drawn)
    assert "&lt;b&gt;" in drawn._repr_html_()
    assert "Ada" not in repr(drawn) + drawn._repr_html_()
