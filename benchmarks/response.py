"""Slider release to new Hamming error, against a bare page: `python -m benchmarks.response`."""

from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.browser import chromium, serving, settle, streamlit_command
from benchmarks.stopwatch import drag, lap

HERE = Path(__file__).parent
CASES = (
    "bare page, Streamlit's settings",
    "bare page, PrivNet's settings",
    "Overview, at rest",
    "Overview, while its curve fills in",
)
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
    bare_command = streamlit_command(HERE / "bare_page.py")
    with (
        serving(bare_command, folder=HERE) as bare,
        serving(bare_command) as bare_with_our_config,
        serving() as dashboard,
        chromium() as browser,
    ):
        pages = []
        for server in bare, bare_with_our_config, dashboard:
            pages.append(page := browser.new_page())
            page.goto(server.url)
            settle(page)
        # The cases take turns, so that a busy moment of the machine slows them alike.
        seconds = [
            [timed_move(page, value) for page in pages]
            + [timed_move(pages[-1], 0.8, curve_unfinished=True)]
            for value in VALUES
        ]
    medians, slow = np.quantile(seconds[2:], [0.5, 0.9], axis=0)
    print("| page | median | 90th percentile | over the first | over the second |")
    print("|---|---|---|---|---|")
    for name, median, high in zip(CASES, medians, slow, strict=True):
        ratios = " | ".join(f"{median / yardstick:.1f}" for yardstick in medians[:2])
        print(f"| {name} | {median:.3f} s | {high:.3f} s | {ratios} |")


if __name__ == "__main__":
    main()
