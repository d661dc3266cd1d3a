import re
import sys
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from pages.state.session import Upload
from privnet_tools.publishing.recommendation import Option
from tests.helpers.app import labelled, metric, open_page, run, share, words

NETWORK = pn.simulate_network(60, 2, 2)
BUDGET = "How strongly? Budget of each pair (ε)"
QUESTION = "What must be protected?"
MERGED = Option(1)


def latest(app):
    return app.session_state["releases"].latest


def draw(app, label="Draw the release"):
    return run(labelled(app.button, label).click())


def downloads(app):
    return [button.label for button in app.get("download_button")]


def give_table(app, rows):
    run(labelled(app.radio, QUESTION).set_value("Each person's own, from a table"))
    content = ("node,preference\n" + "".join(f"{node},{f}\n" for node, f in rows)).encode()
    uploader = labelled(app.file_uploader, "Preferences table")
    return run(uploader.set_value(("prefs.csv", content, "text/csv")))


@pytest.fixture(autouse=True)
def simulating_only_where_it_matters(request, monkeypatch):
    monkeypatch.setattr(sys.modules[Option.__module__], "_MOST_TRIALS", 1)
    if "live" not in request.fixturenames:
        monkeypatch.setattr("privnet_core.support.limits.LIVE_ENTRIES", 100)


@pytest.fixture
def live():
    """The options are simulated without a click."""


@pytest.fixture
def app():
    return open_page("release", upload=NETWORK, distribution="hubs")


def test_the_preview_needs_no_click_and_offers_nothing_to_download(live, app):
    run(labelled(app.number_input, BUDGET).set_value(0.3))
    private = share(app, "Expected error")
    assert "No option leaves useful structure" in words(app)
    assert "Recommended" not in words(app)
    run(labelled(app.number_input, BUDGET).set_value(16.0))
    assert max(share(app, "Expected error"), share(app, "If told K = 2")) < 0.2 < private
    assert metric(app, "Largest edge budget (ε)") == "8"
    assert metric(app, "Largest pair budget (ε)") == "16"
    assert "tuned on them is outside the budget" in words(app)
    assert "fixed without looking at the edges" in words(app)
    assert latest(app) is None
    assert not downloads(app)
    size = metric(app, "File size")
    assert size == f"{len(latest(draw(app)).to_bytes()) / 1000:.1f} kB"


def test_a_draw_ignores_the_sidebar_and_outlives_a_page_change(app):
    drawn = latest(draw(app))
    assert drawn.flipped.preferences == pytest.approx(np.full(60, np.tanh(3 / 2 / 2) ** 0.5))
    run(app.switch_page("pages/load.py"))
    run(app.switch_page("pages/release.py"))
    assert latest(app) is drawn
    assert "Download the release" in downloads(app)


def test_a_release_is_not_current_after_a_change_and_budgets_add_up(app):
    first = latest(draw(app))
    run(labelled(app.radio, QUESTION).set_value("One edge"))
    run(labelled(app.selectbox, "How to publish").set_value(MERGED))
    assert "Download the release" not in downloads(app)
    assert "Download the earlier release" in downloads(app)
    assert "A new draw replaces the earlier release." in words(app)
    assert "takes that to at most **2.5** an edge and **4** a pair" in words(app)
    assert latest(draw(app, "Draw another release")) is not first

    backwards = NETWORK.to_tensor()[::-1, ::-1]
    same_data = pn.Network.from_tensor(backwards, nodes=NETWORK.nodes[::-1], groups=[0, 1] * 30)
    app.session_state["upload"] = Upload("again", same_data)
    assert "Download the release" not in downloads(run(app))
    assert "takes that to at most **5.5** an edge and **7** a pair" in words(app)


def test_a_table_must_be_whole_and_exact_pairs_need_a_tick(app):
    give_table(app, [("0", 1), ("1", 1), ("2", 1)])
    assert "No preference is given for 57 nodes" in words(app)
    assert "Draw the release" not in [button.label for button in app.button]
    run(labelled(app.number_input, "Preference for anyone without one").set_value(0.4))
    assert "3 pairs" in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.checkbox, "Publish those pairs exactly").check())
    assert sorted(latest(draw(app)).flipped.preferences) == [0.4] * 57 + [1] * 3
    assert labelled(app.button, "Draw another release").disabled
    assert "**1.695** an edge and **3.39** a pair, apart from" in words(app)  # 2 log(1.4 / 0.6)


def test_a_node_table_is_used_and_leaks_and_pseudonyms_are_explained():
    own = np.linspace(0.1, 0.9, 60)
    network = replace(NETWORK, preferences=own, node_list_leaks=("only hubs were kept",))
    app = open_page("release", upload=network)
    run(labelled(app.checkbox, "Replace names with pseudonyms").check())
    assert "only hubs were kept" in words(app)
    assert "not anonymity" in words(app)
    drawn = latest(draw(app))
    assert drawn.flipped.preferences.tolist() == [own[int(name)] for name in drawn.key.values()]
    assert "Download the key (keep it private)" in downloads(app)


def test_an_opened_release_cannot_be_flipped_again():
    app = open_page("release", upload=pn.release(NETWORK, epsilon=1).flipped)
    assert "never flipped again" in words(app)
    assert "at most 2" in words(app)
    assert not app.main.button


def test_a_large_network_is_simulated_only_on_request_but_can_be_drawn():
    app = draw(open_page("release", upload=NETWORK))
    assert "Download the release" in downloads(app)
    assert "Expected error" not in [shown.label for shown in app.metric]
    assert share(run(labelled(app.button, "Simulate the options").click()), "Expected error") <= 0.5


