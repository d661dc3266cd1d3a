"""The limits of a file and of a browser. An "entry" is one cell of the n x n x L tensor."""

MAX_FILE_BYTES = 200 * 2**20  # .streamlit/config.toml repeats this as server.maxUploadSize
MAX_UNPACKED_BYTES = 1024 * 2**20

# Up to here pages follow every slider move; past it they compute on a button.
LIVE_ENTRIES = 40_000_000

# What one study started in a browser may ask for; past it the page offers the shell command.
BROWSER_STUDY_RUNS = 3_000
BROWSER_STUDY_ENTRIES = 6_000_000_000  # summed over its runs

# What one shared page may hold: about 5 MB, and five minutes of computing.
SHARED_FRAMES = 625
SHARED_ENTRIES = 2_000_000_000  # summed over its frames


def is_live(n_nodes: int, n_layers: int) -> bool:
    """Whether a network is small enough to recompute on every slider move."""
    return n_nodes * n_nodes * n_layers <= LIVE_ENTRIES
