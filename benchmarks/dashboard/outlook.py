"""Release's outlook for a class: `python -m benchmarks.dashboard.outlook [--visitors N]`.

Each visitor opens Release and waits for the whole page, whose slow part is the outlook. The target
is for a class on one address. Visitors with different budgets share no work, so they queue for
the cores.
"""

import argparse
import asyncio
import time
from itertools import count
from statistics import median

from benchmarks.dashboard.browser import serving
from benchmarks.dashboard.light_client import Visitor

TARGET = 4
_ROUNDS = 3
_BUDGETS = (2 + step / 100 for step in count())  # None is used twice, so none is kept.


async def median_wait(url: str, source: str, budgets: list[float]) -> float:
    async def wait(budget: float) -> float:
        address = f"source={source}&distribution=pair_epsilon&pair_epsilon={budget:g}"
        start = time.perf_counter()
        visitor = await Visitor.open(url, address, "release", awaited="Brief")
        seconds = time.perf_counter() - start
        await visitor.close()
        return seconds

    return median(await asyncio.gather(*map(wait, budgets)))


async def measure(url: str, n_visitors: int) -> bool:
    await median_wait(url, "karate", [1])  # This loads the modules.
    print(f"| network | alone | {n_visitors} on one address (target: {TARGET}) | on their own |")
    print("|---|---|---|---|")
    is_met = True
    for source in "simulated", "aucs":
        alone, together = [], []
        for _ in range(_ROUNDS):
            alone.append(await median_wait(url, source, [next(_BUDGETS)]))
            together.append(await median_wait(url, source, [next(_BUDGETS)] * n_visitors))
        apart = await median_wait(url, source, [next(_BUDGETS) for _ in range(n_visitors)])
        one, ratio = median(alone), median(together) / median(alone)
        print(f"| {source} | {one:.1f} s | {ratio:.1f} | {apart / one:.1f} |", flush=True)
        is_met &= ratio <= TARGET
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description="Release's outlook under many visitors.")
    parser.add_argument("--visitors", type=int, default=10)
    with serving() as server:
        return 0 if asyncio.run(measure(server.url, parser.parse_args().visitors)) else 1


if __name__ == "__main__":
    raise SystemExit(main())
