import re
from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn
from pages.state.workspace import Upload
from privnet_tools.studies import Pool
from tests.helpers.app import chosen, held, labelled, metric, open_page, run, words

NETWORK = pn.simulate_network(60, 2, 2)
BUDGET = "Budget (ε); smaller is more private"
QUESTION = "What sets the privacy"
MERGED = 1


def latest(app):
    return held(app).draws.latest


def draw(app, label="Draw the release"):
    return run(labelled(app.button, label).click())


def downloads(app):
    return [button.label for button in app.get("download_button")]


def give_table(app, rows, column="preference"):
    content = (f"node,{column}\n" + "".join(f"{node},{f}\n" for node, f in rows)).encode()
    uploader = labelled(app.file_uploader, "Preferences table")
    return run(uploader.set_value(("prefs.csv", content, "text/csv")))


@pytest.fixture(autouse=True)
def simulating_only_where_it_matters(request, monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.outlook.USUAL_DRAWS", 3)
    if "live" not in request.fixturenames:
        monkeypatch.setattr("privnet_tools.support.limits.LIVE_ENTRIES", 100)


@pytest.fixture
def live():
    """The outlook is simulated without a click."""


@pytest.fixture
def app():
    return open_page("release", upload=NETWORK, distribution="hubs")


def test_the_preview_needs_no_click_and_offers_nothing_to_download(live, app):
    run(labelled(app.number_input, BUDGET).set_value(0.3))
    assert int(re.search(r"would misplace (\d+)% of people", words(app))[1]) > 35
    run(labelled(app.number_input, BUDGET).set_value(16.0))
    assert float(re.search(r"would misplace ([\d.]+)% of people", words(app))[1]) < 15
    assert "(epsilon) of at most 8." in words(app) and "a budget of at most 16." in words(app)
    assert "can reveal something that no budget covers" in words(app)
    assert "fixed without looking at the links" in words(app)
    assert latest(app) is None
    assert downloads(app) == ["Template (CSV)"]


def test_a_draw_ignores_the_sidebar_and_outlives_a_page_change(app):
    drawn = latest(draw(app))
    assert drawn.flipped.preferences == pytest.approx(np.full(60, np.tanh(3 / 2 / 2) ** 0.5))
    run(app.switch_page("pages/load.py"))
    run(app.switch_page("pages/release.py"))
    assert latest(app) is drawn
    assert "Release (zip)" in downloads(app)


def test_a_release_is_not_current_after_a_change_and_budgets_add_up(app):
    first = latest(draw(app))
    run(labelled(app.radio, QUESTION).set_value("epsilon"))
    run(labelled(app.selectbox, "How to publish").set_value(MERGED))
    assert "Nothing above describes it" in words(app)
    assert "A new draw replaces the earlier release" in words(app)
    assert "takes that to **3.4**" in words(app)
    assert latest(draw(app, "Draw another release")) is not first

    backwards = NETWORK.to_tensor()[::-1, ::-1]
    same_data = pn.Network.from_tensor(backwards, nodes=NETWORK.nodes[::-1], groups=[0, 1] * 30)
    held(app).upload = Upload("again", same_data)
    run(app)
    assert "takes that to **3.8**" in words(app)


def test_a_table_must_be_whole_and_exact_pairs_need_a_tick(app):
    give_table(app, [("0", 1), ("1", 1), ("2", 1)])
    run(labelled(app.radio, QUESTION).set_value("file"))
    assert 'No preference is given for "3", "4", "5" and 54 more' in words(app)
    assert "Draw the release" not in [button.label for button in app.button]
    run(labelled(app.number_input, "Preference for anyone without one").set_value(0.4))
    assert "3 pairs" in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.checkbox, "Publish those pairs exactly").check())
    assert sorted(latest(draw(app)).flipped.preferences) == [0.4] * 57 + [1] * 3
    assert "**3.39**, apart from" in words(app)  # 2 log(1.4 / 0.6)


def test_a_node_table_is_used_and_leaks_and_pseudonyms_are_explained():
    own = np.linspace(0.1, 0.9, 60)
    network = replace(NETWORK, preferences=own, node_list_leaks=("only hubs were kept",))
    app = open_page("release", upload=network)
    run(labelled(app.checkbox, "Replace names with pseudonyms").check())
    assert "only hubs were kept" in words(app)
    assert "not anonymity" in words(app)
    run(labelled(app.checkbox, "Publish this list of people anyway").check())
    drawn = latest(draw(app))
    assert drawn.flipped.preferences.tolist() == [own[int(name)] for name in drawn.key.values()]
    assert "Key (CSV)" in downloads(app) and "Save the key" in words(app)


