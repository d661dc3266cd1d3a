"""What the Overview sends to its screen. tests/browser/test_overview.py drives the screen."""

import json
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from pages.state import controls
from privnet_core.mechanism import unflipped
from privnet_core.simulate import BlockModel
from tests.helpers.app import labelled, name_of, named, open_page, run, words

SMALL = {"n_nodes": 60, "n_layers": 2}
KARATE = pn.sample_network("karate")


def screen(app):
    """The screen's data, with its frame's panels alongside."""
    (sent,) = (e.proto for e in app.get("bidi_component") if e.proto.id.endswith("screen"))
    data = json.loads(sent.json or sent.mixed.json)
    return data | json.loads(data["texts"]["frame"])


def marks(shown):
    return {mark["name"]: mark["error"] for mark in shown["headline"]["marks"]}


def link(app):
    return {name: "".join(value) for name, value in app.query_params.items()}


def test_a_slider_moves_people_but_not_their_colours_or_seats_or_the_network(monkeypatch):
    app = open_page("overview", high=0.51, **SMALL)
    before = screen(app)
    monkeypatch.delattr(BlockModel, "sample")
    after = screen(run(app.sidebar.slider[0].set_value(0.99)))
    assert after["errors"]["likelihood"] < before["errors"]["likelihood"]
    assert after["people"]["places"] != before["people"]["places"]
    for steady in "homes", "group":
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
    assert link(run(named(app.slider, "high").set_value(0.85))) == {"seed": "0"}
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

    run(named(app.slider, "high").set_value(0.5))
    assert "highest is below the lowest" in words(app)
    assert "Below 0.8 it is under the lowest" in screen(app)["sliders"]["high"]["note"]
    # The simulated network's preferences, chosen on purpose, must survive their own link.
    run(named(app.slider, "high").set_value(0.85))
    reopened = open_page("overview", **link(run(named(app.slider, "low").set_value(0.0))))
    assert screen(reopened)["values"].items() >= {"low": 0, "high": 0.85}.items()


@pytest.mark.parametrize("distribution", ["uniform", "polarised", "pair_epsilon", "group"])
def test_every_slider_in_the_sidebar_is_followed(distribution):
    app = open_page("overview", source="karate", distribution=distribution)
    shown = screen(app)
    assert not app.error and shown["is_followed"] and sum(shown["preferences"]) == 34
    assert shown["values"] == {name_of(slider): slider.value for slider in app.sidebar.slider}
    for slider in app.sidebar.slider:
        curve = shown["sliders"][name_of(slider)]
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
    assert link(run(named(app.selectbox, "merge_at_least").select(5)))["merge_at_least"] == "5"
    run(named(app.selectbox, "source").select("karate"))  # which has one layer
    assert not app.error and "merge_at_least" not in link(app)


def test_without_groups_the_stand_in_truth_is_labelled():
    app = open_page("overview", upload=replace(pn.simulate_network(80, 3), groups=None))
    assert "scored against Algorithm 1 on the unflipped network" in words(app)


def test_a_node_tables_preferences_and_a_release_state_their_budget():
    half = np.full(34, 0.5)
    budget = f"ε = {np.log(1.25 / 0.75):.3g}"
    app = open_page("overview", upload=replace(KARATE, preferences=half), distribution="file")
    assert budget in screen(app)["headline"]["sentence"] and "high" not in screen(app)["values"]
    assert budget in words(open_page("overview", upload=pn.flip(KARATE, half, seed=0)))


def test_a_slider_still_reruns_the_page_when_the_screen_cannot_follow_it():
    assert named(open_page("overview", **SMALL).slider, "high").proto.ignore_rerun
    too_many, too_large = {"source": "karate", "n_sought": 50}, {"n_nodes": 2300}
    for settings in too_many, too_large:
        app = open_page("overview", **settings)
        assert not named(app.slider, "high").proto.ignore_rerun
    assert labelled(app.button, "Compute")


def test_an_upload_is_shared_only_once_it_is_said_to_be_public():
    def dialog(**link):
        app = open_page("overview", **link)
        return run(labelled(app.button, "Share").click())

    assert not labelled(dialog(**SMALL).button, "Make the page").disabled
    app = dialog(upload=pn.simulate_network(30, 1), share_is_public="true")
    assert labelled(app.button, "Make the page").disabled and "no private release" in words(app)
