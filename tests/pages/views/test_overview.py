"""What the Overview sends to its screen. tests/browser/test_overview.py drives the screen."""

import json
from base64 import b64decode
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from streamlit.runtime.scriptrunner_utils.script_requests import RerunData, ScriptRequests

import privnet_core as pn
from pages.state import controls
from pages.views.overview import screen as screen_module
from pages.views.overview.update import preference_counts
from privnet_core.mechanism import unflipped
from privnet_core.simulate import BlockModel
from privnet_tools.settings import DISTRIBUTIONS
from tests.helpers.app import labelled, open_page, run, words

SMALL = {"n_nodes": 60, "n_layers": 2}
KARATE = pn.sample_network("karate")


def screen(app):
    """The screen's data, with its update's panels alongside."""
    (sent,) = (e.proto for e in app.get("bidi_component") if e.proto.id.endswith("screen"))
    data = json.loads(sent.json or sent.mixed.json)
    return data | data["update"] | json.loads(data["update"]["panels"])


def marks(shown):
    return {mark["name"]: mark["error"] for mark in shown["headline"]["marks"]}


def link(app):
    return {name: "".join(value) for name, value in app.query_params.items()}


@pytest.fixture(scope="module")
def example():
    """A screen, and the library's results for the same scenario."""
    network = pn.simulate_network(90, 3, 3, seed=2)
    flipped = pn.flip(network, pn.preferences.uniform(90, 0.2, 0.95, seed=2), 2)
    app = open_page("overview", n_nodes=90, n_layers=3, n_communities=3, low=0.2, high=0.95, seed=2)
    return screen(app), network, flipped, pn.detect(flipped, 3, "likelihood", 2)


def test_the_headline_is_the_librarys(example):
    shown, network, flipped, found = example
    error = pn.hamming_error(found.labels, network.groups)
    rival = pn.hamming_error(pn.detect(flipped, 3, "tucker", 2).labels, network.groups)
    assert 0 < error != rival
    assert shown["errors"] == {"likelihood": error, "tucker": rival}
    assert shown["headline"]["likelihood"] == f"{error:.1%}"
    assert shown["headline"]["misplaced"] == f"{round(90 * error)} of 90 people misplaced"
    assert marks(shown)["No privacy"] < marks(shown)["Genie's floor"] < marks(shown)["Chance"]
    changed = (network.to_tensor() != flipped.network.to_tensor()).sum() / (90 * 89 * 3)
    pairs = np.triu_indices(90, 1)
    epsilon = np.median(pn.edge_epsilon(*(flipped.preferences[side] for side in pairs)))
    for figure in f"{changed:.1%} of", f"ε = {epsilon:.3g} an edge, {3 * epsilon:.3g} a pair":
        assert figure in shown["headline"]["sentence"]


def test_people_lie_by_the_community_found_and_the_misplaced_are_ringed(example):
    shown, network, flipped, found = example
    people = shown["people"]
    assert pn.hamming_error(people["home"], found.labels) == 0
    assert people["group"] == list(network.groups)
    assert people["misplaced"] == list(np.not_equal(people["home"], network.groups))
    assert np.mean(people["misplaced"]) == shown["errors"]["likelihood"]
    homes = np.array([home["place"] for home in people["homes"]])
    distances = np.linalg.norm(np.array(people["places"])[:, None] - homes, axis=2)
    assert list(distances.argmin(axis=1)) == people["home"]
    assert np.corrcoef(distances.min(axis=1), found.confidence)[0, 1] < -0.9
    assert people["preferences"] == pytest.approx(flipped.preferences, abs=0.005)


