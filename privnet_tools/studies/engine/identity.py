"""What tells one study from another. Saved checkpoints depend on every byte hashed here."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from numbers import Real

import numpy as np

from privnet_core.network import Network
from privnet_tools.scenarios.scenario import Scenario

# Version 0.1.0 hashed the reprs of its classes, which had exactly these fields.
_FIRST_SCENARIO = (
    "n_nodes n_layers n_communities sparsity separation degree_spread imbalance distribution low "
    "high beta_a beta_b private_share private_level open_level level epsilon group_levels "
    "n_sought seed"
)
_FIRST_MEASURE = "methods with_unflipped"


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def described(value: object) -> object:
    """As JSON that holds no repr. Fields at their defaults are left out, so new ones can come."""
    if isinstance(value, Network):
        return value.digest
    if is_dataclass(value):
        given = ((field, described(getattr(value, field.name))) for field in fields(value))
        return sorted((field.name, own) for field, own in given if own != described(field.default))
    if isinstance(value, tuple | list | np.ndarray):
        return list(map(described, value))
    if isinstance(value, float) or (isinstance(value, Real) and float(value) == value):
        return float(value)
    return value if value is None else str(value)


def first_description(
    cells: Iterable[tuple[str, Scenario]], measure: object
) -> tuple[list[object], str] | None:
    """Named cells and a measure as version 0.1.0 described them; None if it could not have."""
    if getattr(measure, "kind", None) != "method errors":
        return None
    listed: list[object] = []
    for name, scenario in cells:
        first = {name: getattr(scenario, name) for name in _FIRST_SCENARIO.split()}
        if scenario != Scenario(network=scenario.network, **first):
            return None
        given = scenario.network
        shown = given and f"<Network of {given.n_nodes:,} nodes and {given.n_layers:,} layers>"
        text = f"Scenario(network={shown}, {_keywords(scenario, _FIRST_SCENARIO)})"
        listed.append((name, text, given and given.digest))
    return listed, f"MethodErrors({_keywords(measure, _FIRST_MEASURE)})"


def _keywords(source: object, names: str) -> str:
    return ", ".join(f"{name}={getattr(source, name)!r}" for name in names.split())
