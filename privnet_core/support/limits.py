"""How large a network may be. An "entry" is one cell of the n x n x L tensor."""

from privnet_core.support.errors import LimitError

MAX_NODES = 60_000
MAX_LAYERS = 512
MAX_ENTRIES = 8_000_000_000  # 1 GB at a bit an entry; six times the paper's real network
MAX_COMMUNITIES = 50
MAX_TENSOR_BYTES = 2 * 2**30  # of the debiased layers as one array of floats


def check_size(n_nodes: int, n_layers: int) -> None:
    """Refuse a network that is too large. Call it before allocating anything of that size."""
    fewer_nodes = "Keep fewer nodes: the giant components, a minimum degree or the best-connected."
    if n_nodes > MAX_NODES:
        raise LimitError(
            f"The network has {n_nodes:,} nodes; the limit is {MAX_NODES:,}. {fewer_nodes}"
        )
    if n_layers > MAX_LAYERS:
        raise LimitError(
            f"The network has {n_layers:,} layers; the limit is {MAX_LAYERS:,}. "
            "Choose fewer layers, or check that the right column names the layer."
        )
    if n_nodes * n_nodes * n_layers > MAX_ENTRIES:
        raise LimitError(
            f"{n_nodes:,} x {n_nodes:,} nodes x {n_layers:,} layers is past the limit of "
            f"{MAX_ENTRIES:,} entries. {fewer_nodes} Or choose fewer layers."
        )
