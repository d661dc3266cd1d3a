"""A light visitor beside four heavy ones: `python -m benchmarks.dashboard.heavy`.

The heavy visitors each compute the largest scenario under a seed of their own, and then leave.
"""

import argparse
import asyncio
import time
from collections.abc import Iterator
from itertools import count

import numpy as np
import psutil

from benchmarks.dashboard.browser import Server, serving
from benchmarks.dashboard.light_client import Visitor

HEAVY = "n_nodes=3000&n_layers=64&n_communities=10&n_sought=50"
_MOST_SECONDS_TO_END = 30


async def light_waits(server: Server, seeds: Iterator[int], seconds: float) -> np.ndarray:
    """The median seconds to open a new link, and to drag to a new value, over this long."""
    taken, end = [], time.monotonic() + seconds
    while time.monotonic() < end:
        start = time.perf_counter()
        visitor = await Visitor.open(server.url, f"seed={next(seeds)}")
        opening = time.perf_counter() - start
        for high in 0.7, 0.8, 0.9:
            await asyncio.sleep(0.3)
            taken.append((opening, (await visitor.drag("high", high))[0]))
        await visitor.close()
    return np.median(taken, axis=0)


async def seconds_until_idle(server: Server) -> float:
    start = time.monotonic()
    while (now := time.monotonic()) - start < _MOST_SECONDS_TO_END:
        before = server.processor_seconds
        await asyncio.sleep(0.5)
        if server.processor_seconds - before < 0.025:
            break
    return now - start


async def measure(server: Server, seconds: float) -> None:
    process, seeds = psutil.Process(server.pid), count(100)
    await light_waits(server, seeds, 1)  # loads the modules
    alone = await light_waits(server, seeds, seconds / 4)
    links = [f"{HEAVY}&seed={seed}" for seed in range(1, 5)]
    heavy = [await Visitor.open(server.url, link, awaited="Compute") for link in links]
    computing = [asyncio.create_task(visitor.compute()) for visitor in heavy]
    beside = asyncio.create_task(light_waits(server, seeds, seconds))
    peak = 0
    while not beside.done():
        peak = max(peak, process.memory_info().rss)
        await asyncio.sleep(0.1)
    print("| light visitor's wait | alone | beside four | ratio (target: 2) |\n|---|---|---|---|")
    for name, a, b in zip(("a new link", "a drag"), alone, beside.result(), strict=True):
        print(f"| {name} | {a:.3f} s | {b:.3f} s | {b / a:.1f} |")
    print(f"\nPeak memory: {peak / 2**20:.0f} MiB. The four were last told:")
    for visitor, task in zip(heavy, computing, strict=True):
        print(f"- {visitor.status.replace(chr(92), '')}")
        task.cancel()
    await asyncio.gather(*(visitor.close() for visitor in heavy))
    ended = await seconds_until_idle(server)
    print(f"Their work ended {ended:.1f} s after they left (target: 2).")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="how long the four compute")
    seconds = parser.parse_args().seconds
    with serving() as server:
        asyncio.run(measure(server, seconds))


if __name__ == "__main__":
    main()
