"""Every size limit, in one place. An "entry" is one cell of the n x n x L tensor."""

from privnet_core.support.errors import LimitError

MAX_FILE_BYTES = 200 * 2**20  # .streamlit/config.toml repeats this as server.maxUploadSize
# Over all the files of one read:
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_FILES = 1_000
MAX_CELLS = 64_000_000  # table cells; matrices may have as many entries
MAX_LISTED_NODES = 4_000_000  # that a file may name, before `prepare` keeps fewer
# A file of up to a megabyte may cause this much work, which takes seconds and under 1 GB.
SMALL_FILE_CELLS = 10_000_000

MAX_NODES = 60_000
MAX_LAYERS = 512
MAX_ENTRIES = 8_000_000_000  # 1 GB at a bit an entry; six times the paper's real network
MAX_COMMUNITIES = 50
MAX_TENSOR_BYTES = 2 * 2**30  # of the debiased layers as one array of floats

# Up to here pages follow every slider move; past it they compute on a button.
LIVE_ENTRIES = 40_000_000

# What one study started in a browser may ask for; past it the page offers the shell command.
BROWSER_STUDY_RUNS = 3_000
BROWSER_STUDY_ENTRIES = 6_000_000_000  # summed over its runs

# What one shared page may hold: about 5 MB, and five minutes of computing.
SHARED_FRAMES = 625
SHARED_ENTRIES = 2_000_000_000  # summed over its frames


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


def reading_allowance(n_bytes: int) -> float:
    """Return how much work, counted in table cells, files of this size may cause.

    This stops a tiny file that unpacks into a huge table. The allowance grows with the square of
    the size, so ordinary files stay far below it.
    """
    return SMALL_FILE_CELLS * max(n_bytes / 2**20, 1) ** 2


def is_live(n_nodes: int, n_layers: int) -> bool:
    """Whether a network is small enough to recompute on every slider move."""
    return n_nodes * n_nodes * n_layers <= LIVE_ENTRIES
