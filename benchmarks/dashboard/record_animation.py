"""Record the README's animation and pictures: `python -m benchmarks.dashboard.record_animation`.

The animation is one drag down and up again. Each of its frames waits for its update, so the pace
is not the page's own.
"""

from io import BytesIO

from PIL import Image
from playwright.sync_api import Page, expect

from benchmarks.dashboard.browser import chromium, serving, settle
from benchmarks.dashboard.stopwatch import Hand, wait_until_ahead, wait_until_complete
from privnet_tools.support.locations import ASSETS

TARGET = ASSETS / "overview.gif"
MAX_BYTES = 2_000_000
START, LOWEST, HIGHEST = 85, 49, 100  # hundredths of the slider
STOPS = [*range(START, LOWEST, -3), *range(LOWEST, HIGHEST, 3), *range(HIGHEST, START, -3)]


def drag(page: Page, url: str) -> list[Image.Image]:
    taken = []
    page.goto(url)
    wait_until_complete(page)
    hand = Hand(page, "Highest preference")
    wait_until_ahead(page)
    for stop in STOPS:
        hand.move_to(stop / 100)
        page.get_by_text(f"Highest preference: {stop / 100:.2f}").wait_for()
        wait_until_complete(page)
        taken.append(Image.open(BytesIO(page.screenshot())).convert("RGB"))
    hand.let_go()
    return taken


def save_stills(page: Page, url: str) -> None:
    page.goto(f"{url}/method?seed=36")
    wait_until_complete(page)
    page.screenshot(path=ASSETS / "method.png")
    page.goto(f"{url}/tradeoffs?source=aucs&low=0.8&high=1&seed=36&tradeoffs_target=15")
    expect(page.get_by_role("button", name="Choose this")).to_be_enabled(timeout=300_000)
    settle(page)
    page.screenshot(path=ASSETS / "frontier.png")


def main() -> None:
    with serving() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
        frames = drag(page, server.url)
        save_stills(page, server.url)
    # One palette for all, made from all, so that what stands still is stored once.
    width, height = frames[0].size
    sheet = Image.new("RGB", (width, height * len(frames)))
    for position, frame in enumerate(frames):
        sheet.paste(frame, (0, height * position))
    sheet = sheet.quantize(255, Image.Quantize.MEDIANCUT)
    first, *others = (sheet.crop((0, y, width, y + height)) for y in range(0, sheet.height, height))
    pauses = [1200 if stop in (START, LOWEST, HIGHEST) else 200 for stop in STOPS]
    pauses[STOPS.index(START, 1)] = 200
    first.save(TARGET, save_all=True, append_images=others, duration=pauses, loop=0)
    size = TARGET.stat().st_size
    if size > MAX_BYTES:
        raise SystemExit(f"{TARGET} has {size:,} bytes; keep it under {MAX_BYTES:,}.")
    print(f"{TARGET}: {size:,} bytes")


if __name__ == "__main__":
    main()
