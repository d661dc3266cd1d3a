"""The pages keep what was chosen, and work by touch and in the dark."""

import os
import random
import re
from contextlib import suppress
from functools import cache
from urllib.parse import urlencode, urlsplit
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import TimeoutError, expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric, settle
from privnet_tools.figures import percent
from tests.helpers.driving import box_of, choose, download, go_to, query_of, slider

# The link sets `level`, whose slider is not drawn at first.
START = {"n_nodes": 60, "n_layers": 2, "n_communities": 2, "seed": 3, "level": 0.87}
PATHS = {"Overview": "/", "Layers": "/layers", "Communities": "/communities", "Load": "/load"}
DISTRIBUTIONS = {
    "uniform": ("Spread evenly (uniform)", "high", "Highest preference"),
    "alike": ("Everyone alike, by preference", "level", "Shared preference (f)"),
}
OWN = {
    "Layers": ("order", "community", "preference"),
    "Communities": ("method", "likelihood", "tucker"),
}
LABELS = {"community": "group", "likelihood": "Likelihood", "tucker": "Algorithm 1"}
DEFAULTS = {"distribution": "uniform", "high": 0.85, "level": 0.45}
DEFAULTS |= {name: default for name, default, _ in OWN.values()}


@cache
def computed(method, **fields):
    """The error and each layer's invented links, by the library alone."""
    scenario = pn.Scenario(**fields)
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    found = pn.detect(flipped, 2, method, scenario.seed)
    invented = (flipped.network.to_tensor() > network.to_tensor()).sum(axis=(0, 1)) // 2
    return pn.hamming_error(found.labels, network.groups), invented


def parts(url):
    return urlsplit(url).path, query_of(url)


class Walk:
    """A visitor, and what they would expect to see."""

    def __init__(self, page, rng):
        self.page, self.rng = page, rng
        self.title, self.values, self.history = "Layers", DEFAULTS | START, []

    def linked(self):
        elsewhere = {name for title, (name, *_) in OWN.items() if title != self.title}
        return {name: value for name, value in self.values.items() if name not in elsewhere}

    def change(self, title=None, **values):
        self.history.append((self.title, self.linked()))
        self.title, self.values = title or self.title, self.values | values

    def move_slider(self):
        _, name, label = DISTRIBUTIONS[self.values["distribution"]]
        step = self.rng.choice([-0.01, 0.01])
        self.change(**{name: round(self.values[name] + step, 2)})
        slider(self.page, label).press("ArrowRight" if step > 0 else "ArrowLeft")

    def switch_distribution(self):
        (other,) = DISTRIBUTIONS.keys() - {self.values["distribution"]}
        self.change(distribution=other)
        choose(self.page, "How people choose", DISTRIBUTIONS[other][0])

    def set_own_control(self):
        if self.title not in OWN:
            self.change(seed=self.values["seed"] + 1)
            return self.page.get_by_role("button", name="Draw again").click()
        name, *options = OWN[self.title]
        (other,) = set(options) - {self.values[name]}
        self.change(**{name: other})
        box_of(self.page, name).get_by_text(LABELS.get(other, other)).click()

    def change_page(self):
        self.change(self.rng.choice([title for title in PATHS if title != self.title]))
        go_to(self.page, self.title)

    def back(self):
        if self.history:
            self.title, linked = self.history.pop()
            self.values |= linked
            self.page.go_back()

    def reload(self):
        self.page.reload()

    def check(self):
        page, values = self.page, self.values
        expect(page.get_by_role("heading", name=self.title, level=1)).to_be_visible()
        wanted = {name: str(at) for name, at in self.linked().items() if at != DEFAULTS.get(name)}
        with suppress(TimeoutError):  # the assertion below says more
            page.wait_for_url(lambda url: parts(url) == (PATHS[self.title], wanted))
        settle(page)
        assert parts(page.url) == (PATHS[self.title], wanted)
        if self.title == "Load":
            return
        kind, name, label = DISTRIBUTIONS[values["distribution"]]
        expect(box_of(page, "distribution").get_by_role("combobox")).to_have_value(kind)
        expect(slider(page, label)).to_have_value(str(values[name]))
        if self.title in OWN:
            own = values[OWN[self.title][0]]
            expect(page.get_by_role("radio", name=LABELS.get(own, own))).to_be_checked()
        method = values["method"] if self.title == "Communities" else "likelihood"
        error, edges = computed(
            method, **{key: values[key] for key in {*START, "distribution", name}}
        )
        if self.title == "Layers":
            counts = "|".join(f"{count:,}" for count in edges)
            expect(page.get_by_text(re.compile(f"and invented ({counts})[.]"))).to_be_visible()
        elif self.title == "Communities":
            expect(page.get_by_text(f"leave {percent(error)} of people misplaced")).to_be_visible()
        else:
            expect(metric(page, "Hamming error")).to_have_text(percent(error))


