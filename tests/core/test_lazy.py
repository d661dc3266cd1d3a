import threading
from concurrent.futures import ThreadPoolExecutor

from privnet_core.support import cached_property


def test_two_objects_compute_at_the_same_time_and_each_only_once():
    together = threading.Barrier(2, timeout=30)

    class Slow:
        @cached_property
        def value(self):
            return together.wait()

    both = [Slow(), Slow()]
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(lambda slow: slow.value, both)) == [0, 1]
    assert sorted(slow.value for slow in both) == [0, 1]
