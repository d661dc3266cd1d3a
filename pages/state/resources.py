"""The server's shares of the memory and the cores that its host gives it."""

from privnet_core.support import MAX_COMMUNITIES, LimitError
from privnet_tools import Case, group_names
from privnet_tools.support import cores, memory_bytes

_MIB = 2**20
_MEMORY = memory_bytes()

SHARED_RESULT_BYTES = min(_MEMORY // 12, 512 * _MIB)
OWN_RESULT_BYTES = SHARED_RESULT_BYTES // 8  # Each visitor has this for what is not shared.
AWAY_BYTES = min(_MEMORY // 12, 2048 * _MIB)  # All absent visitors together have this.
N_WORKERS = max(1, min(cores(), _MEMORY // (1024 * _MIB), 8))

# Work of up to the first size, which includes the default scenario's, never queues. Several jobs
# of up to the second size run at once. Larger ones run one at a time, and only if they fit.
SMALL_BYTES, MEDIUM_BYTES = 10 * _MIB, 160 * _MIB
N_MEDIUM_JOBS = max(2, _MEMORY // (512 * _MIB))

# The server and one worker take 450 MiB before they keep anything.
_OTHER_BYTES = 450 * _MIB + SHARED_RESULT_BYTES + AWAY_BYTES
_USUAL_COMMUNITIES = 10  # This many are assumed of a network that has no known groups.


def working_bytes(chosen: Case) -> int:
    """About the most memory that the steps of this case take, as measured up to 50 communities."""
    n_nodes, n_layers = chosen.apart().size
    n_groups = len(group_names(chosen)) if chosen.has_original else 0
    count = min(max(chosen.n_sought or 0, n_groups or _USUAL_COMMUNITIES), MAX_COMMUNITIES)
    # Up to four networks are held at a bit an entry. Detection copies sparse layers, up to a limit.
    networks = n_nodes**2 * n_layers // 2
    needed = networks + min(networks, 500 * _MIB)
    # The likelihood method keeps about thirty floats for each person, layer and community.
    return needed + 130 * n_nodes * n_layers * (count + 4)


def check_fits(needed: int) -> None:
    """Refuse work that would make the server run out of memory, and so end for every visitor."""
    if needed > (spare := max(MEDIUM_BYTES, _MEMORY - _OTHER_BYTES)):
        raise LimitError(
            f"This may need {needed // _MIB:,} MiB, and this server has {spare // _MIB:,} to "
            "spare. Choose fewer people, layers or communities, or use a larger computer."
        )
