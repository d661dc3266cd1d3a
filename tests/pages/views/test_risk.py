import json
import math
import re

import numpy as np
import pytest

import privnet_core as pn
from tests.helpers.app import labelled, metric, open_page, run, words

VIEWS = ("Guarantee", "Observer", "Preferences")
SMALL = {"n_nodes": 60, "n_layers": 3}
BUDGET, BELIEF = "Pair budget (ε)", "A 5% suspicion grows to at most"
NAMES = ("*ann*", "bob", "<b>cy</b>", "di")


def release_of_four():
    network = pn.Network.from_tensor(np.ones((4, 4, 2)), nodes=NAMES)
    return pn.FlippedNetwork(network, [0.5, 0.8, 1, 1])


def test_a_person_then_a_pair():
    app = open_page("risk", upload=release_of_four())
    assert "a chance of at least **25%**" in words(app)
    assert 0 <= float(metric(app, BUDGET)) - math.log(9) < 2e-3
    assert metric(app, BELIEF) == "33%"  # odds of 9 to 19
    assert r"\*ann\*" in "".join(text.value for text in app.markdown)

    app = run(labelled(app.selectbox, "Paired with").select("bob"))
    assert "a chance of **30%**" in words(app)
    app = run(labelled(app.selectbox, "Person").select("bob"))
    assert "a chance of at least **10%**" in words(app)
    app = run(labelled(app.selectbox, "Person").select("di"))
    app = run(labelled(app.selectbox, "Paired with").select(NAMES[2]))
    assert (metric(app, BUDGET), metric(app, BELIEF)) == ("not protected", "100%")
    assert metric(app, "Published links that are real") == "unknown"


def test_the_chosen_person_is_marked_in_every_view_with_their_own_budget():
    app = open_page("risk", **SMALL, low=0.1, high=0.9, risk_person="7")
    scenario = pn.Scenario(**SMALL, low=0.1, high=0.9)
    f = scenario.build_preferences(scenario.build_network())
    product = f[7] * np.delete(f, 7).max()

    def marks():
        assert 0 <= float(metric(app, BUDGET)) - pn.pair_epsilon(product, 1, 3) < 1e-2
        (chart,) = (json.loads(chart.proto.spec) for chart in app.get("plotly_chart"))
        return chart["layout"].get("annotations")

    assert marks()[0]["x"] == pytest.approx(pn.pair_epsilon(product, 1, 3))
    run(labelled(app.segmented_control, "View").set_value("Observer"))
    assert not marks() and "truly linked to **person 7**" in words(app)
    run(labelled(app.segmented_control, "View").set_value("Preferences"))
    assert marks()[0]["x"] == f[7]
    assert "A group that goes private together can be recognised" in words(app)


def test_the_audit_measures_the_stated_budget():
    app = open_page("risk", **SMALL, distribution="epsilon", epsilon=1)
    shown = words(run(labelled(app.button, "Run the audit").click()))
    low, high = map(float, re.search(r"budget as \*\*([\d.]+) to ([\d.]+)", shown).groups())
    assert 0.95 < low < high < 1.05


def test_budgets_come_from_the_true_preferences_whatever_the_analyst_is_told():
    what_ifs = {"analyst_knows": "mean", "misreport": 0.3, "noise_layers": 1}
    app = open_page("risk", **SMALL, **what_ifs, distribution="pair_epsilon", pair_epsilon=2)
    assert metric(app, BUDGET) == "2" and "a link in one layer: 0.5." in words(app)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (
            {"source": "aucs", "high": 0.85},
            ("flipped with a chance of", "Guessing gives", "to within"),
        ),
        (
            {**SMALL, "n_layers": 1, "distribution": "alike", "level": 0},
            ("between 5% and 5%", "an observer is right", "within 0.00"),
        ),
        (
            {**SMALL, "distribution": "alike", "level": 1},
            ("not protected", "**100% of the time", "within"),
        ),
        ({"upload": release_of_four()}, ("at most", "needs the original", "within")),
        ({"upload": pn.Network.from_tensor(np.ones((2, 2)))}, ("at most", "needs more", "within")),
    ],
)
def test_every_view_on_every_kind_of_network(settings, expected):
    app = open_page("risk", **settings)
    for view, phrase in zip(VIEWS, expected, strict=True):
        app = run(labelled(app.segmented_control, "View").set_value(view))
        assert not app.error
        assert phrase in words(app) + "".join(shown.label + shown.value for shown in app.metric)


def test_a_merged_release_costs_an_edge_what_it_costs_a_pair():
    merged = pn.merge_layers(pn.simulate_network(30, 4), 2)
    app = open_page("risk", upload=pn.release(merged, pair_epsilon=2).flipped)
    assert metric(app, BUDGET) == "2" and "a link in one layer: 2." in words(app)
    assert metric(app, BELIEF) == "29%"  # odds of e^2 to 19
    assert "fixed without looking at the links" in words(app)


def test_a_merged_what_if_tests_the_observers_on_the_merged_edges():
    app = open_page("risk", source="aucs", merge_at_least=2, risk_view="Observer", low=1, high=1)
    assert "the observer is right 100%" in words(app)


def test_preferences_that_follow_the_edges_are_flagged():
    assert "no budget covers" in words(open_page("risk", distribution="hubs", **SMALL))


def test_a_choice_of_people_does_not_outlive_its_network():
    app = open_page("risk", upload=release_of_four())
    app = run(labelled(app.selectbox, "Paired with").select("bob"))
    app = run(labelled(app.selectbox, "Network").select("karate"))
    assert "and anyone is flipped" in words(app)
