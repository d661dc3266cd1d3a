"""A class on one link: `python -m benchmarks.dashboard.sessions`.

The visitors are websocket clients, so that no browser takes the server's cores. Every answer is
compared with the library's own.
"""

import argparse
import asyncio
from collections.abc import Awaitable, Callable, Sequence
from functools import cache

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from benchmarks.dashboard.browser import Server, serving
from benchmarks.dashboard.light_client import Visitor
from privnet_tools import whatif
from privnet_tools.scenario import Scenario

Move = Callable[[Visitor, str, float], Awaitable[tuple[float, dict[str, float]]]]

_SEED = 1


@cache
def right_errors(high: float) -> dict[str, float]:
    scenario = Scenario(high=high, seed=_SEED)
    network = scenario.build_network()
    flipped, truth = whatif.flip_scenario(scenario, network), whatif.truth_of(network, None)
    return {
        method: whatif.score(flipped, truth, method, _SEED)[1].error
        for method in ("tucker", "likelihood")
    }


async def cost_of_visit(server: Server, link: str) -> np.ndarray:
    """The server's processor seconds until the first screen, and until the curve is full."""
    process = psutil.Process(server.pid)
    start = sum(process.cpu_times()[:2])
    visitor = await Visitor.open(server.url, link)
    first_screen = sum(process.cpu_times()[:2])
    await visitor.read_on()
    whole = sum(process.cpu_times()[:2])
    await visitor.close()
    return np.array([first_screen, whole]) - start


async def waits(visitors: Sequence[Visitor], move: Move, values: Sequence[float]) -> list[float]:
    """Everyone moves at the same instant, each to their value."""
    moves = (move(visitor, "high", high) for visitor, high in zip(visitors, values, strict=True))
    answers = await asyncio.gather(*moves)
    for high, (_, errors) in zip(values, answers, strict=True):
        if errors != right_errors(high):
            raise SystemExit(f"At {high} the page gave {errors}, not {right_errors(high)}.")
    return [seconds for seconds, _ in answers]


async def measure(server: Server, n_visitors: int, n_rounds: int) -> None:
    await cost_of_visit(server, "seed=100")  # loads the modules
    links = [f"seed={seed}" for seed in (101, 102, 103)]
    first, second = [
        np.mean([await cost_of_visit(server, link) for link in links], 0) for _ in "12"
    ]
    print("| processor time | first visitor | second | ratio (target: 0.3) |\n|---|---|---|---|")
    for name, a, b in zip(("first screen", "whole visit"), first, second, strict=True):
        print(f"| {name} | {a:.2f} s | {b:.2f} s | {b / a:.2f} |")

    visitors = [await Visitor.open(server.url, f"seed={_SEED}") for _ in range(n_visitors)]
    print(f"\n| median wait | one visitor | {n_visitors} | ratio (target: 3) |\n|---|---|---|---|")
    # No value is used twice, and one visitor and the class take turns over the same range.
    fresh = np.arange(40, 40 + 4 * n_rounds).reshape(n_rounds, 2, 2) / 100
    for case, (name, move) in enumerate([("drag", Visitor.drag), ("click", Visitor.let_go)]):
        alone, together = [], []
        for own, common in fresh[:, case].tolist():
            alone += await waits(visitors[:1], move, [own])
            together += await waits(visitors, move, [common] * n_visitors)
        one, many = np.median(alone), np.median(together)
        print(f"| {name} to a new value | {one:.2f} s | {many:.2f} s | {many / one:.1f} |")
    scattered = [(i % 39 + 1) / 100 for i in range(n_visitors)]
    many = np.median(await waits(visitors, Visitor.drag, scattered))
    print(f"\nEach to a different new value, which nothing can share: {many:.2f} s.")
    print(f"Server memory: {psutil.Process(server.pid).memory_info().rss / 2**20:.0f} MiB.")
    await asyncio.gather(*(visitor.close() for visitor in visitors))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sessions", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=6, choices=range(1, 12))
    arguments = parser.parse_args()
    threadpool_limits(1)  # as on the server: more threads round differently
    with serving() as server:
        asyncio.run(measure(server, arguments.sessions, arguments.rounds))


if __name__ == "__main__":
    main()
