"""A progress bar for the shell."""

from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from privnet_core.support.progress import Progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal, once the work has taken a second."""
    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left"
    with tqdm(
        total=1.0, bar_format=layout, delay=1, mininterval=0.5, leave=False, disable=None
    ) as bar:

        def report(share: float, step: str) -> None:
            bar.set_description_str(step, refresh=False)
            bar.update(min(share, 1.0) - bar.n)

        yield report
