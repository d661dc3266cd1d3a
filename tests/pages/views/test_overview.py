"""What the Overview sends to its screen. tests/browser/test_overview.py drives the screen."""

import json
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from pages.state import controls
from pages.state.presets import WHAT_IFS
from privnet_core.mechanism import unflipped
from privnet_core.simulate import BlockModel
from privnet_tools import DISTRIBUTIONS
from privnet_tools.formats import SAMPLES
from tests.helpers.app import labelled, name_of, named, open_page, run, words

SMALL = {"n_nodes": 60, "n_layers": 2}
KARATE = pn.sample_network("karate")


def screen(app):
    """The screen's data, with its frame's panels alongside."""
    (sent,) = (e.proto for e in app.get("bidi_component") if e.proto.id.endswith("screen"))
    data = json.loads(sent.json or sent.mixed.json)
    return data | json.loads(data["frame"])


def link(app):
    return {name: "".join(value) for name, value in app.query_params.items()}


def test_a_slider_moves_people_but_not_their_colours_or_seats_or_the_network(monkeypatch):
    app = open_page("overview", high=0.51, **SMALL)
    before = screen(app)
    monkeypatch.delattr(BlockModel, "sample")
    after = screen(run(app.sidebar.slider[0].set_value(0.99)))
    assert after["headline"]["error"] < before["headline"]["error"]
    assert after["people"]["places"] != before["people"]["places"]
    for steady in "homes", "group":
        assert after["people"][steady] == before["people"][steady]
    assert after["contexts"] == before["contexts"]
    again = labelled(app.button, "Draw again")
    monkeypatch.undo()
    assert screen(run(again.click()))["contexts"] != before["contexts"]
    assert link(app)["seed"] == "1"


def test_the_bare_address_opens_on_a_typical_draw_and_says_which():
    app = open_page("overview")
    assert link(app) == {"seed": str(controls.TYPICAL["seed"])}
    assert 0.12 < screen(app)["headline"]["error"] < 0.17  # the middle half of 40 seeds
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
    unflipped_error = pn.hamming_error(plain.labels, aucs.groups)
    assert f"no flipping it would misplace {unflipped_error:.1%}" in shown["headline"]["details"]
    assert unflipped_error <= shown["headline"]["error"] < 0.3
    assert (shown["along"], shown["layer"]["title"]) == ("low", "lunch")
    assert "leaving out 8 people" in words(app)

    run(named(app.slider, "high").set_value(0.5))
    assert "highest is below the lowest" in words(app)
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
        assert slider.min == curve["low"] < curve["reach"] <= slider.max


def test_merging_and_a_pairs_budget_are_in_the_sidebar_and_the_link():
    app = open_page("overview", source="aucs", distribution="pair_epsilon")
    apart = screen(app)
    assert apart["budget_note"] == "ε = 0.6 a link, 3 a pair over 5 layers."
    merged = screen(run(labelled(app.selectbox, "Layers apart or merged").select(1)))
    assert link(app) == {"source": "aucs", "distribution": "pair_epsilon", "merge_at_least": "1"}
    assert merged["budget_note"] == "ε = 3 a pair over 1 layer."
    assert merged["headline"]["error"] < apart["headline"]["error"] - 0.2
    assert link(run(named(app.selectbox, "merge_at_least").select(5)))["merge_at_least"] == "5"
    run(named(app.selectbox, "source").select("karate"))  # which has one layer
    assert not app.error and "merge_at_least" not in link(app)


def test_without_groups_the_stand_in_truth_is_labelled():
    app = open_page("overview", upload=replace(pn.simulate_network(80, 3), groups=None))
    assert "scored against the communities found without flipping" in words(app)


def test_a_node_tables_preferences_and_a_release_state_their_budget():
    half = np.full(34, 0.5)
    budget = f"ε = {np.log(1.25 / 0.75):.3g}"
    app = open_page("overview", upload=replace(KARATE, preferences=half), distribution="file")
    assert budget in screen(app)["headline"]["details"] and "high" not in screen(app)["values"]
    assert budget in words(open_page("overview", upload=pn.flip(KARATE, half, seed=0)))


def test_a_slider_still_reruns_the_page_when_the_screen_cannot_follow_it():
    assert named(open_page("overview", **SMALL).slider, "high").proto.ignore_rerun
    too_many, too_large = {"source": "karate", "n_sought": 50}, {"n_nodes": 2300}
    for settings in too_many, too_large:
        app = open_page("overview", **settings)
        assert not named(app.slider, "high").proto.ignore_rerun
    assert labelled(app.button, "Compute")


@pytest.mark.parametrize("source", SAMPLES)
def test_each_sample_opens_on_a_draw_in_which_both_methods_beat_guessing(source):
    by_link = open_page("overview", source=source)
    by_sidebar = run(named(open_page("overview").selectbox, "source").select(source))
    assert link(by_link) == link(by_sidebar) == {"source": source, "low": "0.8", "high": "1.0"}
    network, shown = pn.sample_network(source), screen(by_sidebar)
    flipped = pn.flip(network, pn.preferences.uniform(network.n_nodes, 0.8, 1, seed=0), seed=0)
    for method in "likelihood", "tucker":
        found = pn.detect(flipped, len(shown["people"]["groups"]), method)
        assert pn.hamming_error(found, network) < 0.6 * shown["headline"]["chance"]
    assert not shown["people"]["verdict"]


@pytest.mark.parametrize("preset", WHAT_IFS.values(), ids=WHAT_IFS)
def test_a_ready_what_if_takes_one_click_and_says_what_to_see(preset):
    app = open_page("overview", **SMALL)
    assert not screen(app)["options"]["note"]
    shown = screen(run(labelled(app.main.button, preset.label).click()))
    assert shown["options"]["note"] == preset.about and not app.warning
    assert bool(shown["pinned"]) == bool(preset.pinned)
    assert bool(shown["picked"]) == ("person" in preset.values)


OWN_CHOICES = replace(KARATE, preferences=np.linspace(0.5, 1, 34))
SOURCES = {
    "simulated": {"n_nodes": 30, "n_layers": 1},
    "aucs": {"source": "aucs"},
    "upload": {"upload": OWN_CHOICES},
}


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("source", SOURCES)
def test_the_curve_and_share_fall_on_a_privacy_setting(source, distribution):
    app = open_page("overview", **SOURCES[source], distribution=distribution, histogram="1,2,5")
    shown = screen(app)
    assert {*shown["sliders"][shown["along"]]["ends"]} == {"private", "open"}
    run(labelled(app.button, "Share").click())
    assert labelled(app.selectbox, "Slider").value == shown["along"]


def test_an_upload_is_shared_only_after_a_consent_that_names_all_that_the_page_holds():
    app = open_page("overview", upload=OWN_CHOICES, distribution="file", share_is_public="true")
    run(labelled(app.button, "Share").click())
    assert labelled(app.button, "Make the page").disabled
    for held in "true links", "name", "group", "real preference", "seed":
        assert held in app.warning[0].value
    run(named(app.checkbox, "share_is_public").check())
    run(labelled(app.button, "Make the page").click())
    assert not app.error and run(app).get("download_button")
