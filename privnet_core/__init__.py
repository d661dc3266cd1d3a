"""Personalised edge privacy and community detection in multi-layer networks.

The names in `__all__` are the public interface, and keep working from one version to the next.
The method's own are imported here. The rest live in `privnet_tools` and are fetched on first use,
so simulating, flipping and detecting load no pandas or file parser. Names that are imported here
but not in `__all__` serve the dashboard, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from privnet_core import preferences
from privnet_core.budgets import (
    capped_preference,
    edge_epsilon,
    flip_probability,
    pair_epsilon,
    preferences_from_budgets,
    shared_preference,
)
from privnet_core.detection import (
    debias,
    detect,
    estimate_communities,
    k_medians,
    tucker_embedding,
    unit_rows,
)
from privnet_core.mechanism import FlippedNetwork, flip, unflipped
from privnet_core.merging import MERGED_LAYER, merge_layers
from privnet_core.metrics import (
    Matching,
    chance_error,
    encode_groups,
    flipped_share,
    hamming_error,
    match,
)
from privnet_core.network import Network
from privnet_core.prediction import Prediction
from privnet_core.preferences import from_node_table
from privnet_core.simulate import BlockModel, simulate_network
from privnet_core.support.errors import PrivNetError, PrivNetWarning

if TYPE_CHECKING:
    from privnet_tools import (
        Scenario,
        best_connected,
        compare_alternatives,
        estimate_mixing,
        estimate_statistics,
        from_networkx,
        from_pandas,
        from_scipy,
        plan_privacy,
        plan_size,
        plot_sweep,
        predict,
        prepare,
        preview_release,
        privacy_frontier,
        read_network,
        read_release,
        release,
        sample_network,
        sweep,
        to_networkx,
        what_survives,
        write_network,
    )

__version__ = "0.4.0"

__all__ = [
    "FlippedNetwork",
    "Network",
    "PrivNetError",
    "PrivNetWarning",
    "Scenario",
    "best_connected",
    "capped_preference",
    "compare_alternatives",
    "debias",
    "detect",
    "edge_epsilon",
    "estimate_communities",
    "estimate_mixing",
    "estimate_statistics",
    "flip",
    "from_networkx",
    "from_pandas",
    "from_scipy",
    "hamming_error",
    "k_medians",
    "merge_layers",
    "pair_epsilon",
    "plan_privacy",
    "plan_size",
    "plot_sweep",
    "predict",
    "preferences",
    "preferences_from_budgets",
    "prepare",
    "preview_release",
    "privacy_frontier",
    "read_network",
    "read_release",
    "release",
    "sample_network",
    "shared_preference",
    "simulate_network",
    "sweep",
    "to_networkx",
    "tucker_embedding",
    "unit_rows",
    "what_survives",
    "write_network",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("privnet_tools"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
