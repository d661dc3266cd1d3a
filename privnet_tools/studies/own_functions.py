"""A researcher's own function beside our built-in ones: naming it, loading it and calling it.

Methods and mechanisms are both handled here, so they travel, resume and fail alike.
"""

import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from privnet_core.support.errors import SettingError
from privnet_core.support.seeds import sealed_seed
from privnet_tools.studies.engine.shipping import ShippedFunction
from privnet_tools.studies.engine.study import OwnFunctionError

Source = str | Callable[..., Any]
# What `methods=` and `mechanisms=` take. A mapping gives each the name that the table shows.
Sources = Source | Iterable[Source] | Mapping[str, Source]
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Role:
    """What a function does in a study."""

    noun: str
    built_in: Iterable[str]
    arguments: str
    remedy: str  # for an answer of the wrong kind
    seed_purpose: str  # the step of ours that draws the same numbers under the function's seed


class Renamed:
    """A function, or one of our built-in ones, under a name that the caller chose."""

    def __init__(self, name: str, source: str | ShippedFunction) -> None:
        self.name, self.source = name, source

    def __repr__(self) -> str:
        """Part of a study's fingerprint. The checkpoint itself tells functions apart."""
        return f"{self.name}={self.source if isinstance(self.source, str) else '<function>'}"


Entrant = str | Renamed


def name_of(entrant: Entrant) -> str:
    """What the table calls it."""
    return entrant if isinstance(entrant, str) else entrant.name


def source_of(entrant: Entrant) -> str | ShippedFunction:
    """The built-in name or the function that stands behind it."""
    return entrant if isinstance(entrant, str) else entrant.source


def entrants(role: Role, given: Sources) -> tuple[Entrant, ...]:
    """Each one once, in the order given."""
    if isinstance(given, Mapping):
        named = [(str(name), source) for name, source in given.items()]
    else:
        alone = isinstance(given, str) or not isinstance(given, Iterable)
        listed: Any = [given] if alone else given
        named = [(_name_of_source(source), source) for source in listed]
    choices = (
        f"Choose from: {', '.join(role.built_in)}; or give a function of {role.arguments}, "
        "in the shell as module:function."
    )
    sources: dict[str, Any] = {}
    for name, source in named:
        if not callable(source) and source not in tuple(role.built_in):
            raise SettingError(f"{source!r} is not a {role.noun}. {choices}")
        if sources.setdefault(name, source) != source:
            raise SettingError(
                f'Two {role.noun}s are named "{name}". Name each: `{role.noun}s={{"mine": ...}}`.'
            )
    if not sources:
        raise SettingError(f"{role.noun}s is empty. {choices}")
    for name, source in sources.items():
        if callable(source):
            sources[name] = ShippedFunction(f'The {role.noun} "{name}"', source)
    return tuple(name if name == own else Renamed(name, own) for name, own in sources.items())


def call_own(
    role: Role, entrant: Any, arguments: tuple[Any, ...], seed: int, read: Callable[[Any], Answer]
) -> Answer:
    """What `read` makes of the function's answer. A fault in either raises OwnFunctionError.

    `read` raises a ValueError that completes a sentence about the function.
    """
    # The scenario's own seed would let the function undo the flips and redraw the truth.
    own_seed = sealed_seed(seed, role.seed_purpose)
    culprit = f'the {role.noun} "{entrant.name}", given the seed {own_seed} (scenario seed {seed}),'
    try:
        answer = entrant.source.function(*arguments, own_seed)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        place = f" in {frames[0].name}, line {frames[0].lineno}" if frames else ""
        raise OwnFunctionError(
            f"{culprit} raised {type(error).__name__}{place}: {str(error).rstrip('.')}. "
            f"It is called as function{role.arguments}."
        ) from error
    try:
        return read(answer)
    except ValueError as error:
        raise OwnFunctionError(f"{culprit} {error}. {role.remedy}") from None


def imported_function(address: str) -> Callable[..., Any]:
    """The function that "module:function" or "folder/file.py:function" names. For the shell."""
    module_name, _, path = address.rpartition(":")
    folder = Path.cwd()
    if module_name.endswith(".py"):
        folder, module_name = Path(module_name).resolve().parent, Path(module_name).stem
    sys.path.insert(0, str(folder))  # as Python does for a script; workers inherit it
    try:
        found: Any = import_module(module_name)
        for part in path.split("."):
            found = getattr(found, part)
    except (Exception, SystemExit) as error:
        raise SettingError(
            f'"{address}" cannot be loaded: {type(error).__name__}: {error}. Write it as '
            "module:function, for a module that is installed or in the working folder."
        ) from error
    if not callable(found):
        raise SettingError(f'"{address}" is {type(found).__name__}. Name a function.')
    return found


def _name_of_source(source: object) -> str:
    if isinstance(source, str):
        return source
    function = getattr(source, "func", source)  # a functools.partial has no name of its own
    return getattr(function, "__name__", type(function).__name__)