def test_after_any_step_the_controls_the_address_and_the_numbers_agree(visit):
    """PRIVNET_WALK="7 5" takes seed 7 and five rounds, each with every kind of step."""
    seed, n_rounds = map(int, os.environ.get("PRIVNET_WALK", "0 1").split())
    walk = Walk(visit(f"layers?{urlencode(START)}", plotly=False), random.Random(seed))
    changes = [walk.move_slider, walk.switch_distribution, walk.set_own_control]
    steps = [*changes * 2, *[walk.change_page, walk.back] * 3, walk.reload] * n_rounds
    walk.rng.shuffle(steps)
    for step in steps:
        if walk.title == "Load" and step in changes:  # it has no sidebar
            walk.change_page()
            walk.check()
        print(step.__name__, "on", walk.title)
        step()
        walk.check()


def luminance(colour):
    shares = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def swipe_up(page, over):
    over.scroll_into_view_if_needed()
    box, main = over.bounding_box(), page.get_by_test_id("stMain")
    before = main.evaluate("main => main.scrollTop")
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    touch = page.context.new_cdp_session(page)
    for kind, rise in [("touchStart", 0), *(("touchMove", rise) for rise in (30, 60, 90))]:
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]}
        )
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(page)
    return main.evaluate("main => main.scrollTop") - before


DARK_PHONE = {
    "viewport": {"width": 390, "height": 844},
    "has_touch": True,
    "is_mobile": True,
    "color_scheme": "dark",
}


def assert_saves_on_white(page, title, texts, folder):
    page.get_by_label(f"Save the chart of {title}").tap()
    drawing = ElementTree.parse(download(page, "SVG", folder)).getroot()
    assert texts <= set(drawing.itertext())
    assert "rgb(250, 250, 250)" not in ElementTree.tostring(drawing, "unicode")  # the theme's text
    page.get_by_label(f"Save the chart of {title}").tap()
    with Image.open(download(page, "PNG", folder)) as picture:
        assert picture.convert("RGBA").getpixel((1, 1)) == (255, 255, 255, 255)


def test_on_a_dark_phone_the_map_scrolls_takes_a_tap_and_saves_on_white(visit, tmp_path):
    page = visit("tradeoffs?n_nodes=60", **DARK_PHONE)
    chart = page.get_by_test_id("stPlotlyChart")
    assert swipe_up(page, chart) > 30
    assert "high" not in query_of(page.url)
    chart.locator(".nsewdrag").tap(force=True)
    expect(page).to_have_url(re.compile(r"high=0\.5\b"))
    assert query_of(page.url)["n_layers"] == "11"
    settle(page)
    assert_saves_on_white(page, "Layers (L)", {"You are here", "Threshold of recovery"}, tmp_path)


def test_on_a_dark_phone_pictures_scroll_take_taps_and_save_on_white(visit, tmp_path):
    page = visit("lesson?step=choose", **DARK_PHONE)
    colours = page.get_by_role("button", name="Next", exact=True).evaluate(
        "button => ['color', 'backgroundColor'].map((name) => getComputedStyle(button)[name])"
    )
    text, fill = map(luminance, colours)
    assert (text + 0.05) / (fill + 0.05) >= 4.5

    page.get_by_role("button", name="About 40%").tap()
    expect(page.get_by_text("Click or tap a person")).to_be_visible()
    settle(page)
    work, friendship = page.locator(".pn-links").all()
    assert swipe_up(page, work) > 30
    for ring, name, preference in (work, "Kim", 0.6), (work, "Ben", 0.6), (friendship, "Ben", 0.2):
        ring.locator(".pn-person-mark").filter(has_text=name).tap()
        person = work.locator(".pn-person-mark").filter(has_text=name)
        expect(person.locator("text")).to_have_text([name, str(preference)])
        settle(page)
    assert_saves_on_white(page, "Work", {"Work", "Kim"}, tmp_path)

    page.get_by_role("button", name="Next: ").tap()
    expect(page).to_have_url(re.compile("step=debias"))
    expect(page.get_by_role("heading", name="Lesson")).to_be_in_viewport()
