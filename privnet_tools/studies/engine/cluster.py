"""Performing runs on a Dask cluster, which repeats the work of any worker it loses."""

import pickle
import warnings
from collections.abc import Generator, Sequence
from typing import Any

from threadpoolctl import threadpool_limits

from privnet_core.support.errors import StudyError
from privnet_tools.studies.engine.study import Rows, Run, Study

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 120


def on_cluster(address: str, study: Study, runs: Sequence[Run]) -> Generator[tuple[Run, Rows]]:
    """Each run as it finishes. Closing the generator cancels the rest."""
    try:
        import distributed
    except ImportError as error:
        raise StudyError(
            'A scheduler needs Dask. In a clone of PrivNet, run: pip install ".[cluster]"'
        ) from error
    with _connect(distributed, address) as client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError as error:
            raise StudyError(
                f"The scheduler at {address} has no workers. Start one with: dask worker {address}"
            ) from error
        with warnings.catch_warnings():
            # Scattering, as Dask advises for a large network, would lose it with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            shared = client.submit(pickle.loads, pickle.dumps(study), pure=False)
        try:
            futures = client.map(_perform, [tuple(run) for run in runs], study=shared, pure=False)
            for future in distributed.as_completed(futures, loop=client.loop):
                yield future.result()
                future.release()
        except (distributed.KilledWorker, distributed.CancelledError, ImportError) as error:
            raise StudyError(
                f"The cluster at {address} could not finish the study: {error}. Check that it is "
                "up, and that its workers have this version of PrivNet and enough memory."
            ) from error


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise StudyError(
            f'No Dask scheduler answers at "{address}": {error}. '
            "Give the address that `dask scheduler` printed, such as tcp://127.0.0.1:8786."
        ) from error


def _perform(position: tuple[int, int], study: Study) -> tuple[Run, Rows]:
    threadpool_limits(1)  # never restored, since the worker's other threads may be mid-run
    run = Run(*position)
    return run, study.perform(run)
