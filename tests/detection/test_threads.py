"""Detection keeps to one BLAS thread, and gives the caller's setting back."""

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import privnet_core as pn
from privnet_core.detection.threads import one_blas_thread

FLIPPED = pn.flip(pn.simulate_network(60, 2, 2), [0.9] * 60, seed=0)


def n_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


# On recent macOS numpy computes with Accelerate, which threadpoolctl can neither see nor limit.
pytestmark = pytest.mark.skipif(not n_threads(), reason="no BLAS here whose threads can be limited")


def test_detection_uses_one_thread_and_restores_the_rest_even_when_stopped():
    seen = []

    def stop(share, step):
        seen.append(n_threads())
        raise KeyboardInterrupt

    with threadpool_limits(2):
        before = n_threads()
        for run in pn.detect, pn.estimate_communities:
            with pytest.raises(KeyboardInterrupt):
                run(FLIPPED, progress=stop)
        assert (seen, n_threads()) == ([{1}, {1}], before)


def test_the_first_to_finish_leaves_the_limit_for_the_other():
    with threadpool_limits(2):
        before, first, second = n_threads(), one_blas_thread(), one_blas_thread()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert n_threads() == {1}
        assert n_threads() == before
