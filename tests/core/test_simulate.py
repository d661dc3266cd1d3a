import numpy as np
import pytest

import privnet_core as pn
from privnet_core.simulate import plant_model


def test_the_defaults_are_the_papers_distributions():
    model = plant_model(4000, 100)
    background = model.affinity - 0.5 * np.eye(4)[..., None]
    assert np.array_equal(background, background.swapaxes(0, 1))
    assert np.quantile(background, [0, 0.5, 1]) == pytest.approx([0, 0.25, 0.5], abs=0.03)
    assert np.quantile(model.activity, [0, 0.5, 1]) == pytest.approx([0.5, 0.75, 1], abs=0.02)
    assert np.bincount(model.communities) == pytest.approx([1000] * 4, abs=120)


def test_degrees_toward_each_community_follow_the_model():
    options = {"sparsity": 0.6, "seed": 2, "degree_spread": 0.8, "separation": -0.3}
    model, network = plant_model(500, 3, **options), pn.simulate_network(500, 3, **options)
    c, d = model.communities, model.activity
    chance = (np.outer(d, d) * (1 - np.eye(500)))[..., None] * model.affinity[c][:, c]
    toward = np.eye(4)[network.groups]
    surplus = np.einsum("ijl,jk->ikl", network.to_tensor() - chance, toward)
    scores = surplus / np.sqrt(np.einsum("ijl,jk->ikl", chance * (1 - chance), toward))
    assert (scores.mean(), scores.std()) == pytest.approx((0, 1), abs=0.08)


def test_the_options_do_what_they_say():
    sizes = np.bincount(plant_model(20_000, 1, imbalance=5).communities)
    assert sizes.max() / sizes.min() == pytest.approx(5, rel=0.1)
    assert (plant_model(degree_spread=0).activity == 1).all()
    assert plant_model(sparsity=0.1).affinity == pytest.approx(plant_model().affinity / 10)
    opposed = plant_model(separation=-0.5).affinity
    assert opposed[0, 0].max() <= 0.5 <= opposed[0, 1].min()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_nodes": 3}, "n_communities is 4. Give a whole number from 1 to 3"),
        ({"n_layers": 0}, "n_layers is 0"),
        ({"n_nodes": 10.5}, "n_nodes is 10.5"),
        ({"sparsity": float("nan")}, "sparsity is nan"),
        ({"seed": -1}, "seed is -1"),
        ({"n_nodes": 10**9}, "the limit is"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.simulate_network(**options)


@pytest.mark.parametrize("separation", [0.5, -0.5])
def test_the_last_layers_disagree_with_the_first(separation):
    network = pn.simulate_network(120, 4, 2, separation=separation, disagreement=0.25)
    same, tensor = network.groups[:, None] == network.groups, network.to_tensor()
    gaps = tensor[same].mean(axis=0) - tensor[~same].mean(axis=0)
    assert np.sign(gaps * separation).tolist() == [1, 1, 1, -1]


def test_a_tenth_are_hubs_and_the_rest_less_active():
    plain, with_hubs = plant_model(200).activity, plant_model(200, hub_ratio=4).activity
    assert sorted(plain / with_hubs) == [1] * 20 + [4] * 180
