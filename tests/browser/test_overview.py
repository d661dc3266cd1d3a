"""The live screen. Small networks keep the drags quick; nothing here is timed."""

import asyncio
import re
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
from privnet_tools.figures import percent
from tests.helpers.driving import box_of, query_of, slider

HIGH = "Highest preference"
SEPARATION = "Community separation"  # with 21 positions, which are soon computed
SMALL = {"n_nodes": 80, "n_layers": 3, "n_communities": 2}
LINK = "?" + "&".join(f"{name}={value}" for name, value in SMALL.items())
STORY = ".pn-true-links", ".pn-published-links", "canvas.pn-original", "canvas.pn-flipped"
STORY += ".pn-error", ".pn-people .pn-picture", ".pn-elbow > svg", ".pn-curve > svg", ".pn-play"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def error(**settings):
    """The library's, as the screen prints it."""
    scenario = pn.Scenario(**SMALL | settings)
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    found = pn.detect(flipped, scenario.n_communities, "likelihood", scenario.seed)
    return percent(pn.hamming_error(found, network))


def shown(page):
    return metric(page, "Hamming error").inner_text()


def await_value(page, text):
    expect(page.locator(".pn-computed-for")).to_have_text(text)


def await_link(page, **values):
    wanted = {name: str(value) for name, value in values.items()}
    page.wait_for_url(lambda url: query_of(url) == wanted)


def pictures(page):
    return page.evaluate("""() => [
        document.querySelector("canvas.pn-flipped").toDataURL(),
        ...[".pn-dots", ".pn-published-links", ".pn-elbow > svg", ".pn-now"]
            .map((s) => document.querySelector(s).outerHTML),
    ]""")


def requests_of(page):
    """A list that grows with each request for frames."""
    made = []
    page.on("request", lambda request: request.url.endswith("/frames") and made.append(request))
    return made


def swipe(page, *points):
    finger = page.context.new_cdp_session(page)
    for kind, (x, y) in zip(["touchStart", *["touchMove"] * len(points)], points, strict=False):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    return lambda: finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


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
    for part in *map(page.locator, STORY), box_of(page, "high"), box_of(page, "what_ifs"):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")

    assert len(re.findall(r"[A-Za-z][\w']+", page.get_by_test_id("stMain").inner_text())) < 100
    expect(page.locator(".pn-curve")).to_contain_text("impossible")

    number, before = page.locator(".pn-stepper span"), pictures(page)
    layer = int(number.inner_text().split()[1]) % 8 + 1
    page.get_by_role("button", name="Next layer").press("Enter")
    expect(number).to_have_text(f"Layer {layer} of 8")
    await_link(page, seed=36, layer=layer)
    assert pictures(page)[0] != before[0]

    # On white whatever the theme, with axes and legend, and as lines rather than pixels.
    chart = ElementTree.parse(saved(page, "error along the slider", "SVG")).getroot()
    words = {text.text for text in chart.findall(".//{*}text")}
    assert {"Misplaced", HIGH, "predicted", "Algorithm 1", "50%"} <= words
    with Image.open(saved(page, "communities", "PNG")) as picture:
        assert picture.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
        assert picture.width > 900 and picture.convert("L").getextrema()[0] < 60

    legend = page.get_by_role("group", name="Groups").get_by_role("button", name="2")
    legend.press("Enter")
    expect(page.locator(".pn-dots > [opacity='1']")).to_have_count(1)
    people, tip = page.get_by_role("application").first, page.locator(".pn-tip")
    people.press("ArrowRight")
    expect(tip).to_contain_text("Confidence")
    scenario = pn.Scenario(seed=36)
    network = scenario.build_network()
    first = network.groups.argmin()  # The arrows start at the first person of the first group.
    expect(tip.locator("b")).to_have_text(str(first))
    expect(tip).to_contain_text(f"Preference {scenario.build_preferences(network)[first]:.2f}")
    expect(page.locator(".pn-published-links text")).to_have_text(str(first))
    people.press("Escape")
    await_link(page, seed=36, layer=layer)

    # Anyone can be picked by name, or by a click among the links.
    page.get_by_role("combobox", name="Person").fill("5")
    page.keyboard.press("Enter")
    expect(page.locator(".pn-own h2")).to_have_text("Person 5")
    wait_until_complete(page)
    other = page.locator(".pn-true-links .pn-person-mark").nth(3)
    name = other.text_content()
    other.click()
    await_link(page, seed=36, layer=layer, person=name)


