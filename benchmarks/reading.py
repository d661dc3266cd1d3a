"""Reading an edge list of FriendFeed's size, against `pandas.read_csv` of it as strings.

    python -m benchmarks.reading

Targets: at most 5 times pandas, and about ten times the cost for ten times the rows. Times are
processor time, the least of several runs, and include building the network. That takes
n x n x L bits, so the last column, where the nodes grow too, has no target.
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from privnet_tools.formats import load_network

N_ROWS, N_NODES = 600_000, 21_006
MOST_TIMES_PANDAS, MOST_GROWTH = 5, 13
FORMS: dict[str, tuple[str, str, dict]] = {  # a header, a row, and what pandas needs to be told
    "names.csv": ("source,target,layer\n", "user{0},user{1},{3}\n", {}),
    "quoted.csv": ('"from","to","type","weight"\n', '"Zoë {0}","Zoë {1}","{3}",{4:.6f}\n', {}),
    "numbers.edges": ("", "{2} {0} {1} 1\n", {"sep": " ", "header": None}),
    "sections.mpx": ("#EDGES\n", "user{0},user{1},{3}\n", {"skiprows": 1, "header": None}),
}


def edge_list(header: str, row: str, n_rows: int, n_nodes: int) -> str:
    rng = np.random.default_rng(0)
    ends = rng.integers(n_nodes, size=(2, n_rows)).tolist()
    layers = rng.integers(3, size=n_rows)
    names = np.array(["like", "comment", "follow"])[layers].tolist()
    return header + "".join(map(row.format, *ends, layers.tolist(), names, rng.random(n_rows)))


def least_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main() -> int:
    print("| File | pandas | PrivNet | Ratio | 10x rows | 10x rows and nodes (pandas) |")
    print("|---" * 6 + "|")
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        for name, (header, row, hints) in FORMS.items():
            path, ours, pandas = Path(folder, name), [], []
            for size in (N_ROWS, N_NODES), (N_ROWS // 10, N_NODES), (N_ROWS // 10, N_NODES // 10):
                path.write_text(edge_list(header, row, *size), encoding="utf-8")
                ours.append(least_seconds(partial(load_network, [path])))
                pandas.append(least_seconds(partial(pd.read_csv, path, dtype=str, **hints)))
            ratio, growth = ours[0] / pandas[0], ours[0] / ours[1]
            is_met &= ratio <= MOST_TIMES_PANDAS and growth <= MOST_GROWTH
            print(
                f"| {name} | {pandas[0]:.2f} s | {ours[0]:.2f} s | {ratio:.1f} | {growth:.1f} "
                f"| {ours[0] / ours[2]:.1f} ({pandas[0] / pandas[2]:.1f}) |"
            )
    return 0 if is_met else 1


if __name__ == "__main__":
    raise SystemExit(main())