def test_the_recommendation_is_drawn_only_once_it_is_taken(live):
    app = open_page("release", source="aucs")
    assert "Recommended: merged, linked in" in words(app)
    assert "gives up which layer an edge was in" in words(app)
    apart = share(app, "Expected error")
    assert metric(app, "Largest edge budget (ε)") == "0.6"
    run(labelled(app.button, "Use the recommendation").click())
    assert share(app, "Expected error") < apart - 0.1
    assert metric(app, "Largest edge budget (ε)") == metric(app, "Largest pair budget (ε)") == "3"
    size, drawn = metric(app, "File size"), latest(draw(app))
    assert drawn.flipped.network.layers == ("merged",)
    assert size == f"{len(drawn.to_bytes()) / 1000:.1f} kB"


def test_where_nothing_survives_a_budget_that_helps_is_named(live):
    app = run(labelled(open_page("release", source="karate").number_input, BUDGET).set_value(0.5))
    assert re.search(r"A larger budget would help: at [124],", words(app))


def test_the_sidebars_merging_never_reaches_a_release():
    app = open_page("release", upload=NETWORK, merge_at_least=2)
    assert latest(draw(app)).flipped.network.n_layers == 2


def test_without_known_groups_the_options_are_scored_against_the_unflipped_result(live):
    unknown = replace(pn.simulate_network(80, 3, 2, degree_spread=0), groups=None)
    app = open_page("release", upload=unknown)
    assert "Recommended" in words(app)
    assert "found without any flipping" in words(app)


def test_own_pair_budgets_follow_the_option_and_a_template_is_suspected():
    app = open_page(
        "release", upload=replace(NETWORK, attributes={"pair_epsilon": np.full(60, "2")})
    )
    assert "everyone on it has an edge" in words(app)
    assert latest(draw(app)).flipped.preferences == pytest.approx(np.full(60, np.tanh(2 / 4)))
    run(labelled(app.selectbox, "How to publish").set_value(MERGED))
    merged = latest(draw(app, "Draw another release"))
    assert merged.flipped.preferences == pytest.approx(np.full(60, np.tanh(2 / 2)))


def test_a_doubt_about_the_reading_must_be_confirmed_before_the_draw():
    app = open_page("load")
    rows = b"source,target\nAda,Bo\nBo,Cy\nCy,Di\nada,Di\n"
    run(app.main.file_uploader[0].set_value([("edges.csv", rows, "text/csv")]))
    run(app.switch_page("pages/release.py"))
    assert "letter case" in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.checkbox, "I have checked: the files were read as I meant").check())
    assert latest(draw(app)).flipped.network.n_nodes == 5


def load(app, files):
    run(app.switch_page("pages/load.py"))
    run(
        app.main.file_uploader[0].set_value([(n, c.encode(), "text/csv") for n, c in files.items()])
    )
    return run(app.switch_page("pages/release.py"))


def a_class(step):
    return "from,to\n" + "".join(f"{i},{i * step % 31}\n" for i in range(1, 31))


def test_what_was_chosen_for_one_class_never_reaches_another():
    app = load(draw(open_page("release", source="karate")), {"a.csv": a_class(2)})
    assert "Budgets add up. This session" not in words(app) and "Not counted" not in words(app)
    give_table(app, [(i, 0.9) for i in range(1, 30)])
    run(labelled(app.number_input, "Preference for anyone without one").set_value(0.8))
    run(labelled(app.button, "Number the layers").click())
    run(run(app.switch_page("pages/load.py")).switch_page("pages/release.py"))
    assert "Using **prefs.csv**" in words(app)
    assert sorted(latest(draw(app)).flipped.preferences) == [0.8] + [0.9] * 29

    load(app, {"a.csv": a_class(11) + "1,5\n"})
    assert "Not counted: 1 earlier release with the same ids" in words(app)
    flipped = latest(draw(app)).flipped
    assert flipped.network.layers == ("a",)
    assert flipped.preferences == pytest.approx(np.full(30, np.tanh(3 / 2) ** 0.5))
    run(labelled(app.radio, QUESTION).set_value("Each person's own, from a table"))
    assert "prefs.csv" not in words(app)
    assert 'set a default ("Preference for anyone without one")' in words(give_table(app, [(1, 0)]))
    assert not run(labelled(app.button, "Remove the table").click()).error


def test_names_are_listed_and_a_person_in_a_layer_name_stops_the_draw():
    files = {"Ada.csv": "from,to\nAda,Bo\nAda,Cy\n", "work.csv": "from,to\nBo,Cy\nCy,Di\n"}
    app = load(open_page("load"), files)
    assert [code.value for code in app.code] == ['"Ada", "Bo", "Cy", "Di"', '"Ada", "work"']
    run(labelled(app.checkbox, "Replace names with pseudonyms").check())
    assert "in spite of the pseudonyms" in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.text_input, "Publish Ada as").set_value("work"))
    assert '2 layers would be named "work"' in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.text_input, "Publish Ada as").set_value("home"))
    assert [code.value for code in app.code] == ['"home", "work"']
    assert b"Ada" not in latest(draw(app)).to_bytes()
    run(labelled(app.button, "Restore the names").click())
    assert "Download the release" not in downloads(app)
    run(labelled(app.checkbox, "These names give nobody away").check())
    assert latest(draw(app, "Draw another release")).flipped.network.layers == ("Ada", "work")


def test_a_layer_called_merged_is_not_said_to_be_merged():
    network = pn.Network.from_tensor(NETWORK.to_tensor()[:, :, 0], layers=["merged"])
    app = open_page("release", upload=network)
    assert "merged before flipping" not in words(app)
    assert metric(app, "File size") == f"{len(latest(draw(app)).to_bytes()) / 1000:.1f} kB"
