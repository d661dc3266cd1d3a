"""A server's memory on a small host: `python -m benchmarks.dashboard.memory [--mib 1024]`.

The server is told that it has this much. It serves a long day's visitors, ten at a time, and then
the largest scenario that it accepts, while a study keeps its workers alive.
"""

import argparse
import asyncio
import os
import sys
from collections.abc import Coroutine
from contextlib import suppress
from typing import TypeVar

import psutil

from benchmarks.dashboard.browser import Server, serving
from benchmarks.dashboard.light_client import Visitor

T = TypeVar("T")

_PAGES = ("", "layers", "method", "communities", "tradeoffs", "risk", "release", "lesson")
_SIZES = ("n_nodes=400", "n_nodes=1000", "n_nodes=700&n_layers=16")
# Each is tried with fewer and fewer layers, until the server takes it.
_LARGE_JOBS = {
    "3,000 people with sparse layers": "n_nodes=3000&sparsity=0.24&low=0.99&high=1",
    "1,000 people and 50 communities": "n_nodes=1000&n_communities=10&n_sought=50",
}
_STUDY = "tradeoffs_view=Frontier&source=aucs"


def used_mib(server: Server) -> float:
    """The server's and its workers' resident memory. Libraries that they share count in each."""
    process, total = psutil.Process(server.pid), 0
    for one in process, *process.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += one.memory_info().rss
    return total / 2**20


async def visit(server: Server, number: int) -> None:
    """One visitor opens a link of their own. On a live screen they also drag its slider."""
    page, link = _PAGES[number % len(_PAGES)], f"{_SIZES[number % len(_SIZES)]}&seed={number}"
    visitor = await Visitor.open(server.url, link, page, awaited="")
    await visitor.close()
    if page in ("", "method"):
        visitor = await Visitor.open(server.url, link, page)
        for high in range(90, 100):
            await visitor.drag("high", high / 100)
        await visitor.close()


async def long_day(server: Server, n_visitors: int) -> None:
    for first in range(0, n_visitors, 10):
        await asyncio.gather(*(visit(server, first + place) for place in range(10)))


async def largest_job(server: Server, link: str) -> int:
    """Returns the most layers that the server accepted."""
    studying = await Visitor.open(server.url, _STUDY, "tradeoffs", awaited="")
    for n_layers in range(64, 0, -2):
        visitor = await Visitor.open(server.url, f"{link}&n_layers={n_layers}", awaited="")
        await visitor.compute()
        await visitor.close()
        if not visitor.is_refused:
            break
    await studying.close()
    return n_layers


async def peak_mib(server: Server, work: Coroutine[None, None, T]) -> tuple[float, T]:
    task, peak = asyncio.create_task(work), 0.0
    while not task.done():
        peak = max(peak, used_mib(server))
        await asyncio.sleep(0.05)
    return peak, await task


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mib", type=int, default=1024)
    parser.add_argument("--visitors", type=int, default=200)
    arguments = parser.parse_args()
    os.environ["PRIVNET_MEMORY_MIB"] = str(arguments.mib)
    with serving([sys.executable, "-m", "privnet_core", "--no-browser", "--port"]) as server:
        print(f"| peak of the server and its workers | MiB (target: {arguments.mib}) |\n|---|---|")
        day, _ = asyncio.run(peak_mib(server, long_day(server, arguments.visitors)))
        print(f"| over {arguments.visitors} visitors | {day:.0f} |", flush=True)
        for name, link in _LARGE_JOBS.items():
            peak, n_layers = asyncio.run(peak_mib(server, largest_job(server, link)))
            print(f"| then {name}, of which it takes {n_layers} layers | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
