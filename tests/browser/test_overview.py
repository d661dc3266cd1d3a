"""The live screen. Small networks keep the drags quick; nothing here is timed."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric, set_hidden, settle
from benchmarks.dashboard.light_client import Visitor
from benchmarks.dashboard.stopwatch import (
    Hand,
    updates,
    wait_until_ahead,
    wait_until_complete,
    watch,
)
from privnet_tools import whatif
from tests.helpers.driving import box_of, query_of, slider

METHODS = ("likelihood", "tucker")
HIGH = "Highest preference"
SEPARATION = "Community separation"  # with 21 positions, which are soon computed
SMALL = {"n_nodes": 80, "n_layers": 3, "n_communities": 2}
LINK = "?" + "&".join(f"{name}={value}" for name, value in SMALL.items())
PHONE = {"viewport": {"width": 375, "height": 667}, "has_touch": True, "is_mobile": True}


def errors(**settings):
    """The library's, as the screen prints them."""
    scenario = pn.Scenario(**SMALL | settings)
    network = scenario.build_network()
    flipped, truth = whatif.flip_scenario(scenario, network), whatif.truth_of(network, None)
    scores = (whatif.score(flipped, truth, m, scenario.seed)[1] for m in METHODS)
    return tuple(f"{score.error:.1%}" for score in scores)


def shown(page):
    return tuple(metric(page, label).inner_text() for label in ("Hamming error", "Algorithm 1"))


def await_value(page, text):
    expect(page.locator(".pn-computed-for")).to_have_text(text)


def await_link(page, **values):
    wanted = {name: str(value) for name, value in values.items()}
    page.wait_for_url(lambda url: query_of(url) == wanted)


def pictures(page):
    return page.evaluate("""() => [
        document.querySelector("canvas.pn-flipped").toDataURL(),
        ...[".pn-dots", ".pn-scale", ".pn-elbow > svg", ".pn-now"]
            .map((s) => document.querySelector(s).outerHTML),
    ]""")


def count_questions(page):
    page.evaluate("""() => {
        window.asked = 0;
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (message) { asked++; send.call(this, message) };
    }""")


def saved(page, chart, format):
    page.get_by_label(f"Save the chart of {chart}").click()
    with page.expect_download() as started:
        page.get_by_role("button", name=format).click()
    return started.value.path()


def test_the_first_screen_holds_everything_and_works_by_keyboard(visit):
    page = visit(color_scheme="dark")
    wait_until_complete(page)
    set_hidden(page, True)  # frames ahead would only cost time here
    assert "seed=" in page.url
    parts = ".pn-error", ".pn-scale", ".pn-sentence", "canvas.pn-original", "canvas.pn-flipped"
    parts += ".pn-people .pn-picture", ".pn-elbow > svg", ".pn-curve > svg"
    for part in *map(page.locator, parts), box_of(page, "high"), box_of(page, "low"):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")

    number, before = page.locator(".pn-layer-number"), pictures(page)
    layer = int(number.inner_text().split()[1]) % 8 + 1
    page.get_by_role("button", name="Next layer").press("Enter")
    expect(number).to_have_text(f"Layer {layer} of 8")
    await_link(page, seed=36, layer=layer)
    assert pictures(page)[0] != before[0]

    # On white whatever the theme, with axes and legend, and as lines rather than pixels.
    chart = ElementTree.parse(saved(page, "error along the slider", "SVG")).getroot()
    words = {text.text for text in chart.findall(".//{*}text")}
    assert {"Hamming error", HIGH, "likelihood", "Algorithm 1", "50%"} <= words
    assert len({line.get("stroke-dasharray") for line in chart.findall(".//{*}polyline")}) == 2
    with Image.open(saved(page, "communities", "PNG")) as picture:
        assert picture.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
        assert picture.width > 900 and picture.convert("L").getextrema()[0] < 60

    legend = page.get_by_role("group", name="Groups").get_by_role("button", name="2")
    legend.press("Enter")
    expect(page.locator(".pn-dots > [opacity='1']")).to_have_count(1)
    people, tip = page.get_by_role("application").first, page.locator(".pn-tip")
    people.press("ArrowRight")
    expect(tip).to_contain_text("Confidence")
    people.press_sequentially("217")
    expect(tip.locator("b")).to_have_text("217")
    scenario = pn.Scenario(seed=36)
    own = scenario.build_preferences(scenario.build_network())[217]
    expect(tip).to_contain_text(f"Preference {own:.2f}")
    people.press("Escape")
    expect(page.locator(".pn-picked")).to_have_count(0)


