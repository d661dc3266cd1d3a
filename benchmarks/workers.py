"""How much sooner a sweep ends on two workers than on one. Run it with two cores idle."""

import statistics
import time

import pandas as pd
import psutil

import privnet_core as pn
from privnet_tools.support.capacity import cores

TARGET = 1.7
ROUNDS = 3


def timed_sweep(workers: int, replications: int = 40) -> tuple[float, pd.DataFrame]:
    """The whole call, which includes starting the workers."""
    start = time.perf_counter()
    vary: dict[str, list[float]] = {"high": [0.5, 0.65, 0.8, 0.95], "n_layers": [8, 16]}
    table = pn.sweep(pn.Scenario(), vary, replications=replications, workers=workers)
    return time.perf_counter() - start, table


def main() -> None:
    if cores() < 2:
        raise SystemExit("This benchmark needs two cores.")
    print(f"{cores()} cores, {psutil.cpu_percent(1):.0f}% busy beforehand")
    timed_sweep(1, replications=1)  # imports
    ratios = []
    for _ in range(ROUNDS):
        (one, alone), (two, shared) = timed_sweep(1), timed_sweep(2)
        if not alone.equals(shared):
            raise SystemExit("The two tables differ.")
        ratios.append(one / two)
        print(f"one worker {one:.1f} s, two workers {two:.1f} s: {one / two:.2f}x, equal tables")
    median = statistics.median(ratios)
    verdict = "met" if median >= TARGET else "MISSED"
    print(f"median {median:.2f}x; the target of {TARGET}x is {verdict}")


if __name__ == "__main__":
    main()
