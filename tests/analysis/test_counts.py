import networkx as nx
import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.analysis import counts as statistics

COUNTS = ("edges", "two_stars", "triangles", "degrees")


def networkx_counts(network, kept=slice(None)):
    layers = network.to_tensor()[kept][:, kept].transpose(2, 0, 1)
    graphs = [nx.from_numpy_array(layer) for layer in layers]
    degrees = np.array([[degree for _, degree in graph.degree] for graph in graphs]).T
    return {
        "edges": np.array([graph.number_of_edges() for graph in graphs]),
        "two_stars": (degrees * (degrees - 1) // 2).sum(axis=0),
        "triangles": np.array([sum(nx.triangles(graph).values()) // 3 for graph in graphs]),
        "degrees": degrees,
    }


def test_without_flips_the_counts_are_exact_across_panels():
    network = pn.simulate_network(1100, 2, sparsity=0.05)
    found = pn.estimate_statistics(pn.flip(network, np.ones(1100), seed=0))
    for name, expected in networkx_counts(network).items():
        assert np.array_equal(getattr(found, name), expected), name
    assert not found.edges_standard_error.any()
    assert not found.degrees_standard_error.any()
    assert found.left_out == ()


@pytest.mark.parametrize("true", [[1, 1, 0, 1, 1, 0, 1, 1, 0, 0], [0] * 10])
def test_mean_and_spread_over_every_possible_flip(monkeypatch, true):
    monkeypatch.setattr(statistics, "_PANEL_ROWS", 2)
    f = np.array([0.3, 0.9, 0.55, 1.0, 0.7])
    i, j = np.triu_indices(5, 1)
    outcomes = (np.arange(1024)[:, None] >> np.arange(10)) & 1
    flip = (1 - f[i] * f[j]) / 2
    chances = np.where(outcomes != true, flip, 1 - flip).prod(axis=1)

    def as_layers(entries):
        tensor = np.zeros((5, 5, len(entries)))
        tensor[i, j] = tensor[j, i] = entries.T
        return pn.Network.from_tensor(tensor)

    halves = [
        pn.estimate_statistics(pn.FlippedNetwork(as_layers(half), f))
        for half in np.split(outcomes, 2)
    ]
    for name, expected in networkx_counts(as_layers(np.array([true]))).items():
        estimates = np.concatenate([getattr(half, name) for half in halves], axis=-1)
        assert estimates @ chances == pytest.approx(expected[..., 0], abs=1e-4), name
        spread = np.sqrt((estimates - expected) ** 2 @ chances)
        if name in ("edges", "degrees"):
            assert getattr(halves[0], f"{name}_standard_error")[..., 0] == pytest.approx(spread)
        elif any(true):
            assert getattr(halves[0], f"{name}_least_error") < spread
        else:
            assert getattr(halves[0], f"{name}_least_error") == pytest.approx(spread, rel=1e-5)


@pytest.fixture(scope="module")
def repeated():
    network = pn.simulate_network(60, 4, seed=3)
    f = np.random.default_rng(0).uniform(0.35, 0.95, 60)
    f[[0, 17, 40]] = 0, 0.02, 1e-300
    draws = (pn.flip(network, f, seed) for seed in range(200))
    runs = [pn.estimate_statistics(flipped, min_preference=0.1) for flipped in draws]
    return runs, networkx_counts(network, f > 0.1)


@pytest.mark.parametrize("name", COUNTS)
def test_unbiased_among_the_kept_nodes(repeated, name):
    runs, truth = repeated
    estimates = np.array([getattr(run, name) for run in runs])
    if name == "degrees":
        estimates = estimates[:, runs[0].kept]
    noise = estimates.std(axis=0) / np.sqrt(len(runs))
    assert (np.abs(estimates.mean(axis=0) - truth[name]) < 4.5 * noise).all()


def test_the_variance_of_triangles_is_that_of_the_whole_matrices(monkeypatch):
    monkeypatch.setattr(statistics, "_PANEL_ROWS", 16)
    f = np.linspace(0.6, 1, 40)
    flipped = pn.flip(pn.simulate_network(40, 1), f, seed=0)
    off_diagonal = 1 - np.eye(40)
    x = off_diagonal * (0.5 + (flipped.network.rows(0) - 0.5) / np.outer(f, f))
    v = off_diagonal * (np.outer(f, f) ** -2.0 - 1) / 4
    variance = np.sum(v * (x @ x) ** 2 - (v @ v) * x**2) / 2 + np.trace(v @ v @ v) / 6
    found = pn.estimate_statistics(flipped)
    assert found.triangles_standard_error**2 == pytest.approx([variance], rel=1e-5)


def test_by_default_the_estimate_is_for_everyone_however_private():
    network = pn.simulate_network(100, 1)
    found = pn.estimate_statistics(pn.flip(network, [0.02] * 30 + [0.98] * 70, seed=0))
    assert (found.covers, found.left_out) == ("everyone", ())
    assert abs(found.edges[0] - network.edge_counts[0]) < 3 * found.edges_standard_error[0]


def test_with_someone_fully_private_there_is_no_estimate_for_everyone():
    flipped = pn.flip(pn.simulate_network(30, 1), [0] + [0.9] * 29, seed=0)
    with pytest.raises(pn.PrivNetError, match=r"no estimate for everyone: 1 of 30 .* below 0.01"):
        pn.estimate_statistics(flipped)
    assert pn.estimate_statistics(flipped, min_preference=0.01).covers == "29 of 30 people"


def test_left_out_nodes_are_named_and_have_no_degree(repeated):
    found = repeated[0][0]
    assert found.left_out == ("0", "17", "40")
    assert found.degrees.shape == found.degrees_standard_error.shape == (60, 4)
    assert np.flatnonzero(np.isnan(found.degrees).any(axis=1)).tolist() == [0, 17, 40]


def test_totals_stay_finite_at_the_lowest_threshold():
    flipped = pn.flip(pn.simulate_network(30, 2), [0, 1e-200] + [1e-4] * 20 + [1] * 8, seed=0)
    found = pn.estimate_statistics(flipped, min_preference=1e-4)
    assert found.left_out == ("0", "1")
    assert np.isfinite([found.edges, found.two_stars, found.clustering_standard_error]).all()


def test_triangles_wait_for_first_use_and_report_progress():
    steps = []
    flipped = pn.flip(pn.simulate_network(1100, 1), np.full(1100, 0.5), seed=0)
    found = pn.estimate_statistics(flipped, progress=lambda *step: steps.append(step))
    assert steps[-1] == (1, "Counting links")
    shares = []
    count = found.triangles_in(0, lambda share, _: shares.append(share))
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert found.triangles.tolist() == [count]


@pytest.mark.parametrize(
    ("level", "options", "message"),
    [
        (0, {}, "coin toss"),
        (0, {"min_preference": 0}, "coin toss"),
        (0.05, {"min_preference": 0.1}, "Lower that threshold .* to 0.05 or less"),
        (0.5, {"min_preference": 2}, "min_preference is 2"),
    ],
)
def test_nothing_to_count_is_a_clear_error(level, options, message):
    flipped = pn.flip(pn.simulate_network(20, 1), np.full(20, level), seed=0)
    with pytest.raises(pn.PrivNetError, match=message):
        pn.estimate_statistics(flipped, **options)


def test_an_original_network_is_refused():
    with pytest.raises(pn.PrivNetError, match="Expected a FlippedNetwork"):
        pn.estimate_statistics(pn.simulate_network(20, 1))
