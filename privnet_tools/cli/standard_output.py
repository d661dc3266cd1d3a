"""Standard output that may be full or closed."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any


class _Guarded:
    """A stream that notes a failed write and goes on, so a command still finishes its files."""

    def __init__(self, stream: Any, failures: list[OSError]) -> None:
        self._stream, self.failures = stream, failures

    @property
    def buffer(self) -> "_Guarded":
        return _Guarded(self._stream and self._stream.buffer, self.failures)

    def write(self, text: Any) -> int:
        if self._stream is None:  # Python leaves it so when the shell closed it
            self.failures.append(OSError(errno.EBADF, "it is closed"))
            return len(text)
        if isinstance(text, str):  # a name may be in letters that the terminal lacks
            encoding = self._stream.encoding or "utf-8"
            text = text.encode(encoding, "backslashreplace").decode(encoding)
        self._attempt(lambda: self._stream.write(text))
        return len(text)

    def flush(self) -> None:
        if self._stream is not None:
            self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        if self._stream is None and name in ("encoding", "isatty"):
            return {"encoding": "utf-8", "isatty": lambda: False}[name]
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            self.failures.append(error)
            # What is still in the buffer would fail again at exit, with a traceback.
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())


def is_output_lost() -> bool:
    """Whether something that the running command printed could not be written."""
    return isinstance(sys.stdout, _Guarded) and bool(sys.stdout.failures)


@contextmanager
def guarded_stdout() -> Iterator[list[OSError]]:
    """Inside, printing never raises. Gives the list that its failures go into."""
    failures: list[OSError] = []
    guarded: Any = _Guarded(sys.stdout, failures)
    with redirect_stdout(guarded):
        try:
            yield failures
        finally:
            guarded.flush()