def test_an_opened_release_cannot_be_flipped_again():
    app = open_page("release", upload=pn.release(NETWORK, epsilon=1).flipped)
    assert "never flipped again" in words(app)
    assert "at most 2" in words(app)
    assert not app.main.button


def test_a_large_network_is_not_simulated_but_can_be_drawn():
    app = draw(open_page("release", upload=NETWORK))
    assert "Release (zip)" in downloads(app)
    assert "too large to simulate" in words(app)


def test_the_decision_leads_with_three_figures_and_is_what_is_drawn():
    app = open_page("release", source="aucs", distribution="pair_epsilon", merge_at_least=1)
    assert "61 people in one merged layer" in words(app) and "**ε = 3**" in words(app)
    assert [shown.value for shown in app.main.metric[:3]] == ["4.7%", "83%", "52%"]
    assert "52%" not in words(app), "the reassuring figure never stands alone"
    drawn = latest(draw(app))
    assert drawn.flipped.network.layers == ("merged",)
    assert str(drawn.guarantee.worst_pair).startswith("3.0")


def on_risk(app):
    with pytest.MonkeyPatch.context() as patch:  # or Risk would wait for a click
        patch.setattr("privnet_tools.support.limits.LIVE_ENTRIES", 10**6)
        shown = metric(run(app.switch_page("pages/risk.py")), "Pair budget (ε)")
    run(app.switch_page("pages/release.py"))
    return shown


def test_any_budget_set_here_is_the_one_that_risk_shows(app):
    assert chosen(app, "distribution") == "hubs", "opening Release decides nothing"
    run(labelled(app.button, "Use this on Overview and Risk too").click())
    assert chosen(app, "distribution") == "pair_epsilon"
    for budget in 15.0, 2.5:
        run(labelled(app.number_input, BUDGET).set_value(budget))
        assert on_risk(app) == f"{budget:g}"
        assert labelled(app.number_input, BUDGET).value == budget
    run(labelled(app.radio, QUESTION).set_value("epsilon"))
    assert on_risk(app) == "0.8"


def test_a_table_given_here_is_what_risk_shows_until_it_is_removed():
    app = give_table(
        open_page("release", upload=NETWORK), [(i, 2) for i in range(60)], "pair_epsilon"
    )
    apart, merged = (2 * n * np.arctanh(np.tanh(1 / n) ** 2) for n in (2, 1))
    assert float(on_risk(app)) == pytest.approx(apart, abs=1e-3)
    run(labelled(app.selectbox, "How to publish").set_value(MERGED))
    assert float(on_risk(app)) == pytest.approx(merged, abs=1e-3)
    run(labelled(app.button, "Remove the table").click())
    assert chosen(app, "distribution") == "pair_epsilon" and not chosen(app, "given")


@pytest.mark.parametrize(
    ("own", "terms"),
    [(None, "with the same pair budget"), (np.linspace(0.9, 0.95, 61), "a pair budget of up to")],
)
def test_a_better_way_to_publish_is_one_click_away(live, own, terms, monkeypatch):
    monkeypatch.setattr("privnet_tools.figures.proposal.ways_to_compare", lambda _: (0, 1, 4))
    aucs = replace(pn.sample_network("aucs"))  # A copy shares no result with other tests.
    if own is not None:  # each person's cap on a pair, which merging spends on one entry
        aucs = replace(aucs, pair_budgets=4 * own)
    app = open_page("release", upload=aucs)
    (advice,) = (note.value for note in app.info if "would leave" in note.value)
    assert advice.startswith("**Merged") and terms in advice
    run(labelled(app.button, "Choose that way").click())
    error, real = re.search(r"only \*\*([\d.]+%)\*\*.*\. (\d+%) of published", advice).groups()
    assert f"would misplace {error}" in words(app) and app.main.metric[1].value == real
    assert chosen(app, "merge_at_least") and "would leave" not in words(app)


def test_a_decision_from_practice_or_a_link_ends_when_files_are_loaded():
    app = open_page("release", source="aucs", pair_epsilon=20, merge_at_least=1)
    load(app, {"a.csv": a_class(2), "b.csv": a_class(3)})
    assert "in 2 layers" in words(app) and "**ε = 3**" in words(app)


