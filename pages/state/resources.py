"""The server's shares of the memory and the cores that its host gives it."""

from privnet_core.support import LimitError
from privnet_tools.support import cores, is_live, memory_bytes

_MIB = 2**20
_MEMORY = memory_bytes()

SHARED_RESULT_BYTES = min(_MEMORY // 12, 512 * _MIB)
OWN_RESULT_BYTES = SHARED_RESULT_BYTES // 8  # Each visitor has this for what is not shared.
AWAY_BYTES = min(_MEMORY // 12, 2048 * _MIB)  # All absent visitors together have this.
N_LIVE_JOBS = max(2, _MEMORY // (512 * _MIB))  # These are on networks of up to the live size.
N_WORKERS = max(1, min(cores(), _MEMORY // (1024 * _MIB), 8))

_OTHER_BYTES = 700 * _MIB  # The server, its caches and a method's working space take this.
_ENTRIES_A_BYTE = 2  # A network takes a bit an entry, and a what-if holds up to four networks.


def check_fits(n_nodes: int, n_layers: int) -> None:
    """Refuse work that would make the server run out of memory, and so end for every visitor."""
    needed = _OTHER_BYTES + n_nodes**2 * n_layers // _ENTRIES_A_BYTE
    if needed > _MEMORY and not is_live(n_nodes, n_layers):
        raise LimitError(
            f"A network of this size needs about {needed // _MIB:,} MiB, and this server has "
            f"{_MEMORY // _MIB:,}. Choose fewer people or layers, or use a larger computer."
        )
