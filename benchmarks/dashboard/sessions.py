"""A class on one link: `python -m benchmarks.dashboard.sessions [--page method]`.

The visitors are websocket clients, so that no browser takes the server's cores. On the Overview
every answer is compared with the library's own.
"""

import argparse
import asyncio
import time
from collections.abc import Awaitable, Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
import psutil

import privnet_core as pn
from benchmarks.dashboard.browser import Server, serving
from benchmarks.dashboard.light_client import Visitor

Move = Callable[[Visitor, str, float], Awaitable[tuple[float, dict[str, Any]]]]

_SEED = 1


@cache
def right_error(high: float) -> float:
    scenario = pn.Scenario(high=high, seed=_SEED)
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), _SEED)
    return pn.hamming_error(pn.detect(flipped, scenario.n_communities, seed=_SEED), network)


async def cost_of_visit(server: Server, link: str, page: str, *, ahead: bool) -> np.ndarray:
    """The server's processor seconds to the first screen, to a full one, and to all frames."""
    marks = [server.processor_seconds]
    visitor = await Visitor.open(server.url, link, page)
    marks.append(server.processor_seconds)
    await visitor.read_on()
    marks.append(server.processor_seconds)
    if ahead:
        await visitor.look_ahead("high")
    marks.append(server.processor_seconds)
    await visitor.close()
    return np.array(marks[1:]) - marks[0]


async def mean_costs(server: Server, page: str) -> list[float]:
    """Over five links, as a first screen takes only a few of the clock's ticks. Frames, on one."""
    seeds = range(110, 115)
    costs = [await cost_of_visit(server, f"seed={s}", page, ahead=s == seeds[0]) for s in seeds]
    return [*np.mean(costs, axis=0)[:2], costs[0][2]]


async def waits(
    visitors: Sequence[Visitor], move: Move, values: Sequence[float], apart: float = 0
) -> list[float]:
    """Each moves to their value, `apart` seconds after the one before."""

    async def wait(turn: int) -> float:
        await asyncio.sleep(turn * apart)
        seconds, frame = await move(visitors[turn], "high", values[turn])
        seen.append((values[turn], frame))
        return seconds

    seen: list[tuple[float, dict[str, Any]]] = []
    taken = await asyncio.gather(*map(wait, range(len(visitors))))
    for high, frame in seen:
        if (error := frame["headline"].get("error")) not in (None, right_error(high)):
            raise SystemExit(f"At {high} the page gave {error}, not {right_error(high)}.")
    return taken


async def until_held(server: Server, link: str, page: str, n_visitors: int) -> float:
    """The median seconds from reaching for a slider until a drag over all of it needs no server."""

    async def wait(visitor: Visitor) -> float:
        start = time.perf_counter()
        await visitor.look_ahead("high")
        return time.perf_counter() - start

    visitors = [await Visitor.open(server.url, link, page) for _ in range(n_visitors)]
    taken = await asyncio.gather(*map(wait, visitors))
    await asyncio.gather(*(visitor.close() for visitor in visitors))
    return float(np.median(taken))


async def measure(server: Server, page: str, n_visitors: int, n_rounds: int) -> None:
    await (await Visitor.open(server.url, "seed=100", page)).close()  # loads the modules
    first, second = [await mean_costs(server, page) for _ in "12"]
    print("| processor time | first visitor | second | ratio (target: 0.3) |\n|---|---|---|---|")
    stages = "first screen", "with elbow and curve", "with a slider's frames"
    for name, a, b in zip(stages, first, second, strict=True):
        print(f"| {name} | {a:.2f} s | {b:.2f} s | {b / a:.2f} |")

    print(f"\n| median wait | one visitor | {n_visitors} | ratio (target: 1.5) |")
    print("|---|---|---|---|")
    one = await until_held(server, "seed=102", page, 1)
    many = await until_held(server, "seed=103", page, n_visitors)
    print(f"| until a slider's frames are all in | {one:.1f} s | {many:.1f} s | {many / one:.1f} |")
    visitors = [await Visitor.open(server.url, f"seed={_SEED}", page) for _ in range(n_visitors)]
    cases: dict[str, tuple[Move, float]] = {
        "drag to a new value, within one second": (Visitor.drag, 1 / n_visitors),
        "drag to a new value, at one instant": (Visitor.drag, 0),
        "let go on a new value, at one instant": (Visitor.let_go, 0),
    }
    # No value is used twice, and one visitor and the class take turns over the same range.
    fresh = np.arange(40, 40 + 6 * n_rounds).reshape(n_rounds, 3, 2) / 100
    for case, (name, (move, apart)) in enumerate(cases.items()):
        alone, together = [], []
        for own, common in fresh[:, case].tolist():
            alone += await waits(visitors[:1], move, [own])
            together += await waits(visitors, move, [common] * n_visitors, apart)
        one, many = np.median(alone), np.median(together)
        print(f"| {name} | {one:.3f} s | {many:.3f} s | {many / one:.1f} |")
    scattered = [(i % 39 + 1) / 100 for i in range(n_visitors)]
    many = np.median(await waits(visitors, Visitor.drag, scattered))
    print(f"\nEach to a different new value, which nothing can share: {many:.2f} s.")
    print(f"Server memory: {psutil.Process(server.pid).memory_info().rss / 2**20:.0f} MiB.")
    await asyncio.gather(*(visitor.close() for visitor in visitors))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", default="", choices=["", "method"])
    parser.add_argument("--sessions", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=6, choices=range(1, 8))
    arguments = parser.parse_args()
    with serving() as server:
        asyncio.run(measure(server, arguments.page, arguments.sessions, arguments.rounds))


if __name__ == "__main__":
    main()
