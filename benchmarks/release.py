"""Peak memory of `privnet release` at FriendFeed's size, from edge list to zip (Linux, macOS).

    python -m benchmarks.release

Target: under 1.5 GiB, with progress shown. Each row is a process of its own.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.reading import FORMS, N_NODES, N_ROWS, edge_list

MOST_BYTES = 1.5 * 2**30
RELEASE = (
    "-m privnet_core release edges.csv --epsilon 2 --pseudonyms -o release.zip "
    "--accept node-list --accept reading"
)
READ = "import privnet_core as pn; print(pn.read_release('release.zip').network)"


def measure(arguments: list[str], folder: str) -> tuple[int, float, str]:
    """Peak resident bytes, processor seconds and output of one Python process."""
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status or f"{N_NODES:,}" not in output:
        raise RuntimeError(output)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return peak, usage.ru_utime + usage.ru_stime, output


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        header, row, _ = FORMS["names.csv"]
        edges = edge_list(header, row, N_ROWS, N_NODES)
        Path(folder, "edges.csv").write_text(edges, encoding="utf-8")
        results = {
            "privnet release": measure(RELEASE.split(), folder),
            "read_release": measure(["-c", READ], folder),
        }
        size = Path(folder, "release.zip").stat().st_size
    print("| step | peak memory | of the 1.5 GiB target | processor time |\n|---|---|---|---|")
    for step, (peak, seconds, _) in results.items():
        print(f"| {step} | {peak / 2**20:.0f} MiB | {peak / MOST_BYTES:.0%} | {seconds:.1f} s |")
    print(f"\nThe file has {size / 1e6:.1f} MB.")
    return 0 if all(peak < MOST_BYTES for peak, *_ in results.values()) else 1


if __name__ == "__main__":
    raise SystemExit(main())
