"""The methods of a study: ours by name, and a researcher's own function beside them.

`function(flipped, n_communities, seed)` gives a label for each node.
"""

import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from privnet_core.detection import METHODS, detect
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.by_name import in_node_order
from privnet_core.support.checks import is_unknown
from privnet_core.support.errors import SettingError
from privnet_core.support.seeds import sealed_seed
from privnet_tools.studies.engine.shipping import ShippedFunction
from privnet_tools.studies.engine.study import MethodError

OwnFunction = Callable[[FlippedNetwork, int, int], Any]
# What `methods=` takes. A mapping gives each method the name that the table shows.
Methods = str | OwnFunction | Iterable[str | OwnFunction] | Mapping[str, str | OwnFunction]


class NamedMethod:
    """A function, or one of our methods, under a name that the caller chose."""

    def __init__(self, name: str, source: str | OwnFunction) -> None:
        self.name = name
        self.source = source if isinstance(source, str) else ShippedFunction(name, source)

    def __repr__(self) -> str:
        """Part of a study's fingerprint. The checkpoint itself tells functions apart."""
        return f"{self.name}={self.source if isinstance(self.source, str) else '<function>'}"


Method = str | NamedMethod
# Not a method but a bound on all of them: it is told the model and everyone else's community.
GENIE = "genie"


def checked_methods(methods: Methods) -> tuple[str, ...]:
    """The names of our own methods, for a study that takes no others."""
    chosen = chosen_methods(methods)
    names = tuple(method for method in chosen if isinstance(method, str))
    if names != chosen:
        raise SettingError(
            f"This study takes only PrivNet's methods, by name: {', '.join(METHODS)}. "
            "To run your own, use sweep."
        )
    return names


def chosen_methods(methods: Methods, *, allow_genie: bool = False) -> tuple[Method, ...]:
    """Each method once, in the order given."""
    if isinstance(methods, Mapping):
        named = [(str(name), source) for name, source in methods.items()]
    else:
        alone = isinstance(methods, str) or not isinstance(methods, Iterable)
        listed: Any = [methods] if alone else methods
        named = [(_name_of_source(source), source) for source in listed]
    sources: dict[str, Any] = {}
    for name, source in named:
        if not callable(source) and source not in (*METHODS, *[GENIE] * allow_genie):
            raise SettingError(
                f"methods holds {source!r}. Choose from: {', '.join(METHODS)}; or give a function "
                "of (flipped, n_communities, seed)."
            )
        if sources.setdefault(name, source) != source:
            raise SettingError(
                f'Two methods are named "{name}". Name each: methods={{"mine": function, ...}}.'
            )
    if not sources:
        raise SettingError(f"methods is empty. Choose from: {', '.join(METHODS)}.")
    return tuple(name if name == own else NamedMethod(name, own) for name, own in sources.items())


def name_of(method: Method) -> str:
    """What the table's `method` column says."""
    return method if isinstance(method, str) else method.name


def sources_of(methods: Iterable[Method]) -> dict[str, str | ShippedFunction]:
    """What stands behind each name in the table."""
    return {name_of(each): each if isinstance(each, str) else each.source for each in methods}


def labels_by(method: Method, seen: FlippedNetwork, n_communities: int, seed: int) -> np.ndarray:
    """The method's label for each node. A fault in a caller's function raises MethodError."""
    source = method if isinstance(method, str) else method.source
    if isinstance(source, str):
        return detect(seen, n_communities, source, seed).labels
    # The scenario's own seed would let the function undo the flips and redraw the truth.
    own_seed = sealed_seed(seed, "detection")
    culprit = f'the method "{name_of(method)}", given the seed {own_seed} (scenario seed {seed}),'
    try:
        answer = source.function(seen, n_communities, own_seed)
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        place = f" in {frames[0].name}, line {frames[0].lineno}" if frames else ""
        raise MethodError(
            f"{culprit} raised {type(error).__name__}{place}: {str(error).rstrip('.')}. "
            "It is called as function(flipped, n_communities, seed)."
        ) from error
    try:
        return _labels_in(answer, seen.network.nodes)
    except ValueError as error:
        raise MethodError(
            f"{culprit} {error}. Return a whole number or a name for each node, in the order of "
            "flipped.network.nodes."
        ) from None


def imported_function(address: str) -> OwnFunction:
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
            f'--method "{address}" cannot be loaded: {type(error).__name__}: {error}. Write it as '
            "module:function, for a module that is installed or in the working folder."
        ) from error
    if not callable(found):
        raise SettingError(f'--method "{address}" is {type(found).__name__}. Name a function.')
    return found


def _name_of_source(source: object) -> str:
    if isinstance(source, str):
        return source
    function = getattr(source, "func", source)  # a functools.partial has no name of its own
    return getattr(function, "__name__", type(function).__name__)


def _labels_in(answer: Any, nodes: tuple[str, ...]) -> np.ndarray:
    """Codes from 0, one a node. The ValueError completes a sentence about the method."""
    try:
        answer = in_node_order(getattr(answer, "labels", answer), nodes, "label")
    except SettingError as error:
        raise ValueError(f"gave labels by name. {str(error).rstrip('.')}") from None
    labels = np.asarray(answer, dtype=object)
    if labels.ndim == 0:
        raise ValueError(f"returned {'None' if answer is None else type(answer).__name__}")
    if labels.shape != (len(nodes),):
        size = f"{len(labels):,} labels" if labels.ndim == 1 else f"the shape {labels.shape}"
        raise ValueError(f"returned {size} for {len(nodes):,} nodes")
    for node, label in zip(nodes, labels, strict=True):
        whole = isinstance(label, Real | np.bool_) and float(label).is_integer()
        if not whole and not isinstance(label, str):
            shown = (
                "NaN" if label is not None and np.ndim(label) == 0 and is_unknown(label) else label
            )
            raise ValueError(f'gave node "{node}" the label {shown}')
    return pd.factorize(labels)[0]
