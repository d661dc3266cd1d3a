import itertools

import numpy as np
import pytest
from scipy.stats import norm

import privnet_core as pn
from privnet_core.prediction import Crowd, predict_errors

DISTRIBUTIONS = [
    {"low": 0.7, "high": 0.1},
    {"distribution": "beta", "beta_a": 0.7, "beta_b": 1.5},
    {"distribution": "polarised", "private_share": 0.4, "open_level": 0.7},
    {"distribution": "alike", "level": 0.5},
    {"distribution": "epsilon", "epsilon": 0.5},
    {"distribution": "pair_epsilon", "pair_epsilon": 5, "noise_layers": 3},
    {"distribution": "histogram", "histogram": (3, 0, 1, 2), "cap": 0.8},
]


def mean_errors(scenario, *methods, **options):
    table = pn.sweep(scenario, {"seed": [0]}, methods=methods, workers=1, **options)
    return table.set_index("method")


def two_group_error(snr):
    """Deshpande, Abbe and Montanari: gamma = snr E tanh(gamma + sqrt(gamma) Z)."""
    z, weights = np.polynomial.hermite_e.hermegauss(80)
    gamma = snr
    for _ in range(500):
        gamma = snr * weights @ np.tanh(gamma + np.sqrt(gamma) * z) / weights.sum()
    return norm.cdf(-np.sqrt(gamma))


@pytest.mark.parametrize("snr", [0.5, 1.3, 2, 4, 8])
def test_two_equal_groups_follow_the_known_curve(snr):
    # Flipping keeps a density of 1/2, and shrinks the gap between the two chances by f squared.
    n, f = 10**7, 0.6
    gap = np.sqrt(snr / n) / f**2
    affinity = (0.5 + gap / 2 * np.array([[1, -1], [-1, 1]]))[:, :, None]
    crowd = Crowd(np.array([f]), np.array([[n]]), np.ones((1, 1)))
    found = predict_errors(affinity, crowd, degree_spread=0)
    assert found.signal == pytest.approx([snr])
    assert found.is_recoverable == (snr > 1)
    assert found.error == pytest.approx(two_group_error(snr), abs=0.012)


@pytest.mark.parametrize(
    "settings",
    [
        {"n_communities": 3, "imbalance": 2, "degree_spread": 0.8},
        {"distribution": "polarised", "private_level": 0.05, "sparsity": 0.4},
        {"separation": -0.4, "disagreement": 0.25, "noise_layers": 2},
        {"distribution": "alike", "level": 0.95, "hub_ratio": 4},
    ],
)
def test_a_strong_signal_gives_the_genies_error(settings):
    scenario = pn.Scenario(**{"n_nodes": 350, "high": 1.0, **settings})
    errors = mean_errors(scenario, "predicted", "genie", replications=4).mean_error
    assert errors["genie"] > 0.04
    assert errors["predicted"] == pytest.approx(errors["genie"], abs=0.03)


@pytest.mark.parametrize("settings", [{}, {"distribution": "hubs", "high": 1.0}])
def test_the_likelihood_method_meets_a_forecast(settings):
    scenario = pn.Scenario(**settings)
    errors = mean_errors(scenario, "predicted", "likelihood", replications=6)
    assert pn.predict(scenario).is_forecast
    for column, tolerance in ("mean_error", 0.03), ("mean_private_error", 0.05):
        predicted, measured = errors[column]
        assert predicted == pytest.approx(measured, abs=tolerance)


def test_under_the_threshold_the_method_guesses():
    scenario = pn.Scenario(n_nodes=300, high=0.35)
    found, measured = pn.predict(scenario), mean_errors(scenario, "likelihood", replications=4)
    assert not found.is_recoverable and not found.is_forecast
    assert measured.mean_error.item() == pytest.approx(measured.mean_chance.item(), abs=0.05)
    assert found.error == pytest.approx(measured.mean_error.item(), abs=0.05)


@pytest.mark.parametrize("mechanism", ["product", "stricter"])
@pytest.mark.parametrize("settings", DISTRIBUTIONS)
def test_the_signal_is_that_of_the_whole_matrix_of_a_draw(settings, mechanism):
    scenario = pn.Scenario(n_nodes=2000, n_layers=2, n_communities=3, **settings)
    model, f = scenario.planted_model(), scenario.build_preferences(scenario.without_edges())
    f = np.sort(f)[4::10]  # each stands for ten people
    s = np.outer(f, f) if mechanism == "product" else np.minimum.outer(f, f) * f.max()
    total = 0
    for layer in model.affinity.transpose(2, 0, 1):
        chance = (1 - s) / 2 + s * layer.mean() * model.activity.mean() ** 2
        block = layer * np.mean(model.activity**2) / 3
        total += 10 * np.linalg.eigvalsh(s**2 / (chance * (1 - chance)))[-1] * block @ block
    expected = np.linalg.eigvalsh(total)[1::-1]
    assert pn.predict(scenario, mechanism=mechanism).signal == pytest.approx(expected, rel=0.15)


