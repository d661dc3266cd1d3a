import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import privnet_core as pn
from pages.state import results
from pages.state.cache import Cache, footprint
from pages.state.precedence import queue_as_heavy, working
from privnet_core.support.progress import silent
from tests.helpers.app import labelled, open_page, run, words

MIB = 2**20


class Interrupted(BaseException):
    """As Streamlit ends a run."""


def test_the_results_used_longest_ago_go_first():
    cache, blocks = Cache(2.5 * MIB), weakref.WeakValueDictionary()
    for key in [0, 1, 2, 0, 3]:
        blocks[key] = cache.get("block", key, lambda _: np.zeros(MIB, np.uint8), silent)
    assert sorted(blocks) == [0, 2, 3]
    assert 3 * MIB < cache.n_bytes <= 3.5 * MIB


def test_a_huge_result_stays_until_its_successor_is_asked_for():
    cache = Cache(MIB)
    huge = weakref.ref(cache.get("huge", 1, lambda _: np.zeros(MIB), silent))
    small = [weakref.ref(cache.get("small", key, lambda _: np.zeros(1), silent)) for key in (1, 2)]
    assert huge() is not None
    assert cache.get("huge", 2, lambda _: huge() is None, silent)
    assert all(result() is not None for result in small)


@pytest.mark.parametrize("mishap", [None, Interrupted, ValueError])
def test_of_many_who_ask_together_one_computes_and_one_takes_over(mishap):
    cache, calls, waiting, all_wait = Cache(MIB), [], set(), threading.Event()

    def progress(share, step):
        if step == "halfway":  # those who wait hear of it too
            waiting.add(threading.get_ident())
        if len(waiting) == 6:
            all_wait.set()

    def work(report):
        calls.append(1)
        report(0.5, "halfway")
        assert all_wait.wait(30)
        if mishap and len(calls) == 1:
            raise mishap
        return "answer"

    with ThreadPoolExecutor(6) as pool:
        asked = [pool.submit(cache.get, "kind", 1, work, progress) for _ in range(6)]
    answers = [future.result() for future in asked if not future.exception()]
    assert (answers, len(calls)) == ((["answer"] * 5, 2) if mishap else (["answer"] * 6, 1))


def test_a_footprint_follows_views_and_closures_and_counts_each_array_once():
    block = np.zeros(MIB, np.uint8)
    for holder in block[:1], lambda: block, [block, {"again": block}]:
        assert MIB < footprint(holder) < 1.01 * MIB
    network = pn.simulate_network(400, 8)
    assert network.bits.nbytes < footprint(network) < 1.3 * network.bits.nbytes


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
    assert [m.value for m in second.metric] == [m.value for m in first.metric] != []


def test_an_upload_never_enters_the_shared_cache_even_if_it_equals_a_bundled_network(shared):
    karate = pn.sample_network("karate")
    copy = pn.Network(karate.nodes, karate.layers, karate.bits, groups=karate.groups)
    assert copy == karate
    for page, upload in [
        ("overview", copy),
        ("communities", copy),
        ("layers", pn.flip(copy, np.full(34, 0.9), seed=0)),
    ]:
        open_page(page, upload=upload)
    assert shared.n_bytes == 0


def test_only_a_large_networks_steps_queue_and_they_are_told_their_place(shared):
    told = []

    def progress(_, step):
        told.append(step)
        raise Interrupted

    keep = results.steps_for_a_thread(progress).keep
    with working(), ThreadPoolExecutor(1) as other:
        queue_as_heavy(pytest.fail)
        assert other.submit(keep, "kind", pn.Scenario(), lambda _: "done").result() == "done"
        large = other.submit(keep, "kind", pn.Scenario(n_nodes=3000), pytest.fail)
        assert isinstance(large.exception(), Interrupted)
    assert told == ["Waiting in the queue, behind 1 other large job"]


def test_stopped_work_stays_stopped_until_it_is_continued(shared):
    app = open_page("overview", n_nodes=40, n_layers=2)
    app.session_state["is_stopped"] = True
    run(labelled(app.button, "Draw again").click())
    assert "Stopped." in words(app)
    assert "Errors are scored" in words(run(labelled(app.button, "Continue").click()))