def test_the_layers_and_singular_values_are_the_networks(example):
    shown, network, flipped, _ = example
    order, layer = np.lexsort((flipped.preferences, network.groups)), shown["layer"]
    for side, source in ("original", unflipped(network)), ("flipped", flipped):
        tensor, f = source.network.to_tensor().astype(float), source.preferences
        cells = np.frombuffer(b64decode(layer[side]), np.uint8).reshape(90, 90)
        assert np.array_equal(cells / 255, tensor[:, :, layer["position"]][np.ix_(order, order)])
        debiased = (tensor + (np.outer(f, f) - 1)[:, :, None] / 2) * (1 - np.eye(90))[:, :, None]
        values = np.linalg.svd(debiased.reshape(90, -1), compute_uv=False)
        assert shown["singular_values"][side][:12] == pytest.approx(values[:12], abs=0.02)


def test_a_slider_moves_people_but_not_their_colours_or_seats_or_the_network(monkeypatch):
    app = open_page("overview", high=0.51, **SMALL)
    before = screen(app)
    monkeypatch.delattr(BlockModel, "sample")
    after = screen(run(app.sidebar.slider[0].set_value(0.99)))
    assert after["errors"]["likelihood"] < before["errors"]["likelihood"]
    assert after["people"]["places"] != before["people"]["places"]
    for steady in "homes", "group", "seats":
        assert after["people"][steady] == before["people"][steady]
    assert after["context"] == before["context"]
    again = labelled(app.button, "Draw again")
    monkeypatch.undo()
    assert screen(run(again.click()))["context"] != before["context"]
    assert link(app)["seed"] == "1"


def test_the_bare_address_opens_on_a_typical_draw_and_says_which():
    app = open_page("overview")
    assert link(app) == {"seed": str(controls.TYPICAL["seed"])}
    assert 0.12 < screen(app)["errors"]["likelihood"] < 0.17  # the middle half of 40 seeds
    scenario = pn.Scenario(**controls.TYPICAL)
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    assert pn.estimate_communities(flipped).n_communities == 4


def test_links_keep_seed_zero_even_when_it_is_all_they_say():
    app = open_page("overview", high=0.5)
    assert app.session_state["seed"] == 0
    assert link(run(app.slider(key="high").set_value(0.85))) == {"seed": "0"}
    assert open_page("overview", **link(app)).session_state["seed"] == 0


def test_a_sample_alone_opens_fairly_open_and_is_compared_like_with_like():
    app = open_page("overview", source="aucs")
    assert link(app) == {"source": "aucs", "low": "0.8", "high": "1.0"}
    shown, aucs = screen(app), pn.sample_network("aucs")
    plain = pn.detect(unflipped(aucs), 8, "likelihood")
    assert marks(shown)["No privacy"] == pn.hamming_error(plain.labels, aucs.groups)
    assert marks(shown)["No privacy"] <= shown["errors"]["likelihood"] < 0.3
    assert (shown["along"], shown["layer"]["name"]) == ("low", "lunch")
    assert "leaving out 8 people" in words(app)

    run(app.slider(key="high").set_value(0.5))
    assert "highest is below the lowest" in words(app)
    assert "Below 0.8 it is under the lowest" in screen(app)["sliders"]["high"]["how_to_read"]
    # The simulated network's preferences, chosen on purpose, must survive their own link.
    run(app.slider(key="high").set_value(0.85))
    reopened = open_page("overview", **link(run(app.slider(key="low").set_value(0.0))))
    assert screen(reopened)["values"].items() >= {"low": 0, "high": 0.85}.items()


@pytest.mark.parametrize("distribution", [name for name in DISTRIBUTIONS if name != "file"])
def test_every_slider_of_every_distribution_is_followed(distribution):
    app = open_page("overview", source="karate", distribution=distribution)
    shown = screen(app)
    assert not app.error and shown["is_followed"] and sum(shown["preferences"]) == 34
    assert shown["values"] == {slider.key: slider.value for slider in app.sidebar.slider}
    for slider in app.sidebar.slider:
        curve = shown["sliders"][slider.key]
        assert curve["label"] == slider.label.replace("\\", "")
        assert slider.min == curve["grid"][0] < curve["grid"][-1] <= slider.max


