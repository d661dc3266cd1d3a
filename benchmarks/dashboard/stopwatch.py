"""Dragging a slider in the browser, and timing what a live screen shows meanwhile."""

from dataclasses import dataclass

from playwright.sync_api import Page

_WATCH = """() => {
    window.updates = [];
    const text = (selector) => document.querySelector(selector).textContent;
    window.watcher?.disconnect();
    window.watcher = new MutationObserver(() => updates.push([
        performance.now() / 1000,
        Number(text(".pn-computed-for").split(" ").at(-1)),
        text(".pn-screen [data-testid=stMetricValue]"),
    ]));
    watcher.observe(document.querySelector(".pn-computed-for"), {childList: true});
}"""

# From the pointer's next move to the next change of the first number on the page.
_ARM = """() => {
    const shown = () => document.querySelector('[data-testid="stMetricValue"]').textContent;
    const before = shown();
    window.lap = {};
    const start = () => lap.start = performance.now();
    addEventListener('pointermove', start, {once: true, capture: true});
    new MutationObserver((_, observer) => {
        if (shown() === before) return;
        lap.end = performance.now();
        observer.disconnect();
    }).observe(document.body, {subtree: true, childList: true, characterData: true});
}"""

# Playwright waits for each move of its mouse to be handled, so a quick drag is made in the page.
_SWEEP = """async ([from, to, y, ms]) => {
    const send = window.fetch;
    let nSent = 0;
    window.fetch = (...request) => (nSent++, send(...request));
    const start = performance.now();
    for (let share = 0; share < 1; ) {
        await new Promise(requestAnimationFrame);
        share = Math.min((performance.now() - start) / ms, 1);
        const at = {clientX: from + share * (to - from), clientY: y, buttons: 1, bubbles: true};
        const mouse = {pointerId: 1, pointerType: "mouse"};
        document.body.dispatchEvent(new PointerEvent("pointermove", {...at, ...mouse}));
    }
    window.fetch = send;
    return nSent;
}"""


@dataclass(frozen=True)
class Update:
    seconds: float  # on the browser's clock
    value: float  # the slider value shown beside the numbers
    error: str  # the headline's number


class Hand:
    """A mouse that holds a sidebar slider's thumb from creation until `let_go`."""

    def __init__(self, page: Page, label: str) -> None:
        self.page, self.handle = page, page.get_by_role("slider", name=label)
        slider = page.get_by_test_id("stSlider").filter(has=self.handle)
        thumb = slider.get_by_test_id("stSliderThumbValue").locator("..")
        thumb.scroll_into_view_if_needed()
        track, grip = thumb.locator("..").bounding_box(), thumb.bounding_box()
        assert track and grip
        low, high = (float(self.handle.get_attribute(end) or 0) for end in ("min", "max"))
        self._per_unit = track["width"] / (high - low)
        self._zero = grip["x"] + grip["width"] / 2 - self.value * self._per_unit
        self._y = grip["y"] + grip["height"] / 2
        self.move_to(self.value)
        page.mouse.down()

    @property
    def value(self) -> float:
        return float(self.handle.input_value())

    def move_to(self, value: float) -> None:
        self.page.mouse.move(self._zero + value * self._per_unit, self._y)

    def sweep(self, value: float, *, seconds: float) -> int:
        """Move steadily, a little at every paint. Returns how many requests the page sent."""
        ends = [self._zero + at * self._per_unit for at in (self.value, value)]
        return self.page.evaluate(_SWEEP, [*ends, self._y, 1000 * seconds])

    def let_go(self) -> None:
        self.page.mouse.up()


def watch(page: Page) -> None:
    """Start noting every update that reaches the screen."""
    page.evaluate(_WATCH)


def updates(page: Page) -> list[Update]:
    return [Update(*noted) for noted in page.evaluate("window.updates")]


def start_lap(page: Page) -> None:
    page.evaluate(_ARM)


def lap(page: Page) -> float:
    page.wait_for_function("window.lap.end", polling=100)
    return page.evaluate("(lap.end - lap.start) / 1000")


def wait_until_complete(page: Page) -> None:
    """Until every panel is up to date, the elbow and the curve included."""
    page.locator(".pn-screen[aria-busy=false]").wait_for(timeout=120_000)


def wait_until_ahead(page: Page) -> None:
    """Until the browser holds all the frames that it will get for the slider in hand."""
    wait_until_complete(page)
    lacking = "document.querySelector('.pn-screen').stage.frames.lackingAhead().length"
    page.wait_for_function(f"!{lacking}", polling=250, timeout=600_000)
