import math

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.simulate import BlockModel, plant_model
from privnet_tools.studies.paper import theory


def test_every_quantity_matches_the_papers_formula_written_with_loops():
    n, n_layers, s = 50, 3, 0.4
    model = plant_model(n, n_layers, 3, s, seed=2, imbalance=2)
    f = pn.preferences.uniform(n, 0.2, 0.9)
    squares = [(f[i] * model.activity[i]) ** 2 for i in range(n)]
    members = [[i for i in range(n) if model.communities[i] == k] for k in range(3)]
    gamma = [sum(squares[i] for i in group) for group in members]
    v = [sum(gamma[k] / squares[i] for i in members[k]) / len(members[k]) ** 2 for k in range(3)]
    phi, psi = 1 - min(f) + 4 * s, sum(squares) / n
    layers = np.array([model.affinity[:, :, layer].ravel() for layer in range(n_layers)])

    found = theory.theory_of(model, f, s)
    assert vars(found) == pytest.approx(
        {
            "rate": math.sqrt(sum(v) * phi * math.log(n)) / (math.sqrt(n * n_layers) * s * psi),
            "size_ratio": max(map(len, members)) / min(map(len, members)),
            "effective_size_ratio": max(gamma) / min(gamma),
            "largest_weight": max(
                squares[i] * len(members[k]) / gamma[k] for k in range(3) for i in members[k]
            ),
            "density_margin": s * psi / math.sqrt(phi * math.log(n) / (n * n_layers)),
            "layer_signal": math.sqrt(np.linalg.eigvalsh(layers @ layers.T)[0] / n_layers) / s,
        }
    )


def test_a_small_shared_budget_gives_a_rate_inverse_to_epsilon():
    model = plant_model(200, degree_spread=0)
    rates = [
        theory.theory_of(model, np.full(200, pn.shared_preference(epsilon)), 1).rate
        for epsilon in (1e-4, 2e-4)
    ]
    assert rates[0] / rates[1] == pytest.approx(2, rel=0.01)


def test_identical_layers_have_one_singular_value_that_counts():
    model = BlockModel(np.arange(10) % 2, np.ones(10), np.dstack([np.eye(2)] * 4))
    assert theory.theory_of(model, np.ones(10), 1).layer_signal == pytest.approx(math.sqrt(2))


@pytest.mark.parametrize("n_hidden", [1, 20])
def test_a_fully_private_person_makes_the_rate_infinite(n_hidden):
    found = theory.theory_of(plant_model(20, 2, 10), (np.arange(20) >= n_hidden) * 1.0, 1)
    assert found.rate == math.inf
    assert not np.isnan(list(vars(found).values())).any()
