"""Release's outlook for a class: `python -m benchmarks.dashboard.outlook [--visitors N]`.

Each visitor opens Release and waits for the whole page, whose slow part is the outlook. The target
is for a class on one address. Visitors with different budgets share no work, so they queue for
the cores.
"""

import argparse
import asyncio
import time
from itertools import count

import numpy as np

from benchmarks.dashboard.browser import Server, serving
from benchmarks.dashboard.light_client import Visitor

TARGET = 4
_ROUNDS = 3
_BUDGETS = (2 + step / 100 for step in count())  # None is used twice, so none is kept.


async def costs(server: Server, source: str, budgets: list[float]) -> tuple[float, float]:
    """The visitors' median wait, and the server's processor time for them all."""

    async def wait(budget: float) -> float:
        address = f"source={source}&distribution=pair_epsilon&pair_epsilon={budget:g}"
        start = time.perf_counter()
        visitor = await Visitor.open(server.url, address, "release", awaited="Draw the release")
        seconds = time.perf_counter() - start
        await visitor.close()
        return seconds

    before = server.processor_seconds
    waits = await asyncio.gather(*map(wait, budgets))
    return float(np.median(waits)), server.processor_seconds - before


async def measure(server: Server, n_visitors: int) -> bool:
    await costs(server, "karate", [1])  # This loads the modules.
    print(f"| | alone | {n_visitors} on one address (target: {TARGET}) | on their own |")
    print("|---|---|---|---|")
    is_met = True
    for source in "simulated", "aucs":
        alone, together = [], []
        for _ in range(_ROUNDS):
            alone.append(await costs(server, source, [next(_BUDGETS)]))
            together.append(await costs(server, source, [next(_BUDGETS)] * n_visitors))
        apart = await costs(server, source, [next(_BUDGETS) for _ in range(n_visitors)])
        columns = np.median(alone, axis=0), np.median(together, axis=0), apart
        for name, one, many, own in zip(("wait", "processor time"), *columns, strict=True):
            print(f"| {source}: {name} | {one:.1f} s | {many / one:.1f} | {own / one:.1f} |")
            is_met &= many / one <= TARGET
    return is_met


def main() -> int:
    parser = argparse.ArgumentParser(description="Release's outlook under many visitors.")
    parser.add_argument("--visitors", type=int, default=10)
    with serving() as server:
        return 0 if asyncio.run(measure(server, parser.parse_args().visitors)) else 1


if __name__ == "__main__":
    raise SystemExit(main())
