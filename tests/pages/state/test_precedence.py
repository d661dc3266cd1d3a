import threading
from contextlib import suppress

import pytest

import privnet_core as pn
from pages.state import precedence
from pages.state.precedence import Rank, give_way, queue_as_heavy, waiting, working


@pytest.fixture(autouse=True)
def endless_patience(monkeypatch):
    monkeypatch.setattr(precedence, "_PATIENCE_SECONDS", 600)
    monkeypatch.setattr(precedence, "_POLL_SECONDS", 0.005)


class Job:
    """A thread that works at a rank, and notes whether it had to wait."""

    def __init__(self, rank, step):
        self.heard, self.waited, self.leave = [], threading.Event(), False
        self.thread = threading.Thread(target=self.run, args=(rank, step), daemon=True)
        self.thread.start()

    def run(self, rank, step):
        with suppress(KeyError), working(rank):
            step(self.waiting)

    def waiting(self, *place):
        self.heard += place
        self.waited.set()
        if self.leave:
            raise KeyError

    def ends(self):
        self.thread.join(30)
        return not self.thread.is_alive()


def test_work_waits_for_more_urgent_work_and_for_no_other():
    with working(Rank.SLOW):
        assert Job(Rank.QUICK, give_way).ends() and Job(Rank.SLOW, give_way).ends()
        guess = Job(Rank.AHEAD, give_way)
        assert guess.waited.wait(30) and guess.thread.is_alive()
    assert guess.ends()


def test_nobody_gives_way_to_a_thread_that_waits_or_has_failed():
    with working(), waiting():
        assert Job(Rank.AHEAD, give_way).ends()
    with pytest.raises(KeyError), working():
        raise KeyError
    assert Job(Rank.AHEAD, give_way).ends()


def test_a_long_request_loses_its_rank_and_nothing_starves(monkeypatch):
    monkeypatch.setattr(precedence, "_QUICK_SECONDS", -1)
    monkeypatch.setattr(precedence, "_PATIENCE_SECONDS", 0.02)
    with working():
        long = Job(Rank.QUICK, give_way)
        assert long.ends() and long.waited.is_set()


def test_heavy_jobs_go_in_order_know_their_place_and_can_leave():
    order, jobs = [], []
    with working():
        queue_as_heavy(pytest.fail)
        queue_as_heavy(pytest.fail)  # its later steps keep the place
        for name in "abc":
            jobs.append(Job(Rank.QUICK, lambda w, n=name: (queue_as_heavy(w), order.append(n))))
            assert jobs[-1].waited.wait(30)
        assert [job.heard[0] for job in jobs] == [1, 2, 3] and not order
        jobs[1].leave = True
        assert jobs[1].ends()
    assert jobs[2].ends() and order == ["a", "c"]


def test_detection_can_be_ended_between_its_reports_of_progress(monkeypatch):
    monkeypatch.setattr(precedence, "_STRETCH_SECONDS", -1)
    flipped = pn.flip(pn.simulate_network(40, 2), [0.9] * 40, seed=0)

    def moved_on(*_):
        raise KeyError

    with pytest.raises(KeyError), precedence.pausing(moved_on):
        pn.detect(flipped, 2)  # which is given no `progress`
    pn.detect(flipped, 2)
