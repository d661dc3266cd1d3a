"""Writing files: never half of one, and never over one that the same command read."""

import errno
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import BinaryIO

from privnet_core.support.errors import FormatError

PathLike = str | os.PathLike[str]

# The files that the running command has read, by identity, each with the name it was read under.
_inputs: ContextVar[dict[tuple[int, int | str], PathLike] | None] = ContextVar(
    "inputs", default=None
)
_written: ContextVar[list[Path] | None] = ContextVar("written", default=None)


@contextmanager
def guarding_inputs() -> Iterator[list[Path]]:
    """Inside, nothing that `open_input` opened can be written over, not even with `force`.

    Gives a list that each file is added to once it is saved.
    """
    written: list[Path] = []
    inputs_token, written_token = _inputs.set({}), _written.set(written)
    try:
        yield written
    finally:
        _inputs.reset(inputs_token)
        _written.reset(written_token)


def open_input(path: PathLike) -> BinaryIO:
    """Open a user's file for reading. Every reader comes through here, so the guard sees it."""
    if (inputs := _inputs.get()) is not None:
        inputs.setdefault(_identity(path), path)
    return Path(path).open("rb")


def check_outputs(paths: Iterable[PathLike | None], *, force: bool) -> None:
    """Refuse paths that are repeated or not writable. Call it after reading, before long work."""
    named = set()
    for path in filter(None, paths):
        name = os.path.realpath(path).casefold()  # without case, as Windows and macOS compare
        if name in named:
            raise FormatError(f"{path} is named for two of the files to write. Choose another.")
        named.add(name)
        check_writable(path, force=force)


def check_writable(path: PathLike, *, force: bool) -> None:
    """Refuse now what `atomic_write` would refuse later, before any long work is done."""
    path = Path(path)
    if path.is_dir():
        raise FormatError(f"{path} is a folder. Give a file name.")
    if not path.parent.is_dir():
        raise FormatError(f"{path}: the folder {path.parent} does not exist. Create it first.")
    with suppress(OSError):  # nothing is there yet
        if read_as := (_inputs.get() or {}).get(_identity(path)):
            alias = "" if Path(read_as) == path else f" (it was read as {read_as})"
            raise FormatError(
                f"{path} is one of the input files{alias}, which are never written over. "
                "Choose another name, outside any folder that is read."
            )
    if not force and os.path.lexists(path):
        raise _exists(path)


@contextmanager
def atomic_write(path: PathLike, *, force: bool = False, mode: int = 0o666) -> Iterator[BinaryIO]:
    """A binary file that appears at `path` whole, or not at all. Only `force` overwrites."""
    path = Path(path)
    check_writable(path, force=force)
    draft = path.with_name(f"{path.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "xb", opener=partial(_open_draft, mode=mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if not draft.exists():
                name = draft if force and os.path.lexists(path) else path
                os.link(f"/proc/self/fd/{file.fileno()}", name, src_dir_fd=file.fileno())
        if draft.exists() and force:
            draft.replace(path)
        elif draft.exists():
            _move_unless_taken(draft, path)
        if (written := _written.get()) is not None:
            written.append(path)
    except FileExistsError as error:
        raise _exists(path) from error
    except OSError as error:
        remedy = "Free some space" if error.errno == errno.ENOSPC else "Choose another place"
        raise FormatError(
            f"{path} was not written: {error.strerror or error}. {remedy} and try again."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _open_draft(name: str, flags: int, mode: int) -> int:
    """On Linux a draft has no name until it is whole, so that even a kill leaves nothing of it."""
    with suppress(AttributeError, OSError):  # Other systems, and some file systems, cannot.
        return os.open(Path(name).parent, os.O_TMPFILE | os.O_WRONLY, mode)
    return os.open(name, flags, mode)


def _move_unless_taken(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)  # unlike a rename, fails if the name was taken meanwhile
    except OSError:
        if os.path.lexists(path):
            raise FileExistsError from None
        draft.rename(path)  # a file system without hard links


def _identity(path: PathLike) -> tuple[int, int | str]:
    """A file's identity under any name or link. Some file systems number every file 0."""
    status = Path(path).stat()
    return status.st_dev, status.st_ino or os.path.realpath(path).casefold()


def _exists(path: Path) -> FormatError:
    return FormatError(
        f"{path} already exists. Choose another name, or overwrite it (`force=True`)."
    )
