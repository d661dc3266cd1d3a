"""The recipe for a new method in docs/architecture.md, followed with a tiny one."""

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_core.detection import METHODS
from privnet_tools.cli import main

NETWORK = pn.simulate_network(30, 2, 2)
FLIPPED = pn.flip(NETWORK, np.ones(30), seed=0)
IN_TURN = [0, 1] * 15


def in_turn(flipped, n_communities, rng, progress):
    return np.arange(flipped.network.n_nodes) % n_communities


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(METHODS, "in_turn", in_turn)


@pytest.mark.parametrize("told", [2, None])
def test_detect_runs_it(told):
    found = pn.detect(FLIPPED, told, "in_turn")
    assert (found.method, found.labels.tolist(), found.n_communities) == ("in_turn", IN_TURN, 2)


def test_a_sweep_scores_it_only_when_asked():
    def sweep(**methods):
        scenario = pn.Scenario(network=NETWORK)
        return pn.sweep(scenario, {"high": [1]}, replications=1, workers=1, **methods)

    expected = pn.hamming_error(IN_TURN, NETWORK.groups)
    assert sweep(methods="in_turn").mean_error.tolist() == [pytest.approx(expected)]
    assert set(sweep().method) == {"tucker", "likelihood"}


def test_the_commands_run_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pn.release(NETWORK, np.full(30, 0.9)).save("release.zip")
    assert main(["detect", "release.zip", "-k", "2", "--method", "in_turn", "-o", "found.csv"]) == 0
    assert (pd.read_csv("found.csv").community - 1).tolist() == IN_TURN
    sweep = "sweep --n-nodes 30 --vary high=1 --replications 1 --workers 1 --method in_turn"
    assert main([*sweep.split(), "-o", "sweep.csv"]) == 0
    assert pd.read_csv("sweep.csv").method.tolist() == ["in_turn"]


def test_labels_with_names_are_matched_by_name(monkeypatch):
    backwards = pd.Series(IN_TURN, NETWORK.nodes)[::-1]
    monkeypatch.setitem(METHODS, "named", lambda *given: backwards)
    assert pn.detect(FLIPPED, 2, "named").labels.tolist() == IN_TURN


@pytest.mark.parametrize("labels", [None, [0, 1], [1, 2] * 15, [0.5] * 30, ["a"] * 30])
def test_wrong_labels_are_refused(monkeypatch, labels):
    monkeypatch.setitem(METHODS, "wrong", lambda *given: labels)
    with pytest.raises(pn.PrivNetError, match='"wrong" must give each of the 30 nodes a label'):
        pn.detect(FLIPPED, 2, "wrong")
