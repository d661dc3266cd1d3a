import threading
from contextlib import suppress
from functools import partial

import pytest

import privnet_core as pn
from pages.state import scheduler
from pages.state.scheduler import Rank, taking_turns, waiting, working


@pytest.fixture(autouse=True)
def endless_patience(monkeypatch):
    monkeypatch.setattr(scheduler, "_PATIENCE_SECONDS", 600)
    monkeypatch.setattr(scheduler, "_POLL_SECONDS", 0.005)


class Job:
    """A thread that works at a rank, and notes whether it had to wait."""

    def __init__(self, rank, then=lambda: None, queue=None):
        self.heard, self.waited, self.leave = [], threading.Event(), False
        self.thread = threading.Thread(target=self.run, args=(rank, then, queue), daemon=True)
        self.thread.start()

    def run(self, rank, then, queue):
        with (
            suppress(KeyError),
            working(rank),
            taking_turns(self.hear, queue) as report,
        ):
            report(0, "working")
            then()

    def hear(self, _, step):
        self.heard.append(step)
        if len(self.heard) > 1:
            self.waited.set()
        if self.leave:
            raise KeyError

    def ends(self):
        self.thread.join(30)
        return not self.thread.is_alive()


def test_work_waits_for_more_urgent_work_and_for_no_other():
    with working(Rank.SLOW):
        assert Job(Rank.QUICK).ends() and Job(Rank.SLOW).ends()
        guess = Job(Rank.AHEAD)
        assert guess.waited.wait(30) and guess.thread.is_alive()
    assert guess.ends()


def test_nobody_gives_way_to_a_thread_that_waits_or_has_failed():
    with working(), waiting():
        assert Job(Rank.AHEAD).ends()
    with pytest.raises(KeyError), working():
        raise KeyError
    assert Job(Rank.AHEAD).ends()


def test_a_long_request_loses_its_rank_and_nothing_starves(monkeypatch):
    monkeypatch.setattr(scheduler, "_QUICK_SECONDS", -1)
    monkeypatch.setattr(scheduler, "_PATIENCE_SECONDS", 0.02)
    with working():
        long = Job(Rank.QUICK)
        assert long.ends() and long.waited.is_set()


def test_large_jobs_go_in_order_know_their_place_and_can_leave():
    order, jobs, queue = [], [], scheduler.Queue(1)
    with working():
        for _ in range(2):  # Its later steps keep the place.
            with taking_turns(pytest.fail, queue):
                pass
        for name in "abc":
            jobs.append(Job(Rank.QUICK, partial(order.append, name), queue))
            assert jobs[-1].waited.wait(30)
        assert [job.heard[0].split()[5] for job in jobs] == ["1", "2", "3"] and not order
        jobs[1].leave = True
        assert jobs[1].ends()
    assert jobs[2].ends() and order == ["a", "c"]


def test_a_queue_lets_as_many_go_at_once_as_it_has_places():
    with taking_turns(pytest.fail, queue := scheduler.Queue(2)):
        second = Job(Rank.QUICK, (done := threading.Event()).wait, queue)
        while not second.heard:
            done.wait(0.005)
        third = Job(Rank.QUICK, queue=queue)
        assert third.waited.wait(30) and third.thread.is_alive()
        done.set()
        assert third.ends() and not second.waited.is_set()


def test_detection_can_be_ended_between_its_reports_of_progress(monkeypatch):
    monkeypatch.setattr(scheduler, "_STRETCH_SECONDS", -1)
    flipped = pn.flip(pn.simulate_network(40, 2), [0.9] * 40, seed=0)

    def moved_on(*_):
        raise KeyError

    with pytest.raises(KeyError), taking_turns(moved_on):
        pn.detect(flipped, 2)  # which is given no `progress`
    pn.detect(flipped, 2)
