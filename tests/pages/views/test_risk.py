import json
import math

import numpy as np
import pytest

import privnet_core as pn
from tests.helpers.app import labelled, metric, open_page, run, words

VIEWS = ("Guarantee", "Observer", "Preferences")
SMALL = {"n_nodes": 60, "n_layers": 3}
NAMES = ("*ann*", "bob", "<b>cy</b>", "di")


def release_of_four():
    network = pn.Network.from_tensor(np.ones((4, 4, 2)), nodes=NAMES)
    return pn.FlippedNetwork(network, [0.5, 0.8, 1, 1])


def test_a_person_then_a_pair():
    app = open_page("risk", upload=release_of_four())
    assert "a chance of 25%" in words(app)
    assert 0 <= float(metric(app, "Edge budget (ε)")) - math.log(3) < 1e-3
    assert 0 <= float(metric(app, "Pair budget (ε)")) - math.log(9) < 2e-3
    assert "5% likely can become at most 14% sure" in words(app)  # odds of 3 to 19
    assert r"\*ann\*" in "".join(text.value for text in app.markdown)
    assert "17% of pairs are not protected" in words(app)

    app = run(labelled(app.selectbox, "Paired with").select("bob"))
    assert "a chance of 30%" in words(app)
    app = run(labelled(app.selectbox, "Person").select("bob"))
    assert "a chance of 10%" in words(app)
    app = run(labelled(app.selectbox, "Person").select("di"))
    app = run(labelled(app.selectbox, "Paired with").select(NAMES[2]))
    assert metric(app, "Edge budget (ε)") == "not protected"
    assert "at most" not in words(app)
    assert metric(app, "An observer becomes at most") == "100% sure"
    assert metric(app, "Published links that are real") == "unknown"


def test_the_chosen_person_is_marked_in_every_view_with_their_own_budget():
    app = open_page("risk", **SMALL, low=0.1, high=0.9, risk_person="7")
    scenario = pn.Scenario(**SMALL, low=0.1, high=0.9)
    f = scenario.build_preferences(scenario.build_network())
    product = f[7] * np.delete(f, 7).max()

    def marks():
        assert 0 <= float(metric(app, "Edge budget (ε)")) - pn.edge_epsilon(product, 1) < 1e-3
        (chart,) = (json.loads(chart.proto.spec) for chart in app.get("plotly_chart"))
        return chart["layout"].get("annotations")

    assert marks()[0]["x"] == pytest.approx(pn.edge_epsilon(product, 1))
    run(labelled(app.segmented_control, "View").set_value("Observer"))
    assert not marks() and f"**{(1 + product) / 2:.1%}**, a guarantee" in words(app)
    run(labelled(app.segmented_control, "View").set_value("Preferences"))
    assert marks()[0]["x"] == f[7]
    assert "A group that goes private together can be recognised" in words(app)


def test_a_released_link_to_the_check_opens_the_audit():
    for view, is_open in ("Check", True), ("Guarantee", False):
        app = open_page("risk", **SMALL, risk_view=view)
        (audit,) = (fold for fold in app.main.expander if fold.label.startswith("Audit"))
        assert audit.proto.expanded == is_open
        assert f"as stated, it is **{metric(app, 'Edge budget (ε)')}**" in words(audit)


def test_budgets_come_from_the_true_preferences_whatever_the_analyst_is_told():
    what_ifs = {"analyst_knows": "mean", "misreport": 0.3, "noise_layers": 1}
    app = open_page("risk", **SMALL, **what_ifs, distribution="pair_epsilon", pair_epsilon=2)
    assert [metric(app, f"{kind} budget (ε)") for kind in ("Edge", "Pair")] == ["0.5", "2"]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"source": "aucs", "high": 0.85}, ("Budgets add up", "All clues: ", "Measured")),
        (
            {**SMALL, "n_layers": 1, "distribution": "alike", "level": 0},
            ("at most 5% sure", "(0): **50.0%", "off by 0.00"),
        ),
        (
            {**SMALL, "distribution": "alike", "level": 1},
            ("Not protected", "Entry alone: **100.0%", "or more"),
        ),
        ({"upload": release_of_four()}, ("at most", "needs the original", "against the original")),
        (
            {"upload": pn.Network.from_tensor(np.ones((2, 2)))},
            ("at most", "Not measured", "Measured"),
        ),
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
    assert metric(app, "Edge budget (ε)") == metric(app, "Pair budget (ε)") == "2"
    assert "that same budget, not a share" in words(app)
    assert "at most 29% sure" in words(app)  # odds of e^2 to 19
    assert "fixed without looking at the links" in words(app)


def test_a_merged_what_if_tests_the_observers_on_the_merged_edges():
    app = open_page("risk", source="aucs", merge_at_least=2, risk_view="Observer", low=1, high=1)
    n_edges = pn.merge_layers(pn.sample_network("aucs"), 2).edge_counts[0]
    assert "The layers are merged" in words(app)
    assert f"on {n_edges} edges" in words(app)
    assert "Entry alone: **100.0%" in words(app)


def test_preferences_that_follow_the_edges_are_flagged():
    assert "no budget covers" in words(open_page("risk", distribution="hubs", **SMALL))


def test_a_choice_of_people_does_not_outlive_its_network():
    app = open_page("risk", upload=release_of_four())
    app = run(labelled(app.selectbox, "Paired with").select("bob"))
    app = run(labelled(app.selectbox, "Network").select("karate"))
    assert "no pair is less protected" in words(app)
