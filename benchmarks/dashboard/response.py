"""How a live screen follows a slider: `python -m benchmarks.dashboard.response [--page method]`.

A first drag goes through new values, each a request to the server, and is compared with building
those frames here. A second one follows once the frames have been computed ahead.
"""

import argparse
import json
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page
from threadpoolctl import threadpool_limits

from benchmarks.dashboard.browser import (
    Server,
    chromium,
    serving,
    set_hidden,
    settle,
    streamlit_command,
)
from benchmarks.dashboard.stopwatch import (
    Hand,
    Update,
    lap,
    start_lap,
    updates,
    wait_until_ahead,
    wait_until_complete,
    watch,
)
from privnet_core import detect
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import recent_steps
from privnet_tools.screens import METHOD, OVERVIEW, Screen

HERE = Path(__file__).parent
SLIDER = "Highest preference"


def computation(screen: Screen, seed: int, shown: list[Update]) -> float:
    """The mean processor seconds to build one of these frames, which must match the one shown."""
    steps = recent_steps()
    screen.text("frame", steps, Scenario(seed=seed, high=1), {})
    start = time.process_time()
    texts = [screen.text("frame", steps, Scenario(seed=seed, high=u.value), {}) for u in shown]
    seconds = time.process_time() - start
    for update, text in zip(shown, texts, strict=True):
        if update.error not in json.dumps(json.loads(text)["headline"]):
            raise SystemExit(f"{update} is not what the library gives.")
    return seconds / len(shown)


def detection_seconds() -> float:
    """The processor time of one detection on the Overview's opening scenario."""
    flipped, start = recent_steps().flipped(Scenario(seed=36)), time.process_time()
    for _ in range(20):
        detect(flipped, 4, "likelihood")
    return (time.process_time() - start) / 20


def detections_until_ahead(page: Page, server: Server, url: str, seed: int) -> float:
    """The server's processor time from a new link until all is ahead, over one detection's."""
    # A shared core's speed varies, so the detection is timed on both sides.
    unit, before = detection_seconds(), server.processor_seconds
    page.goto(f"{url}?seed={seed}")
    wait_until_ahead(page)
    return (server.processor_seconds - before) / ((unit + detection_seconds()) / 2)


@dataclass(frozen=True)
class Drag:
    shown: list[Update]
    n_requests: int
    server_seconds: float  # Both of these are processor time, which other programs hardly change.
    page_seconds: float  # This is that of the page's main thread, which makes every frame.

    @property
    def per_second(self) -> float:
        return (len(self.shown) - 1) / (self.shown[-1].seconds - self.shown[0].seconds)


def drag(page: Page, server: Server, seconds: float) -> Drag:
    """Drag the slider from 1 to 0.2, and then put it back."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def used() -> np.ndarray:
        metrics = {m["name"]: m["value"] for m in tools.send("Performance.getMetrics")["metrics"]}
        return np.array([server.processor_seconds, metrics["TaskDuration"]])

    hand = Hand(page, SLIDER)
    watch(page)
    before = used()
    n_requests = hand.sweep(0.2, seconds=seconds)
    made = Drag(updates(page), n_requests, *(used() - before))
    tools.detach()
    hand.move_to(1)
    hand.let_go()
    wait_until_complete(page)
    return made


def flick(page: Page, label: str, value: float) -> float:
    """Seconds to the new number, when a slider is moved and let go in one go."""
    hand = Hand(page, label)
    start_lap(page)
    hand.move_to(value)
    hand.let_go()
    return lap(page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", default="", choices=["", "method"])
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    threadpool_limits(1)  # as on the server
    rounds, screen = [], METHOD if arguments.page else OVERVIEW
    with (
        serving(streamlit_command(HERE / "bare_page.py"), folder=HERE) as yardstick,
        serving() as dashboard,
        chromium() as browser,
    ):
        bare, page = browser.new_page(), browser.new_page()
        bare.goto(yardstick.url)
        settle(bare)
        for seed in range(arguments.rounds):  # a new seed, so that nothing is kept
            page.goto(f"{dashboard.url}/{arguments.page}?seed={seed}&high=1")
            set_hidden(page, True)  # so that nothing is computed ahead beside the timings
            wait_until_complete(page)
            first = drag(page, dashboard, seconds=3)
            flicks = flick(page, SLIDER, 0.13), flick(bare, "Value", 0.3 + seed % 2 / 2)
            wait_until_complete(page)
            needed, rate = computation(screen, seed, first.shown), first.per_second
            served = first.server_seconds / first.n_requests
            rounds.append((rate, 1 / rate / needed, served / needed, np.divide(*flicks)))
        url = f"{dashboard.url}/{arguments.page}"
        cost = np.median([detections_until_ahead(page, dashboard, url, s) for s in (36, 37, 38)])
        flick(page, SLIDER, 1)
        wait_until_ahead(page)
        held = drag(page, dashboard, seconds=80 / 60)
    rate, ratio, on_server, flicked = np.median(rounds, axis=0)
    print("| measure | measured | target |\n|---|---|---|")
    print(f"| frames a second, each asked for | {rate:.1f} | at least 5 |")
    print(f"| such a frame's time over its computation | {ratio:.2f} | at most 1.5 |")
    print(f"| the server's processor time for it, over the same | {on_server:.2f} | at most 1.5 |")
    print(f"| a flick of the slider, over a bare page's | {flicked:.1f} | at most 3 |")
    print(f"| detections' time until a new link's slider is all ahead | {cost:.0f} | at most 350 |")
    print(f"| frames a second, of 60 offered, once in | {held.per_second:.0f} | at least 44 |")
    possible = len(held.shown) / held.page_seconds
    print(f"| frames in a second of the page's processor time | {possible:.0f} | at least 44 |")
    print(f"| requests during that drag | {held.n_requests} | 0 |")
    print(f"\nThe waits count only on an idle computer. Its load was {psutil.getloadavg()[0]:.1f}.")


if __name__ == "__main__":
    main()