def test_the_stricter_rule_gains_only_where_people_differ():
    def gain(**settings):
        scenario = pn.Scenario(**settings)
        return pn.predict(scenario).error - pn.predict(scenario, mechanism="stricter").error

    assert gain() > 0.03
    assert gain(distribution="alike") == pytest.approx(0, abs=1e-6)


def test_a_fully_private_person_is_guessed_and_the_rest_hardly_notice():
    scenario = pn.Scenario(low=0.3, high=0.7)
    found = pn.predict(scenario, **{"own:17": 0})
    assert found.splits["own_error"] == pytest.approx(0.75, abs=0.01)
    assert found.splits["others_error"] == pytest.approx(pn.predict(scenario).error, abs=0.003)


def test_among_very_many_only_the_most_private_are_misplaced():
    # A person's evidence grows as f^2 n L, so the share who have too little falls as 1 / sqrt(n L).
    scenario = pn.Scenario()
    error = pn.predict(scenario, n_nodes=10**5).error
    assert pn.predict(scenario, n_nodes=10**7).error == pytest.approx(error / 10, rel=0.1)
    many, more = (pn.predict(scenario, n_layers=n).error for n in (500, 50_000))
    assert more == pytest.approx(many / 10, rel=0.25)


def test_every_extreme_of_the_generator_gives_a_share():
    extremes = {
        "n_communities": [1, 10],
        "sparsity": [0, 1],
        "degree_spread": [0, 1],
        "hub_ratio": [1, 1000],
        "imbalance": [1, 1000],
        "low": [0, 1],
        "high": [0, 1],
    }
    for values in itertools.product(*extremes.values()):
        found = pn.predict(pn.Scenario(n_nodes=10, **dict(zip(extremes, values, strict=True))))
        assert 0 <= found.error <= 1 - 1 / values[0]
        assert np.isfinite(found.signal).all() and len(found.signal) == values[0] - 1


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"network": pn.simulate_network(20)}, "real network"),
        ({"merge_at_least": 1}, "merged layers"),
        ({"distribution": "group"}, "follow communities"),
        ({"misreport": 0.1}, "not told the true preferences"),
        ({"analyst_knows": "mean"}, "not told the true preferences"),
        ({"n_sought": 3}, "another number of communities"),
        ({"distribution": "file"}, "without preferences"),
        ({"own_levels": {"400": 0.1}}, 'named "0" to "399"'),
        ({"high": 1.5}, "high"),
        ({"n_nodes": 10**11}, "n_nodes"),
        ({"n_layers": 0}, "n_layers"),
    ],
)
@pytest.mark.parametrize("function", [pn.predict, pn.plan_size])
def test_what_the_theory_does_not_cover_is_refused_with_the_reason(function, settings, reason):
    with pytest.raises(pn.PrivNetError, match=reason):
        function(pn.Scenario(**settings))


@pytest.mark.parametrize(
    ("vary", "target"),
    [("n_nodes", 0.1), ("n_nodes", 0.001), ("n_layers", 0.1), ("n_layers", 0.01)],
)
def test_a_planned_size_meets_the_target_and_a_smaller_one_does_not(vary, target):
    scenario = pn.Scenario(own_levels={"350": 0.9})
    plan = pn.plan_size(scenario, target, vary)
    assert plan.error == pn.predict(scenario, **{vary: plan.size}).error <= target
    assert pn.predict(scenario, **{vary: int(plan.size * 0.9)}).error > target


def test_a_plan_says_when_the_private_alone_exceed_the_target():
    scenario = pn.Scenario(distribution="polarised", private_share=0.4, private_level=0)
    for vary in "n_nodes", "n_layers":
        plan = pn.plan_size(scenario, 0.25, vary)
        assert plan.size is None and "private people alone keep the error at 30%" in plan.reason
    assert pn.plan_size(scenario, 0.31).size


def test_more_layers_do_not_help_under_one_budget_for_a_pair():
    plan = pn.plan_size(pn.Scenario(distribution="pair_epsilon", pair_epsilon=0.5), 0.1, "n_layers")
    assert plan.size is None and "private people" not in plan.reason
