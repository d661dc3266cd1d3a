import networkx as nx
import numpy as np

import privnet_core as pn
from pages.state import choices
from privnet_tools.formats import Source
from tests.helpers.app import labelled, open_page, run, words

KARATE = pn.sample_network("karate")


def test_the_truth_is_for_the_same_people_as_the_estimate():
    app = open_page("layers", view="Counts", source="karate", high=0.85, counts_threshold=0.4)
    f = pn.Scenario(network=KARATE).build_preferences(KARATE)
    kept, table = f >= 0.4, app.table[0].value
    for column, source in ("Truth", KARATE), ("As published", pn.flip(KARATE, f, seed=0).network):
        graph = nx.from_numpy_array(source.rows(0)[kept][:, kept])
        assert table[column]["Links"] == str(graph.number_of_edges())
        assert table[column]["Triangles"] == str(sum(nx.triangles(graph).values()) // 3)
    assert f"Among {kept.sum()} of 34 people" in words(app)


def test_everyone_is_counted_until_the_visitor_leaves_some_out():
    app = open_page("layers", view="Counts", distribution="polarised", n_nodes=100)
    assert "Counting everyone" in words(app)
    assert app.table[0].value["Estimate"]["Links"] == "too noisy to tell"
    (narrow,) = (button for button in app.button if button.label.startswith("Narrow"))
    app = run(narrow.click())
    assert "Among 80 of 100 people" in words(app)
    assert app.table[0].value["Estimate"]["Links"] != "too noisy to tell"


def test_slow_triangles_wait_for_a_click_that_outlasts_its_run(monkeypatch):
    monkeypatch.setattr("pages.views.layers.counts._LIVE_TRIANGLES", 10)
    app = open_page("layers", view="Counts", source="karate")
    assert "Triangles" not in app.table[0].value.index
    run(labelled(app.button, "Count triangles (slow at this size)").click())
    assert "Triangles" in run(app).table[0].value.index


def test_a_recipient_measures_mixing_by_a_table_of_their_own():
    flipped = pn.FlippedNetwork(KARATE, np.ones(34))
    app = open_page("layers", view="Counts", upload=flipped)
    assert list(app.table[0].value) == ["Estimate", "95% interval", "As published"]
    rows = [f"{name},{club}" for name, club in zip(KARATE.nodes, KARATE.groups, strict=True)]
    file = Source("clubs.csv", "\n".join(["name,club", *rows[::-1]]).encode())
    app.session_state[choices.KEY].values["counts_table"] = (file,)
    assert run(app).table[0].value["Estimate"]["Links within a group"] == "86%"


def test_counts_of_pure_noise_are_refused():
    app = open_page("layers", view="Counts", distribution="alike", level=0, n_nodes=60)
    assert "coin toss" in words(app)
    assert not app.table
