"""Layers and Communities, and what they share with the Overview."""

import json
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from tests.helpers.app import labelled, named, open_page, run, words

SMALL = {"n_nodes": 60, "n_layers": 2}
VIEWS = [
    ("layers", {}),
    ("layers", {"view": "Drawing"}),
    ("layers", {"view": "All layers"}),
    ("communities", {}),
]


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def matrices(app):
    return [one for one in app.get("bidi_component") if "matrix" in one.proto.id]


@pytest.mark.parametrize(("name", "view"), VIEWS)
@pytest.mark.parametrize(
    "settings",
    [
        {"high": 0, **SMALL},
        {"low": 1, "high": 1, "n_nodes": 20, "n_layers": 1, "n_communities": 1, "sparsity": 0.01},
        {"upload": pn.Network.from_tensor(1 - np.eye(2))},
        {"upload": pn.flip(pn.sample_network("aucs"), np.full(61, 0.9), seed=0)},
    ],
    ids=["all private", "all open and nearly empty", "two people", "a release"],
)
def test_extremes_draw_without_error(name, view, settings):
    app = open_page(name, **view, **settings)
    assert (charts(app) or matrices(app)) and not app.error


def test_choosing_a_sample_opens_the_preferences_only_if_they_were_untouched():
    for query, high in ({}, 1.0), ({"high": 0.3}, 0.3):
        app = open_page("layers", **SMALL, **query)
        run(named(app.selectbox, "source").select("karate"))
        assert named(app.slider, "high").value == high


def test_too_many_communities_is_explained():
    app = open_page("overview", source="karate", n_sought=40)
    assert "40" in app.error[0].value and "34" in app.error[0].value
    crowd = replace(pn.simulate_network(70, 1), groups=np.arange(70))
    assert "70 known groups" in words(open_page("overview", upload=crowd))


def test_pure_noise_is_not_presented_as_a_finding():
    assert "No community structure is detectable" in words(
        open_page("communities", high=0, n_nodes=100, n_layers=4)
    )
    assert not open_page("communities", low=0.9, high=1, n_nodes=150).warning


@pytest.mark.parametrize("name", ["overview", "communities", "tradeoffs", "release"])
def test_no_error_with_one_community_is_not_presented_as_free_privacy(name, monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.outlook.USUAL_DRAWS", 3)
    network = replace(pn.sample_network("karate"), groups=None)
    for count in 1, 2:
        app = open_page(name, upload=network, n_sought=count, tradeoffs_view="Pinned")
        notice = "no budget leaves any to find" if name == "release" else "means nothing"
        assert (notice in words(app)) == (count == 1)


@pytest.mark.parametrize(("first", "expected"), [(0.5, "file"), (np.nan, "pair_epsilon")])
def test_an_upload_starts_with_its_own_preferences_if_everyone_has_one(first, expected):
    network = replace(pn.sample_network("karate"), preferences=np.r_[first, np.full(33, 0.5)])
    app = open_page("layers", upload=network, source="simulated", **SMALL)
    run(named(app.selectbox, "source").select("upload"))
    assert named(app.selectbox, "distribution").value == expected
    assert ("preferences are made up" in words(app)) == (expected == "uniform")
    run(named(app.selectbox, "source").select("simulated"))
    assert (named(app.selectbox, "distribution").value, named(app.slider, "high").value) == (
        "uniform",
        0.85,
    )


def test_long_names_are_cut_on_an_axis_but_stay_apart():
    names = np.array([f"Department of very long names, site {site}" for site in "AB"], dtype=object)
    network = pn.simulate_network(40, 2, 2)
    app = open_page("communities", upload=replace(network, groups=names[network.groups]))
    (confusion,) = (chart for chart in charts(app) if chart["data"][0]["type"] == "heatmap")
    assert confusion["layout"]["yaxis"]["ticktext"] == ["Departme…te A", "Departme…te B"]
    assert confusion["data"][0]["y"] == confusion["layout"]["yaxis"]["tickvals"] == list(names)


def test_values_from_a_link_are_bounded():
    app = open_page("layers", high=7, low="nan", n_nodes=-5, seed="1e99", source="x", n_layers="x")
    names = ("high", "low", "n_nodes", "seed", "source", "n_layers")
    assert [app.session_state[name] for name in names] == [1, 0, 20, 999_999, "simulated", 8]


def test_a_large_network_waits_for_the_button():
    app = open_page("layers", n_nodes=2300, n_layers=8)
    assert not matrices(app)
    assert len(matrices(run(labelled(app.button, "Compute").click()))) == 4
    assert not matrices(run(app.sidebar.slider[0].set_value(0.5)))


def test_the_drawing_marks_exactly_the_flipped_edges():
    network = pn.sample_network("karate")
    after = pn.flip(network, pn.preferences.uniform(34, 0, 0.85), seed=0).network.to_tensor()
    change = after - network.to_tensor()
    app = open_page("layers", source="karate", high=0.85, view="Drawing")
    names = {trace.get("name") for trace in charts(app)[1]["data"]}
    invented, hidden = (change > 0).sum() // 2, (change < 0).sum() // 2
    assert {f"Invented ({invented})", f"Hidden ({hidden})"} <= names
    assert f"hid {hidden} of the 78 links in this layer, and invented {invented}." in words(app)


def test_a_very_long_group_name_is_cut_in_the_legend():
    network = pn.simulate_network(40, 2, 2)
    groups = np.array(["x" * 5000, "short"], dtype=object)[network.groups]
    app = open_page("layers", upload=replace(network, groups=groups), view="Drawing")
    (legend,) = (html.proto.body for html in app.get("html") if "Known group" in html.proto.body)
    assert "short" in legend and "x" * 41 not in legend


def test_the_suggested_k_is_adopted_in_one_click():
    app = open_page("communities", n_nodes=120, n_communities=3, n_sought=6, low=0.9, high=1)
    assert "suggest 3 communities, and this page shows 6" in words(app)
    run(labelled(app.button, "Look for 3 on every page").click())
    assert "suggest 3 communities. They leave 0% of people misplaced" in words(app)


def test_a_release_gives_communities_without_the_original():
    network = pn.simulate_network(150, 4, 3)
    app = open_page("communities", upload=pn.flip(network, np.full(150, 0.9), seed=0))
    table = app.dataframe[0].value
    assert list(table) == ["node", "community", "confidence"]
    assert pn.hamming_error(table, network) < 0.02
    assert "Flipping has probably moved" in words(app)
