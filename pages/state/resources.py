"""The server's shares of the memory and the cores that its host gives it."""

from privnet_tools.support import cores, memory_bytes

_MIB = 2**20
_MEMORY = memory_bytes()

SHARED_RESULT_BYTES = min(_MEMORY // 12, 512 * _MIB)
OWN_RESULT_BYTES = SHARED_RESULT_BYTES // 8  # Each visitor has this for what is not shared.
AWAY_BYTES = min(_MEMORY // 12, 2048 * _MIB)  # All absent visitors together have this.
N_WORKERS = max(1, min(cores(), _MEMORY // (1024 * _MIB), 8))
