import contextlib
import io
from dataclasses import replace

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.studies import Pool
from tests.helpers.app import chosen, held, labelled, metric, open_page, run, words

SMALL = {"n_nodes": 40, "n_layers": 2, "n_communities": 2, "tradeoffs_planner_draws": 3}
SMALL["degree_spread"] = 0  # which makes each detection a third quicker
TARGET = "For an error of at most (%)"
SHARE = {"tradeoffs_view": "Planner", "tradeoffs_question": "What share can be fully private?"}


@pytest.fixture(autouse=True)
def downloads(monkeypatch, few_budgets):
    """What each download button would give. Every study runs in this process."""
    offered = {}
    monkeypatch.setattr("pages.state.jobs._POOL", Pool(0))
    monkeypatch.setattr("privnet_tools.studies.engine.runner.local_cores", lambda: 1)
    monkeypatch.setattr(
        "streamlit.download_button", lambda label, data, *_, **__: offered.update({label: data})
    )
    return offered


def finish(app):
    """The search for a choice starts once the frontier is in."""
    for _ in range(2):
        for job in held(app).jobs.values():
            job.wait(120)
        run(app)
    return app


def buttons(app):
    return [button.label for button in app.button]


def table_of(downloads):
    return pd.read_csv(io.BytesIO(downloads["Unrounded (CSV)"]()))


def test_the_page_opens_on_a_frontier_whose_choice_becomes_the_decision(downloads):
    app = finish(open_page("tradeoffs", **SMALL, tradeoffs_target=30))
    assert "Of the pair budgets tried" in words(app)
    assert "The pair budget is a guarantee" in words(app)
    assert "The recipient is told K" in words(app)
    table = table_of(downloads)
    assert len(table) == len(app.dataframe[0].value) == 9
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(downloads["Script (Python)"](), {})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(printed.getvalue())), table)

    jobs, answer = dict(held(app).jobs), metric(app, "Most private choice")
    run(labelled(app.button, "Choose this").click())
    run(labelled(app.selectbox, "Read “given away” as").set_value("observer_score"))
    assert "a measurement, not a guarantee" in words(app)
    assert held(app).jobs == jobs, "neither choosing nor reading measures anything anew"
    budget, way = chosen(app, "pair_epsilon"), chosen(app, "merge_at_least")
    assert answer == f"ε = {budget:g} a pair"
    assert way == jobs["privnet choice"].value.merge_at_least

    finish(run(labelled(app.number_input, TARGET).set_value(90.0)))
    assert metric(app, "Most private choice") == "ε = 0 a pair"
    assert "Even guessing meets this target" in words(app)
    assert held(app).jobs["privnet frontier"] is jobs["privnet frontier"]

    assert metric(run(app.switch_page("pages/risk.py")), "Pair budget (ε)") == f"{budget:g}"


def test_without_known_groups_it_says_what_it_scores_against_or_that_nothing_is_left():
    blank = replace(pn.simulate_network(40, 1, 1, degree_spread=0), groups=None)
    app = finish(open_page("tradeoffs", upload=blank, tradeoffs_planner_draws=3))
    assert "what the likelihood method finds in the unflipped layers" in words(app)
    assert "leaves anything to find" in words(app)
    assert "Choose this" not in buttons(app)


def test_released_links_open_the_new_view_with_their_values():
    large = {"n_nodes": 3000, "n_layers": 5}  # so that nothing starts
    app = open_page("tradeoffs", **large, tradeoffs_view="Merging", tradeoffs_merging_draws=4)
    assert labelled(app.number_input, "Draws").value == 4
    assert "Draw the frontier" in buttons(app)
    question = {"tradeoffs_question": "How private can everyone be?", "tradeoffs_target": 25}
    app = open_page("tradeoffs", **large, tradeoffs_view="Planner", **question)
    assert labelled(app.number_input, TARGET).value == 25
    assert "Draw the frontier" in buttons(app)
    assert "Run the study" in buttons(open_page("tradeoffs", **large, tradeoffs_points_1=3))


def test_the_private_share_has_a_table_when_stopped_and_applies_only_to_its_own_target(downloads):
    app = open_page("tradeoffs", **SMALL, **SHARE, tradeoffs_target=35, tradeoffs_open_level=0.95)
    run(labelled(app.button, "Find the answer").click())
    job = held(app).jobs["privnet plan"]
    while job.running and not (job.results and job.results.n_done):
        job.wait(0.01)
    job.stop(wait=60)
    assert len(run(app).dataframe[0].value) == len(table_of(downloads)) > 0
    job.resume()
    assert len(finish(app).dataframe[0].value) == len(table_of(downloads))

    run(app.button(key="tradeoffs_apply_likelihood").click())
    assert [chosen(app, name) for name in ("private_level", "open_level")] == [0, 0.95]
    assert metric(app, "Likelihood") == f"{chosen(app, 'private_share'):.0%} fully private"
    assert not app.warning, "applying an answer must not outdate it"
    assert "Apply" not in buttons(run(labelled(app.number_input, TARGET).set_value(20.0)))
