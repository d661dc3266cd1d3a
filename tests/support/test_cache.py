import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.support.progress import silent
from privnet_tools.support import Cache, footprint

MIB = 2**20


class Interrupted(BaseException):
    """As Streamlit ends a run."""


def test_the_results_used_longest_ago_go_first():
    cache, blocks = Cache(3.5 * MIB), weakref.WeakValueDictionary()
    for key in [0, 1, 2, 0, 3]:
        blocks[key] = cache.get("block", key, lambda _: np.zeros(MIB, np.uint8), silent)
    assert sorted(blocks) == [0, 2, 3]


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
