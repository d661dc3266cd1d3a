"""How the Overview follows a slider: `python -m benchmarks.dashboard.response [--rounds N]`.

Each round drags through new values without a pause, then times the library on the values that
were shown. So the ratio compares an update with its own computation, in the same minute.
"""

import argparse
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
from playwright.sync_api import Page
from threadpoolctl import threadpool_limits

from benchmarks.dashboard.browser import chromium, serving, settle, streamlit_command
from benchmarks.dashboard.stopwatch import (
    Hand,
    Update,
    lap,
    start_lap,
    updates,
    wait_until_complete,
    watch,
)
from privnet_core.detection import genie_labels, singular_values
from privnet_tools import whatif
from privnet_tools.scenario import Scenario

HERE = Path(__file__).parent
SLIDER = "Highest preference"
_STEP_MS = 30  # a held arrow key's pace, and quicker than any update


def computation(scenario: Scenario, shown: list[Update]) -> float:
    """The library's seconds for what these updates show. Their figures must be the library's."""
    network, model = scenario.build_network(), scenario.planted_model()
    truth, start = whatif.truth_of(network, None), time.perf_counter()
    assert model is not None
    for update in shown:
        flipped = whatif.flip_scenario(scenario.changed(high=update.value), network)
        for method in "likelihood", "tucker":
            error = whatif.score(flipped, truth, method, scenario.seed)[1].error
            if f"{error:.1%}" != getattr(update, method):
                raise SystemExit(f"{update} is wrong: the library gives {method} {error:.1%}.")
        genie_labels(flipped, model)
        singular_values(flipped)
    return time.perf_counter() - start


def drag(page: Page) -> tuple[list[Update], float]:
    """The updates of one drag, and the seconds that a value among them takes to come back."""
    hand = Hand(page, SLIDER)
    watch(page)
    for step in range(99, 39, -1):
        hand.move_to(step / 100)
        page.wait_for_timeout(_STEP_MS)
    shown = updates(page)
    wait_until_complete(page)
    start_lap(page)
    hand.move_to(shown[0].value)
    revisit = lap(page)
    hand.let_go()
    wait_until_complete(page)
    return shown, revisit


def flick(page: Page, label: str, value: float) -> float:
    """Seconds to the new number, when a slider is moved and let go in one go."""
    hand = Hand(page, label)
    start_lap(page)
    hand.move_to(value)
    hand.let_go()
    return lap(page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=4)
    threadpool_limits(1)  # as on the server
    rounds = []
    with (
        serving(streamlit_command(HERE / "bare_page.py"), folder=HERE) as yardstick,
        serving() as dashboard,
        chromium() as browser,
    ):
        bare, page = browser.new_page(), browser.new_page()
        bare.goto(yardstick.url)
        settle(bare)
        for seed in range(parser.parse_args().rounds):  # a new seed, so that nothing is kept
            page.goto(f"{dashboard.url}/?seed={seed}&high=1")
            wait_until_complete(page)
            shown, revisit = drag(page)
            flicks = flick(page, SLIDER, 0.33), flick(bare, "Value", 0.3 + seed % 2 / 2)
            wait_until_complete(page)
            taken = np.mean([b.seconds - a.seconds for a, b in pairwise(shown)])
            needed = computation(Scenario(seed=seed), shown[1:]) / len(shown[1:])
            rounds.append((taken, needed, taken / needed, revisit, *flicks))
    taken, needed, ratio, revisit, ours, bare_flick = np.median(np.array(rounds), axis=0)
    print("| measure | median of the rounds | target |\n|---|---|---|")
    print(f"| an update during a drag | {taken * 1000:.0f} ms | |")
    print(f"| its computation | {needed * 1000:.0f} ms | |")
    print(f"| update over computation | {ratio:.2f} | at most 1.5 |")
    print(f"| updates a second | {1 / taken:.1f} | at least 5 |")
    print(f"| a value already visited | {revisit * 1000:.0f} ms | at once |")
    print(f"| a flick of the slider, over a bare page's | {ours / bare_flick:.1f} | at most 3 |")


if __name__ == "__main__":
    main()