def test_a_drag_is_followed_and_once_its_frames_are_in_asks_nothing(visit):
    page = visit(LINK)
    wait_until_complete(page)
    set_hidden(page, True)
    page.get_by_text("Size and shape").click()
    # While the fold is opening, its sliders still move.
    page.wait_for_function("document.getAnimations().every((a) => a.playState !== 'running')")
    box_of(page, "separation").evaluate("box => box.scrollIntoView({block: 'center'})")
    box_of(page, "separation").hover()
    hand, before = Hand(page, SEPARATION), pictures(page)
    count_questions(page)
    page.wait_for_timeout(1200)
    assert page.evaluate("asked") == 0  # a hidden tab computes nothing ahead
    set_hidden(page, False)
    hand.move_to(0.3)
    await_value(page, f"{SEPARATION}: 0.30")
    assert shown(page) == errors(separation=0.3)
    wait_until_complete(page)
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))
    assert "separation" not in page.url

    wait_until_ahead(page)
    watch(page)
    n_asked = page.evaluate("asked")
    for step in range(25, -20, -10):
        hand.move_to(step / 100)
        await_value(page, f"{SEPARATION}: {step / 100:.2f}")
    assert page.evaluate("asked") == n_asked > 0
    for update in updates(page):
        assert tuple(update.errors) == errors(separation=update.value)

    # A question that leaves in the same instant as the release must not swallow it.
    page.evaluate("""() => addEventListener("pointerup", () =>
        privnetCourier.ask({id: 1, lacking: []}), {capture: true})""")
    hand.let_go()
    await_link(page, **SMALL, separation=-0.15)

    # Without the hook that finds the sliders, they are still followed once let go.
    wait_until_complete(page)
    page.evaluate("""() => {
        const unhook = () => document.querySelectorAll("section [class*=st-key-]:has([type=range])")
            .forEach((box) => box.className = "");
        new MutationObserver(unhook).observe(document.body, {subtree: true, attributes: true});
        unhook();
    }""")
    for high in 0.84, 0.83:
        slider(page, HIGH).press("ArrowLeft")
        await_link(page, **SMALL, separation=-0.15, high=high)
        settle(page)
    await_value(page, f"{HIGH}: 0.83")
    assert shown(page) == errors(separation=-0.15, high=0.83)


def test_a_held_key_may_change_other_controls_or_pass_the_size_that_is_followed(visit):
    page = visit(f"{LINK}&merge_at_least=3&distribution=group")
    page.get_by_text("Size and shape").click()
    for label, step in ("Planted communities", "ArrowRight"), ("Layers (L)", "ArrowLeft"):
        slider(page, label).focus()
        page.keyboard.down(step)
        await_value(page, f"{label}: {slider(page, label).input_value()}")
        page.keyboard.up(step)
        expect(slider(page, "Preference in community 3")).to_be_attached()
    changed = SMALL | {"n_layers": 2, "n_communities": 3, "merge_at_least": 2}
    await_link(page, **changed, distribution="group")
    assert shown(page) == errors(
        **changed, distribution="group", group_levels=(("0", 0.2), ("1", 0.8), ("2", 0.8))
    )

    for _ in range(3):
        slider(page, "Layers (L)").press("ArrowRight")
    await_link(page, **changed | {"n_layers": 5}, distribution="group")
    slider(page, "People (n)").focus()
    page.keyboard.down("End")
    expect(page.get_by_text("too large to follow")).to_be_visible()
    page.keyboard.up("End")
    expect(page.get_by_role("button", name="Compute")).to_be_visible()
    slider(page, "People (n)").press("Home")
    await_value(page, "People (n): 20")


def test_visitors_to_one_link_share_frames_and_each_sees_their_own_slider(server):
    async def visits():
        one, other = [await Visitor.open(server.url, f"{LINK[1:]}&seed=5") for _ in range(2)]
        wanted = [(one.screen["values"] | {"high": 0.45}, "frame", False)]
        assert not (await one.ask(lacking=wanted))[1]["frames"]
        frames = await asyncio.gather(one.drag("high", 0.45), other.drag("high", 0.7))
        assert (await other.ask(lacking=wanted))[1]["frames"]
        await asyncio.gather(one.close(), other.close())
        return [tuple(frame["headline"][m] for m in METHODS) for _, frame in frames]

    with ThreadPoolExecutor() as beside:  # Playwright has this thread's event loop
        seen = beside.submit(asyncio.run, visits()).result()
    assert seen == [errors(high=0.45, seed=5), errors(high=0.7, seed=5)] and seen[0] != seen[1]


def test_on_a_phone_a_finger_moves_the_slider_and_the_page_is_shared(visit):
    page = visit("?n_nodes=30&n_layers=3&n_communities=2&distribution=epsilon", **PHONE)
    label = "Budget of each entry (ε)"
    for part in slider(page, label), metric(page, "Hamming error"):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    box, finger = slider(page, label).bounding_box(), page.context.new_cdp_session(page)

    def touch(kind, *shares):
        y = box["y"] + box["height"] / 2
        points = [{"x": box["x"] + share * box["width"], "y": y} for share in shares]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", 0.07)
    touch("touchMove", 0.3)
    touch("touchMove", 0.5)
    await_value(page, f"{label}: 4.00")
    expect(page.locator(".pn-sidebar-budget")).to_contain_text("ε = 4 an edge, 12 a pair over 3")
    touch("touchEnd")
    await_link(page, **SMALL | {"n_nodes": 30}, distribution="epsilon", epsilon=4.0)
    settle(page)
    expect(box_of(page, "epsilon").locator("input")).to_have_value("4")

    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Make the page").click()
    with page.expect_download() as started:
        page.get_by_role("button", name="Download the page").click()
    page.goto("about:blank")
    page.set_content(started.value.path().read_text(encoding="utf-8"))
    await_value(page, f"{label}: 4.00")
    assert shown(page) == errors(n_nodes=30, distribution="epsilon", epsilon=4.0)
