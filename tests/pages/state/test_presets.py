"""Each ready scenario shows what its description says."""

import numpy as np
import pytest

import privnet_core as pn
from pages.state import address
from pages.state.presets import PRESETS, WHAT_IFS
from privnet_core.detection import METHODS
from privnet_core.mechanism import unflipped
from privnet_tools.scenarios.whatif import flip_scenario
from privnet_tools.studies.measures import MethodErrors


def scenario_of(label):
    (values,) = (dict(preset.values) for preset in PRESETS if preset.label == label)
    source = values.pop("source", None)
    return pn.Scenario(network=source and pn.sample_network(source), **values)


def errors(scenario, of="error"):
    return {row["method"]: row[of] for row in MethodErrors(("tucker", "likelihood"))(scenario)}


def flipped(scenario):
    return flip_scenario(scenario, scenario.build_network())


def test_every_preset_but_the_first_has_a_link_of_its_own():
    links = {str(address.as_query(preset.values)) for preset in PRESETS}
    assert len(links) == len(PRESETS)


@pytest.mark.parametrize("label", ["A private minority", "Shy hubs"])
def test_errors_fall_on_the_private(label):
    scenario = scenario_of(label)
    private, others = errors(scenario, "private_error"), errors(scenario, "open_error")
    assert all(private[method] > others[method] + 0.1 for method in METHODS)


def test_the_minority_is_one_in_five():
    assert np.mean(flipped(scenario_of("A private minority")).preferences < 0.1) == 0.2


def test_likelihood_copes_with_strong_privacy_and_layers_rescue_both():
    strong, many = scenario_of("Strong privacy for all"), scenario_of("Many layers to the rescue")
    assert many == strong.changed(n_layers=4 * strong.n_layers)
    assert pn.edge_epsilon(*flipped(strong).preferences[:2]) == pytest.approx(0.4)
    few_layers = errors(strong)
    assert few_layers["likelihood"] < few_layers["tucker"] / 2
    assert max(errors(many).values()) < 0.05


def test_the_sparse_network_is_lost_only_by_flipping():
    scenario = scenario_of("Too sparse to survive")
    network = scenario.build_network()
    assert pn.hamming_error(pn.detect(unflipped(network), 4).labels, network.groups) < 0.05
    assert min(errors(scenario).values()) > 0.5


def test_the_department_survives_only_while_nearly_open():
    scenario = scenario_of("A real department (AUCS)")
    assert scenario.size == (61, 5)
    assert errors(scenario)["likelihood"] < 0.3
    assert min(errors(scenario.changed(low=0.3, high=0.6)).values()) > 0.5


def test_the_one_who_goes_private_is_lost_and_the_rest_hardly_notice():
    values = dict(WHAT_IFS["own"].values)
    assert values.pop("person") == "250"
    scenario = pn.Scenario(**values)
    assert flipped(scenario).preferences[250] == 0
    assert errors(scenario) == pytest.approx(errors(scenario.changed(own_levels=())), abs=0.02)


def test_the_likelihood_method_sees_through_noise_layers():
    scenario = pn.Scenario(**WHAT_IFS["noise"].values)
    assert errors(scenario)["likelihood"] < errors(scenario.plain())["likelihood"] + 0.03


def test_hiding_preferences_costs_much_and_an_estimate_wins_most_of_it_back():
    scenario = pn.Scenario(**WHAT_IFS["hidden"].values)
    exact, mean, estimated = (
        errors(scenario.changed(analyst_knows=knows))["likelihood"]
        for knows in ("exact", "mean", "estimated")
    )
    assert mean > exact + 0.15
    assert estimated - exact < (mean - exact) / 4
