"""Personalised edge privacy and community detection in multi-layer networks.

The names here are the public interface, and keep working from one version to the next.
"""

from privnet_core import preferences
from privnet_core.budgets import (
    capped_preference,
    edge_epsilon,
    preferences_from_budgets,
    shared_preference,
)
from privnet_core.detection import detect, estimate_communities
from privnet_core.errors import PrivNetError, PrivNetWarning
from privnet_core.formats import (
    from_networkx,
    from_pandas,
    from_scipy,
    prepare,
    read_network,
    to_networkx,
    write_network,
)
from privnet_core.mechanism import FlippedNetwork, flip
from privnet_core.metrics import hamming_error
from privnet_core.network import Network
from privnet_core.release import read_release, release
from privnet_core.samples import sample_network
from privnet_core.scenario import Scenario
from privnet_core.simulate import simulate_network
from privnet_core.statistics import estimate_statistics
from privnet_core.studies.alternatives import compare_alternatives
from privnet_core.studies.planner import plan_privacy
from privnet_core.studies.sweeps import sweep

__all__ = [
    "FlippedNetwork",
    "Network",
    "PrivNetError",
    "PrivNetWarning",
    "Scenario",
    "capped_preference",
    "compare_alternatives",
    "detect",
    "edge_epsilon",
    "estimate_communities",
    "estimate_statistics",
    "flip",
    "from_networkx",
    "from_pandas",
    "from_scipy",
    "hamming_error",
    "plan_privacy",
    "preferences",
    "preferences_from_budgets",
    "prepare",
    "read_network",
    "read_release",
    "release",
    "sample_network",
    "shared_preference",
    "simulate_network",
    "sweep",
    "to_networkx",
    "write_network",
]
