"""Timing a slider inside the browser, from its release to the change of the first metric."""

from playwright.sync_api import Page

_ARM = """() => {
    const shown = () => document.querySelector('[data-testid="stMetricValue"]')?.textContent;
    const before = shown();
    window.lap = {};
    addEventListener('pointerup', () => lap.start = performance.now(), {once: true, capture: true});
    new MutationObserver((_, observer) => {
        if (!shown() || shown() === before) return;
        lap.text = shown();
        lap.end = performance.now();
        observer.disconnect();
    }).observe(document.body, {subtree: true, childList: true, characterData: true});
}"""


def drag(page: Page, value: float) -> float:
    """Drag the first slider, which runs from 0 to 1, and hold it. Returns the value reached."""
    slider = page.get_by_test_id("stSlider").first
    thumb, handle = slider.get_by_test_id("stSliderThumbValue"), slider.get_by_role("slider")
    track = slider.bounding_box()
    grip = thumb.locator("..").bounding_box()
    assert track and grip
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    distance = (value - float(handle.input_value())) * (track["width"] - grip["width"])
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + distance, y)
    page.evaluate(_ARM)
    return float(handle.input_value())


def lap(page: Page) -> tuple[float, str]:
    """Once the mouse is up: the seconds until the metric changed, and its new text."""
    page.wait_for_function("window.lap.end", polling=100, timeout=180_000)
    result = page.evaluate("window.lap")
    return (result["end"] - result["start"]) / 1000, result["text"]
