"""Detection runs on one BLAS thread, whatever its caller has set.

Its matrix products have only a few columns, which is too little work to share: more threads only
wait for each other. They also round differently, which can move a borderline node.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  (it brings a BLAS of its own, which must be loaded to be found)
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)  # made once: finding the libraries takes milliseconds
_lock, _limits = threading.Lock(), ExitStack()
_n_inside = 0


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread inside a `with` block or a decorated function.

    The limit holds for the whole process, so it is lifted only when the last caller has left.
    """
    global _n_inside
    with _lock:
        if not _n_inside:
            _limits.enter_context(_controller().limit(limits=1, user_api="blas"))
        _n_inside += 1
    try:
        yield
    finally:
        with _lock:
            _n_inside -= 1
            if not _n_inside:
                _limits.close()