def test_merging_and_a_pairs_budget_are_in_the_sidebar_and_the_link():
    app = open_page("overview", source="aucs", distribution="pair_epsilon")
    apart = screen(app)
    assert apart["budget_note"] == "ε = 0.6 an edge, 3 a pair over 5 layers."
    merged = screen(run(labelled(app.selectbox, "Layers apart or merged").select(1)))
    assert link(app) == {"source": "aucs", "distribution": "pair_epsilon", "merge_at_least": "1"}
    assert merged["budget_note"] == "ε = 3 an edge, 3 a pair over 1 layer."
    assert merged["errors"]["likelihood"] < apart["errors"]["likelihood"] - 0.2
    assert link(run(app.selectbox(key="merge_at_least").select(5)))["merge_at_least"] == "5"
    run(app.selectbox(key="source").select("karate"))  # which has one layer
    assert not app.error and "merge_at_least" not in link(app)


@pytest.mark.parametrize(
    "settings",
    [
        {"high": 0, **SMALL},
        {"low": 1, "high": 1, "n_nodes": 20, "n_layers": 1, "n_communities": 1, "sparsity": 0.01},
        {"upload": pn.Network.from_tensor(1 - np.eye(2))},
        {"n_sought": 12, "low": 0.9, "high": 1, **SMALL},
        {"n_sought": 2, "low": 0.9, "high": 1, **SMALL},
        {"upload": replace(pn.simulate_network(70, 1), groups=np.arange(70)), "n_sought": 3},
    ],
    ids=["all private", "nearly empty", "two people", "K too high", "K too low", "70 groups"],
)
def test_at_the_extremes_everyone_has_a_place(settings):
    app = open_page("overview", **settings)
    shown = screen(app)
    people = shown["people"]
    assert not app.error and "NaN" not in shown["panels"] and "Infinity" not in shown["panels"]
    assert np.abs(people["places"]).max() <= 1 and max(people["home"]) < len(people["homes"])
    assert np.mean(people["misplaced"]) == pytest.approx(shown["errors"]["likelihood"])


def test_pure_noise_is_not_presented_as_a_finding(example):
    assert example[0]["headline"]["has_structure"]
    assert not screen(open_page("overview", high=0, **SMALL))["headline"]["has_structure"]


def test_without_groups_the_stand_in_truth_is_labelled():
    app = open_page("overview", upload=replace(pn.simulate_network(80, 3), groups=None))
    assert "scored against Algorithm 1 on the unflipped network" in words(app)


def test_a_node_tables_preferences_and_a_release_state_their_budget():
    half = np.full(34, 0.5)
    budget = f"ε = {np.log(1.25 / 0.75):.3g}"
    app = open_page("overview", upload=replace(KARATE, preferences=half), distribution="file")
    assert budget in screen(app)["headline"]["sentence"] and screen(app)["along"] is None
    assert budget in words(open_page("overview", upload=pn.flip(KARATE, half)))


def test_a_slider_still_reruns_the_page_when_the_screen_cannot_follow_it():
    assert open_page("overview", **SMALL).slider(key="high").proto.ignore_rerun
    too_many, too_large = {"source": "karate", "n_sought": 50}, {"n_nodes": 2300}
    for settings in too_many, too_large:
        app = open_page("overview", **settings)
        assert not app.slider(key="high").proto.ignore_rerun
    assert labelled(app.button, "Compute")


def test_slow_work_gives_way_once_a_newer_question_waits(monkeypatch):
    """This reads a private field of Streamlit's, so it is checked against the real class."""
    requests = ScriptRequests()
    context = SimpleNamespace(script_requests=requests)
    monkeypatch.setattr(screen_module, "get_script_run_ctx", lambda: context)
    screen_module._give_way()
    requests.request_rerun(RerunData(fragment_id="courier"))
    with pytest.raises(screen_module._Overtaken):
        screen_module._give_way()


def test_round_preferences_fall_in_their_own_bar():
    assert preference_counts(np.round(np.arange(20) * 0.05, 2)) == [1] * 20
