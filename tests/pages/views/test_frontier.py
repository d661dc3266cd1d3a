import contextlib
import io
from dataclasses import replace

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.figures import percent
from privnet_tools.studies import Pool
from tests.helpers.app import chosen, held, labelled, name_of, open_page, run, words

SMALL = {"n_nodes": 40, "n_layers": 2, "n_communities": 2, "tradeoffs_planner_draws": 3}
SMALL["degree_spread"] = 0  # which makes each detection a third quicker
SMALL["tradeoffs_view"] = "Frontier"
TARGET = "Error at most (%)"


@pytest.fixture(autouse=True)
def downloads(monkeypatch, few_budgets):
    """What each download button would give. Every study runs in this process."""
    offered = {}
    monkeypatch.setattr("pages.state.jobs._POOL", Pool(0))
    monkeypatch.setattr("privnet_tools.studies.engine.runner.cores", lambda: 1)
    monkeypatch.setattr(
        "streamlit.download_button", lambda label, data, *_, **__: offered.update({label: data})
    )
    return offered


def finish(app):
    for job in held(app).jobs.values():
        job.wait(120)
    return run(app)


def buttons(app):
    return [button.label for button in app.button]


def table_of(downloads):
    return pd.read_csv(io.BytesIO(downloads["Unrounded (CSV)"]()))


def answer_of(app):
    return held(app).jobs["privnet frontier"].value[1]


def test_the_answer_becomes_the_decision_and_its_script_repeats_it(downloads):
    app = finish(open_page("tradeoffs", **SMALL, tradeoffs_target=30))
    answer, table = answer_of(app), table_of(downloads)
    assert f"at most 30% of people is a budget of ε = {answer.value:g} " in words(app)
    assert table[table.is_choice].eval("mean_error + margin").item() <= 0.3
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(downloads["Script (Python)"](), {})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(printed.getvalue())), table)

    jobs = dict(held(app).jobs)
    run(labelled(app.button, "Choose this").click())
    run(labelled(app.radio, "Across the chart").set_value("real_share"))
    assert held(app).jobs == jobs, "neither choosing nor another axis measures anything anew"
    assert chosen(app, "pair_epsilon") == answer.value
    assert chosen(app, "merge_at_least") == answer.merge_at_least
    _, kept = chosen(app, "chosen_point")
    assert f"{percent(answer.fresh_error)}, and your target was 30%" in kept
    assert "Choose this" not in buttons(app)

    curves = jobs["privnet frontier"].stages[0]
    finish(run(labelled(app.number_input, TARGET).set_value(90.0)))
    assert answer_of(app).value == 0 and "Even guessing meets this target" in words(app)
    assert held(app).jobs["privnet frontier"].stages[0] is curves


def test_a_real_network_opens_on_the_frontier_without_the_controls_that_it_ignores():
    large = pn.simulate_network(2900, 5, 2, sparsity=0.1)  # so that nothing starts
    app = open_page("tradeoffs", upload=large)
    assert "Find the most private choice" in buttons(app)
    assert "distribution" not in map(name_of, app.selectbox)
    app = open_page("tradeoffs", n_nodes=2900)
    assert "Find the most private choice" not in buttons(app)
    assert "distribution" in map(name_of, app.selectbox)


def test_another_analysis_has_its_own_target_and_answer():
    app = finish(open_page("tradeoffs", **SMALL, tradeoffs_analysis="mixing"))
    assert "choice that gets mixing right to within 5% is" in words(app)
    assert answer_of(app).fresh_error + answer_of(app).fresh_margin <= 0.05


def test_without_known_groups_it_says_what_it_scores_against_or_that_nothing_is_left():
    blank = replace(pn.simulate_network(40, 1, 1, degree_spread=0), groups=None)
    app = finish(open_page("tradeoffs", upload=blank, tradeoffs_planner_draws=3))
    assert "the likelihood method finds with no flipping" in words(app)
    assert "every error is 0% and means nothing" in words(app)
    assert "Choose this" not in buttons(app)


def test_the_private_share_is_applied_with_the_others_preference():
    asked = {"tradeoffs_question": "private_share", "tradeoffs_open_level": 0.95}
    app = finish(open_page("tradeoffs", **SMALL, **asked, tradeoffs_target=35))
    run(labelled(app.button, "Choose this").click())
    assert [chosen(app, name) for name in ("private_level", "open_level")] == [0, 0.95]
    assert f"is {chosen(app, 'private_share'):.0%} of people fully private" in words(app)
    assert not app.warning, "applying an answer must not outdate it"