def test_play_sweeps_to_private_and_back_and_stops_at_a_touch(visit):
    page = visit(f"{LINK}&high=0.5", reduced_motion="reduce")  # which takes few, slow steps
    wait_until_complete(page)
    watch(page)
    page.evaluate("() => { const wait = setTimeout; setTimeout = (go, ms) => wait(go, ms / 6) }")
    page.get_by_role("button", name="Play").click()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    wait_until_complete(page)
    tenths = [round(10 * update.value, 6) for update in updates(page)]
    assert tenths == [*range(10, 0, -1), *range(11), 5]

    page.emulate_media(reduced_motion="no-preference")
    watch(page)
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("updates.length > 2")
    page.get_by_role("heading", name="True links").click()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    wait_until_complete(page)
    stopped = updates(page)[-1]
    assert [update.value for update in updates(page)[:2]] == [1, 0.98]
    await_link(page, **SMALL, high=stopped.value)
    assert float(slider(page, HIGH).input_value()) == stopped.value
    assert shown(page) == error(high=stopped.value)

    # The click that stops it counts too, and comes last, even if a busy browser takes both at once.
    watch(page)
    page.get_by_role("button", name="Play").click()
    page.wait_for_function("updates.length > 2")
    page.get_by_role("button", name="preferences are secret?").evaluate("""(button) => {
        button.dispatchEvent(new PointerEvent("pointerdown", {bubbles: true}));
        button.click();
    }""")
    expect(page.locator(".pn-note")).to_contain_text("knows only the mean")
    settle(page)
    await_link(page, seed=36, analyst_knows="mean")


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
    asked = requests_of(page)
    page.wait_for_timeout(600)
    assert not asked  # a hidden tab computes nothing ahead
    set_hidden(page, False)
    hand.move_to(0.3)
    await_value(page, f"{SEPARATION}: 0.30")
    assert shown(page) == error(separation=0.3)
    wait_until_complete(page)
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))
    assert "separation" not in page.url

    wait_until_ahead(page)
    watch(page)
    asked.clear()
    for step in range(25, -20, -10):
        hand.move_to(step / 100)
        await_value(page, f"{SEPARATION}: {step / 100:.2f}")
    assert not [one for one in asked if one.post_data_json["urgency"] == "drag"]
    for update in updates(page):
        assert update.error == error(separation=update.value)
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
    assert shown(page) == error(separation=-0.15, high=0.83)


def test_a_held_key_may_change_other_controls_or_pass_the_size_that_is_followed(visit):
    page = visit(f"{LINK}&merge_at_least=3&distribution=group")
    page.get_by_text("Size and shape").click()
    for label, step in ("Planted communities", "ArrowRight"), ("Layers (L)", "ArrowLeft"):
        slider(page, label).focus()
        page.keyboard.down(step)
        await_value(page, f"{label}: {slider(page, label).input_value()}")
        page.keyboard.up(step)
        expect(slider(page, "Preference in group 3")).to_be_attached()
    changed = SMALL | {"n_layers": 2, "n_communities": 3, "merge_at_least": 2}
    await_link(page, **changed, distribution="group")
    assert shown(page) == error(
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


def test_visitors_to_one_link_each_see_their_own_slider(server):
    async def visits():
        one, other = [await Visitor.open(server.url, f"{LINK[1:]}&seed=5") for _ in range(2)]
        frames = await asyncio.gather(one.drag("high", 0.45), other.drag("high", 0.7))
        await asyncio.gather(one.close(), other.close())
        return [frame["headline"]["text"] for _, frame in frames]

    with ThreadPoolExecutor() as beside:  # Playwright has this thread's event loop
        seen = beside.submit(asyncio.run, visits()).result()
    assert seen == [error(high=0.45, seed=5), error(high=0.7, seed=5)] and seen[0] != seen[1]


def test_frames_go_only_to_the_holder_of_a_token_and_for_the_page_on_screen(visit, server):
    page = visit(LINK)
    sent = page.evaluate("document.querySelector('.pn-screen').stage.frames.page")
    asked = {"urgency": "drag", "contexts": sent["contexts"], "wanted": [["frame", sent["values"]]]}

    def status(token=sent["token"], **changes):
        url, body = f"{server.url}/frames", asked | changes
        return page.request.post(url, data=body, headers={"token": token}).status

    assert [status(), status("0"), status(contexts={}), status(wanted=7)] == [200, 404, 204, 400]


def test_on_a_phone_a_swipe_scrolls_the_sidebar_and_a_new_page_folds_it(visit):
    page = visit(f"{LINK}&high=0.5", plotly=False, **PHONE)
    page.get_by_test_id("stExpandSidebarButton").click()
    bars = page.get_by_role("group", name="How many people choose each preference")
    bars.scroll_into_view_if_needed()
    before = bars.bounding_box()
    swipe(page, *((before["x"] + 60, before["y"] + 40 - 15 * step) for step in range(9)))()
    settle(page)
    assert bars.bounding_box()["y"] < before["y"] - 30 and "histogram" not in page.url
    page.get_by_test_id("stSidebar").get_by_role("link", name="Method").click()
    expect(page.get_by_test_id("stExpandSidebarButton")).to_be_visible()
    expect(page.get_by_role("heading", name="2 Debias")).to_be_in_viewport()


def test_on_a_phone_a_finger_moves_the_slider_and_the_page_is_shared(visit):
    page = visit("?n_nodes=30&n_layers=3&n_communities=2&distribution=epsilon", **PHONE)
    label = "Budget of each link (ε)"
    for part in slider(page, label), *map(page.locator, STORY):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    box = slider(page, label).bounding_box()
    y = box["y"] + box["height"] / 2
    let_go = swipe(page, *((box["x"] + share * box["width"], y) for share in (0.08, 0.3, 0.5)))
    await_value(page, f"{label}: 4.00")
    expect(page.locator(".pn-sidebar-budget")).to_contain_text("ε = 4 a link, 12 a pair over 3")
    let_go()
    await_link(page, **SMALL | {"n_nodes": 30}, distribution="epsilon", epsilon=4.0)
    settle(page)
    expect(box_of(page, "epsilon").locator("input")).to_have_value("4")

    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Make the page").click()
    with page.expect_download() as started:
        page.get_by_role("button", name="The page (HTML").click()
    page.goto("about:blank")
    page.set_content(started.value.path().read_text(encoding="utf-8"))
    await_value(page, f"{label}: 4.00")
    assert shown(page) == error(n_nodes=30, distribution="epsilon", epsilon=4.0)