def test_the_brief_counts_earlier_draws_and_draws_nothing(app, monkeypatch, few_budgets):
    offered = {}
    monkeypatch.setattr("pages.state.jobs._POOL", Pool(0))
    monkeypatch.setattr("privnet_tools.support.limits.LIVE_ENTRIES", 10**6)
    monkeypatch.setattr(
        "streamlit.download_button", lambda label, data, *_, **__: offered.update({label: data})
    )
    drawn = latest(draw(app))
    run(labelled(app.number_input, BUDGET).set_value(2.0))
    run(labelled(app.button, "Make a brief").click())
    held(app).jobs["privnet brief"].wait(120)
    assert latest(run(app)) is drawn and len(held(app).draws.ledger) == 1
    assert "total pair budget of 3. For someone" in offered["Brief (HTML)"]()
    assert "it to <b>5</b>" in offered["Brief (HTML)"]()
    assert labelled(run(labelled(app.number_input, BUDGET).set_value(1.0)).button, "Make a brief")


def test_own_pair_budgets_follow_the_option():
    app = open_page("release", upload=replace(NETWORK, pair_budgets=np.full(60, 2.0)))
    assert latest(draw(app)).flipped.preferences == pytest.approx(np.full(60, np.tanh(2 / 4)))
    run(labelled(app.selectbox, "How to publish").set_value(MERGED))
    merged = latest(draw(app, "Draw another release"))
    assert merged.flipped.preferences == pytest.approx(np.full(60, np.tanh(2 / 2)))


def load(app, files):
    run(app.switch_page("pages/load.py"))
    run(
        app.main.file_uploader[0].set_value([(n, c.encode(), "text/csv") for n, c in files.items()])
    )
    if app.subheader[0].value == "Replace or add?":
        run(labelled(app.button, "Replace").click())
    run(app.switch_page("pages/release.py"))
    return run(labelled(app.checkbox, "Publish this list of people anyway").check())


def a_class(step):
    return "from,to\n" + "".join(f"{i},{i * step % 31}\n" for i in range(1, 31))


def test_what_was_chosen_for_one_class_never_reaches_another():
    app = load(draw(open_page("release", source="karate")), {"a.csv": a_class(2)})
    assert "Budgets add up. You" not in words(app)
    give_table(app, [(i, 0.9) for i in range(1, 30)])
    run(labelled(app.number_input, "Preference for anyone without one").set_value(0.8))
    assert chosen(app, "distribution") == "pair_epsilon", "a default lifts no ceiling"
    run(labelled(app.button, "Number the layers").click())
    run(run(app.switch_page("pages/load.py")).switch_page("pages/release.py"))
    assert "Using **prefs.csv**" in words(app)
    assert sorted(latest(draw(app)).flipped.preferences) == [0.8] + [0.9] * 29

    load(app, {"a.csv": a_class(11) + "1,5\n"})
    flipped = latest(draw(app, "Draw another release")).flipped
    assert flipped.network.layers == ("a",)
    assert flipped.preferences == pytest.approx(np.full(30, np.tanh(3 / 2) ** 0.5))
    assert "prefs.csv" not in words(app)


def test_names_are_listed_and_a_person_in_a_layer_name_stops_the_draw():
    files = {"Ada.csv": "from,to\nAda,Bo\nAda,Cy\n", "work.csv": "from,to\nBo,Cy\nCy,Di\n"}
    app = load(open_page("load"), files)
    assert [code.value for code in app.code] == ['"Ada", "Bo", "Cy", "Di"', '"Ada", "work"']
    run(labelled(app.checkbox, "Replace names with pseudonyms").check())
    assert "in spite of the pseudonyms" in words(app)
    assert labelled(app.button, "Draw the release").disabled
    run(labelled(app.text_input, "Publish Ada as").set_value("work"))
    assert '2 layers would be named "work"' in words(app)
    run(labelled(app.text_input, "Publish Ada as").set_value("home"))
    assert app.code[-1].value == '"home", "work"'
    assert b"Ada" not in latest(draw(app)).to_bytes()
    run(labelled(app.button, "Restore the names").click())
    assert "Nothing above describes it" in words(app)
    run(labelled(app.checkbox, "These names give nobody away").check())
    assert latest(draw(app, "Draw another release")).flipped.network.layers == ("Ada", "work")


def test_a_layer_called_merged_is_not_said_to_be_merged():
    network = pn.Network.from_tensor(NETWORK.to_tensor()[:, :, 0], layers=["merged"])
    app = open_page("release", upload=network)
    assert "merged before flipping" not in words(app)
