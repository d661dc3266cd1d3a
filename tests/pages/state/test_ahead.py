import threading
import time
from dataclasses import replace
from functools import partial

import pytest

import privnet_core as pn
from pages.state import ahead, results
from pages.state.ahead import Ahead, Task
from pages.state.workspace import Workspace
from privnet_tools.screens import OVERVIEW
from privnet_tools.support import Cache


@pytest.fixture(autouse=True)
def caches(monkeypatch):
    own, shared = Cache(2**26), Cache(2**26)
    monkeypatch.setattr(results, "workspace", lambda: Workspace(results=own))
    monkeypatch.setattr(results, "_SHARED", shared)
    monkeypatch.setattr(ahead, "_GRACE_SECONDS", 600)
    return own, shared


def finish(maker):
    deadline = time.monotonic() + 60
    while maker in ahead._at_work:
        assert time.monotonic() < deadline
        time.sleep(0.005)


def frame_task(scenario):
    work = partial(OVERVIEW.text, "frame", chosen=scenario, options={})
    return Task(OVERVIEW.name_of("frame", scenario, {}), work, is_on_screen=False)


def endless(began):
    def work(progress):
        began.set()
        while True:
            progress(0, "")
            time.sleep(0.001)

    return Task(
        ("endless", None), lambda steps: steps.keep("endless", None, work), is_on_screen=False
    )


def test_tasks_run_in_order_and_a_failure_is_kept_for_the_page():
    maker, done = Ahead(), []
    tasks = [
        Task(("", name), lambda _, name=name: done.append(1 / name), False) for name in (2, 0, 1)
    ]
    maker.want(tasks)
    finish(maker)
    assert done == [0.5, 1] and isinstance(maker.failures["", 0], ZeroDivisionError)


@pytest.mark.parametrize("how", ["stopped", "replaced", "no longer asked for"])
def test_work_that_is_not_wanted_ends_halfway(how, monkeypatch):
    maker, began = Ahead(), threading.Event()
    maker.want([endless(began)])
    assert began.wait(60)
    if how == "stopped":
        maker.stop()
    elif how == "replaced":
        maker.want([Task(("other", None), lambda _: None, False)])
    else:
        monkeypatch.setattr(ahead, "_GRACE_SECONDS", -1)
        maker.want([endless(began)])
    finish(maker)
    assert not maker.failures


def test_once_its_time_is_spent_only_what_is_on_screen_is_computed(monkeypatch):
    monkeypatch.setattr(ahead, "_BUDGET_SECONDS", -1)
    maker, done = Ahead(), []
    maker.want(
        [Task(("", seen), lambda _, seen=seen: done.append(seen), seen) for seen in (False, True)]
    )
    finish(maker)
    assert done == [True]


def test_a_frame_that_another_visitor_has_in_hand_is_left_to_them():
    one, other, began, done = Ahead(), Ahead(), threading.Event(), []
    name = frame_task(pn.Scenario()).name
    one.want([replace(endless(began), name=name)])
    assert began.wait(60)
    other.want([Task(name, done.append, False)])
    finish(other)
    one.stop()
    finish(one)
    assert not done


def test_an_uploads_frames_are_never_shared_and_a_samples_are(caches):
    karate, (_, shared) = pn.sample_network("karate"), caches
    upload = pn.Network(karate.nodes, karate.layers, karate.bits, groups=karate.groups)
    for network, is_shared in (upload, False), (karate, True):
        scenario, maker = pn.Scenario(network=network), Ahead()
        maker.want([frame_task(scenario)])
        finish(maker)
        assert results.kept(*OVERVIEW.name_of("frame", scenario, {}))
        assert bool(shared.peek(*OVERVIEW.name_of("frame", scenario, {}))) == is_shared
