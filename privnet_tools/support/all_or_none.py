"""Writing files that belong together, such as a release and its key: all of them or none."""

import os
import secrets
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from privnet_tools.support.files import atomic_write, check_outputs


@dataclass(frozen=True)
class Output:
    path: Path
    write: Callable[[BinaryIO], object]
    mode: int = 0o666


def write_together(outputs: Sequence[Output], *, force: bool, remove: Sequence[Path] = ()) -> None:
    """Write every file in full, then put them in place and drop `remove`. A failure undoes it."""
    first, *others = paths = [*(output.path for output in outputs), *remove]
    check_outputs(paths, force=force)
    drafts: dict[Path, os.stat_result] = {}
    set_aside: dict[Path, Path] = {}
    try:
        # The stack unwinds backwards, so the first file lands last, and settles the outcome.
        with ExitStack() as stack:
            for output in outputs:
                file = stack.enter_context(atomic_write(output.path, force=force, mode=output.mode))
                output.write(file)
                file.flush()
                os.fsync(file.fileno())
                drafts[output.path] = os.fstat(file.fileno())
            for path in others:
                if force and os.path.lexists(path):
                    set_aside[path] = path.with_name(f"{path.name[:50]}.{secrets.token_hex(4)}.old")
                    path.rename(set_aside[path])
    except BaseException:
        if not _holds(first, drafts):
            _undo([path for path in others if _holds(path, drafts)], set_aside)
            set_aside.clear()
        raise
    finally:
        for old in set_aside.values():
            old.unlink(missing_ok=True)


def _undo(placed: list[Path], set_aside: dict[Path, Path]) -> None:
    for path in placed:
        with suppress(OSError):
            path.unlink()
    for path, old in set_aside.items():
        with suppress(OSError):
            old.replace(path)


def _holds(path: Path, drafts: dict[Path, os.stat_result]) -> bool:
    try:
        return path in drafts and os.path.samestat(path.stat(), drafts[path])
    except OSError:
        return False
