"""Running a study: in this process, on the local cores or on a cluster, with the same results."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial

from threadpoolctl import threadpool_limits

from privnet_core.support.checks import whole_number
from privnet_core.support.errors import SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.studies.engine.checkpoint import Checkpoint
from privnet_tools.studies.engine.cluster import on_cluster
from privnet_tools.studies.engine.pool import Pool
from privnet_tools.studies.engine.results import Results
from privnet_tools.studies.engine.study import OwnFunctionError, Rows, Run, Study
from privnet_tools.support.capacity import cores
from privnet_tools.support.files import PathLike

# Work that runs several studies in turn is handed a runner, so that a page can stop it midway.
Runner = Callable[[Study], Results]

_Engine = Callable[[Study, Sequence[Run]], Generator[tuple[Run, Rows], None, None]]


def run_study(
    study: Study,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    progress: Progress = silent,
) -> Results:
    """Perform every run that the checkpoint, if any, does not hold yet."""
    engine = _engine(workers, scheduler)
    saved = None if checkpoint is None else Checkpoint(checkpoint, study)
    results = Results(study, saved.resume() if saved else None)
    progress(results.share, results.status)
    try:
        with closing(engine(study, results.missing())) as finished:
            for run, rows in finished:
                if saved:
                    saved.save(run, rows)
                results.add(run, rows)
                progress(results.share, results.status)
    except OwnFunctionError as error:
        error.table = results.table()
        error.add_note(f"{results.status} had finished. Their table is this error's `table`.")
        raise
    return results


def _engine(workers: int | None, scheduler: str | None) -> _Engine:
    if scheduler is not None:
        if workers is not None:
            raise SettingError("Both workers and a scheduler are given. Give one or the other.")
        return partial(on_cluster, scheduler)
    size = cores() if workers is None else whole_number("workers", workers, 1, 1024)
    return _in_process if size == 1 else Pool(size).perform


def _in_process(study: Study, runs: Sequence[Run]) -> Generator[tuple[Run, Rows]]:
    with threadpool_limits(1):
        for run in runs:
            yield run, study.perform(run)
