"""Slider release to new Hamming error, against a bare page: `python -m benchmarks.response`."""

from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.browser import chromium, serving, settle, streamlit_command
from benchmarks.stopwatch import drag, lap

TARGET = 3
# Far apart, so that the error always changes, and all different, so that none is remembered.
VALUES = [value for i in range(11) for value in (0.99 - i / 100, 0.6 + i / 100)]


def timed_move(page: Page, value: float, *, curve_unfinished: bool = False) -> float:
    if curve_unfinished:
        # Another seed starts the curve afresh, and the slider is released while it fills in.
        page.get_by_role("button", name="Draw again").click()
        page.wait_for_timeout(700)
    drag(page, value)
    page.mouse.up()
    seconds, _ = lap(page)
    settle(page)
    return seconds


def main() -> None:
    bare_command = streamlit_command(Path(__file__).with_name("bare_page.py"))
    with serving(bare_command) as bare, serving() as dashboard, chromium() as browser:
        yardstick, overview = browser.new_page(), browser.new_page()
        for page, server in (yardstick, bare), (overview, dashboard):
            page.goto(server.url)
            settle(page)
        # The cases take turns, so that a busy moment of the machine slows them alike.
        seconds = [
            (
                timed_move(yardstick, value),
                timed_move(overview, value),
                timed_move(overview, 0.8, curve_unfinished=True),
            )
            for value in VALUES
        ]
    medians, slow = np.quantile(seconds[2:], [0.5, 0.9], axis=0)
    print(f"| page | median | 90th percentile | median over bare (target: at most {TARGET}) |")
    print("|---|---|---|---|")
    names = "bare page", "Overview, at rest", "Overview, just after Draw again"
    for name, median, high in zip(names, medians, slow, strict=True):
        print(f"| {name} | {median:.3f} s | {high:.3f} s | {median / medians[0]:.2f} |")


if __name__ == "__main__":
    main()
