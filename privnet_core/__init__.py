"""Personalised edge privacy and community detection in multi-layer networks."""

from contextlib import suppress
from importlib import import_module
from typing import Any

_HOMES = {
    "errors": "PrivNetError PrivNetWarning",
    "network": "Network",
    "simulate": "simulate_network",
    "mechanism": "FlippedNetwork flip",
    "budgets": "edge_epsilon shared_preference capped_preference preferences_from_budgets",
    "metrics": "hamming_error",
    "scenario": "Scenario",
    "detection": "detect estimate_communities",
    "formats": "prepare read_network write_network from_networkx from_scipy from_pandas to_networkx",
    "statistics": "estimate_statistics",
    "studies.sweeps": "sweep",
    "studies.alternatives": "compare_alternatives",
    "studies.planner": "plan_privacy",
    "samples": "sample_network",
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"privnet_core.{module}"), name)
    if name == "preferences":
        return import_module("privnet_core.preferences")
    raise AttributeError(name)


with suppress(Exception):
    from privnet_core.release import read_release, release  # noqa: F401
