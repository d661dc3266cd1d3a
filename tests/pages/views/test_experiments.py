import json
import re

import pytest

import privnet_core as pn
from privnet_tools.figures import percent
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.paper import friendfeed, theory
from privnet_tools.studies.paper.examples import EXAMPLES
from tests.helpers.app import held, labelled, metric, open_page, run, words


def finished(app, name):
    held(app).jobs[name].wait(100)
    assert held(app).jobs[name].finished
    return run(app)


def legends(app):
    charts = (json.loads(chart.proto.spec)["data"] for chart in app.get("plotly_chart"))
    return [{trace["name"] for trace in chart if "name" in trace} for chart in charts]


@pytest.mark.parametrize(
    ("number", "n_charts", "curve"), [(1, 2, "L = 32"), (2, 2, "Likelihood"), (3, 1, "a = 0.7")]
)
def test_an_example_opens_on_its_stored_table(number, n_charts, curve):
    app = open_page("experiments", part=f"Example {number}")
    assert "Stored results" in words(app)
    assert [{curve, "Algorithm 1"} <= names for names in legends(app)] == [True] * n_charts
    assert f"reproduce example{number} --replications 100 --seed 0" in app.code[0].value


def test_a_cell_is_rerun_beside_its_stored_numbers():
    app = open_page("experiments")
    labelled(app.selectbox, "Point").set_value("n = 400, L = 4, b = 0.9")
    labelled(app.number_input, "Draws").set_value(2)
    app = finished(run(labelled(app.button, "Rerun").click()), "cell")
    stored = EXAMPLES["example1"].stored().query("n_nodes == 400 and n_layers == 4 and high == 0.9")
    swept = pn.sweep(
        pn.Scenario(n_layers=4), {"low": [0], "high": [0.9]}, replications=2, workers=1
    )
    shown = app.table[-1].value
    for source, table in ("Stored", stored), ("Just now", swept):
        assert [text.split()[0] for text in shown[source]] == list(map(percent, table.mean_error))


def test_the_protocol_runs_on_an_upload_and_claims_no_reproduction():
    network = pn.simulate_network(60, 3, 2)
    app = open_page("experiments", upload=network, part="FriendFeed")
    app = finished(run(labelled(app.number_input, "Draws").set_value(2)), "friendfeed")
    assert re.search("not a reproduction.* 60 of 60 people", words(app))
    expected = run_study(friendfeed.prepare(network).study(2), workers=1).table()
    assert held(app).jobs["friendfeed"].results.table().equals(expected)
    shown = app.dataframe[0].value.set_index(["private_share", "method"])
    assert shown.paper_error_on_friendfeed[0.2, "tucker"] == 0.1665


def test_past_the_cap_the_command_is_offered_and_nothing_runs(monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.engine.study.BROWSER_STUDY_RUNS", 99)
    app = open_page("experiments", part="FriendFeed")
    assert app.code[0].value.startswith("privnet reproduce friendfeed YOUR_FILE -k 2")
    assert not held(app).jobs


def test_the_theory_follows_the_sidebar():
    settings = {"n_nodes": 60, "n_layers": 2, "distribution": "polarised"}
    app = finished(open_page("experiments", part="Theory", **settings), "rate")
    scenario = pn.Scenario(**settings)
    preferences = scenario.build_preferences(scenario.build_network())
    rate = theory.theory_of(scenario.planted_model(), preferences, 1).rate
    assert float(metric(app, "Theorem 1's rate (no unit)")) == pytest.approx(rate, rel=0.05)
    assert metric(app, "Predicted error") == percent(pn.predict(scenario).error)
    assert legends(app) == [{"Predicted", "Theorem 1's rate", "Algorithm 1", "Likelihood"}]


def test_without_a_prediction_the_theory_draws_no_line():
    app = open_page("experiments", part="Theory", distribution="group")
    assert "cannot be predicted" in words(app)
    assert len(app.metric) == 1 and not legends(app)


def test_the_theory_declines_a_real_network():
    app = open_page("experiments", part="Theory", source="karate")
    assert "needs the simulated network" in words(app)
    assert not app.metric
