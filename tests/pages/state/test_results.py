import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import privnet_core as pn
from pages.state import resources, results
from pages.state.scheduler import taking_turns
from privnet_tools.scenarios.steps import recent_steps
from privnet_tools.support import Cache
from tests.helpers.app import labelled, open_page, run, words

MIB = 2**20


class Interrupted(BaseException):
    """As Streamlit ends a run."""


@pytest.fixture
def shared(monkeypatch):
    monkeypatch.setattr(results, "_SHARED", cache := Cache(64 * MIB))
    return cache


@pytest.mark.parametrize("link", [{"n_nodes": 40, "n_layers": 2}, {"source": "karate"}])
def test_a_second_visitor_computes_nothing(shared, monkeypatch, link):
    first = open_page("communities", **link)
    for name in (
        "tools.scenarios.whatif.flip",
        "core.detection.detect",
        "core.detection.estimate_communities",
    ):
        monkeypatch.setattr(f"privnet_{name}", None)
    second = open_page("communities", **link)
    assert second.dataframe[0].value.equals(first.dataframe[0].value)


def test_an_upload_never_enters_the_shared_cache_even_if_it_equals_a_bundled_network(shared):
    shared.get = shared.peek = pytest.fail
    karate = pn.sample_network("karate")
    copy = pn.Network(karate.nodes, karate.layers, karate.bits, groups=karate.groups)
    assert copy == karate
    for page, upload in [
        ("overview", copy),
        ("communities", copy),
        ("layers", pn.flip(copy, np.full(34, 0.9), seed=0)),
    ]:
        open_page(page, upload=upload)


def test_only_a_large_networks_steps_queue_and_they_are_told_their_place(shared):
    told = []

    def progress(_, step):
        told.append(step)
        raise Interrupted

    keep = results.steps_for_a_thread(progress).keep
    with taking_turns(pytest.fail, results._LARGE), ThreadPoolExecutor(1) as other:
        assert other.submit(keep, "kind", pn.Scenario(), lambda _: "done").result() == "done"
        large = other.submit(keep, "kind", pn.Scenario(n_nodes=3000, n_layers=32), pytest.fail)
        assert isinstance(large.exception(), Interrupted)
    assert told == ["Waiting in the queue, behind 1 other large job"]


def test_a_small_server_refuses_what_would_not_fit_and_still_serves_the_rest(monkeypatch):
    monkeypatch.setattr(resources, "_MEMORY", 512 * MIB)
    app = open_page("communities", n_nodes=3000, n_layers=64)
    run(labelled(app.button, "Compute").click())
    assert "this server has 160 to spare" in words(app)
    assert not open_page("communities", n_nodes=40, n_layers=2).error


@pytest.mark.parametrize(
    "settings",
    [
        {"n_nodes": 200, "n_layers": 32, "n_sought": 20},
        {"n_nodes": 2100, "n_layers": 4, "sparsity": 0.2, "low": 0.99, "high": 1},
    ],
    ids=["many communities", "sparse layers"],
)
def test_the_memory_that_is_allowed_for_is_near_what_detection_takes(settings):
    scenario = pn.Scenario(**settings)
    tracemalloc.start()
    try:
        recent_steps().matched(scenario, "likelihood")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert 0.3 < peak / resources.working_bytes(scenario) < 1


def test_stopped_work_stays_stopped_until_it_is_continued(shared):
    app = open_page("overview", **(size := {"n_nodes": 40, "n_layers": 2}))
    app.session_state["choices"].clicks.add("stop work")
    run(labelled(app.button, "Draw again").click())
    assert "Stopped." in words(app)
    run(labelled(app.button, "Continue").click())
    assert "Stopped." not in words(app) and shared.peek("flipped", pn.Scenario(**size, seed=1))
