"""The live screen. Small networks keep the drags quick; nothing here is timed."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric
from benchmarks.dashboard.stopwatch import Hand, updates, wait_until_complete, watch
from privnet_tools import whatif
from tests.helpers.driving import slider

HIGH = "Highest preference"
SMALL = {"n_nodes": 80, "n_layers": 3, "n_communities": 2}
LINK = "?" + "&".join(f"{name}={value}" for name, value in SMALL.items())
PHONE = {"viewport": {"width": 375, "height": 667}, "has_touch": True, "is_mobile": True}


def errors(**settings):
    """The library's, as the screen prints them."""
    scenario = pn.Scenario(**SMALL | settings)
    network = scenario.build_network()
    flipped, truth = whatif.flip_scenario(scenario, network), whatif.truth_of(network, None)
    scores = (whatif.score(flipped, truth, m, scenario.seed)[1] for m in ("likelihood", "tucker"))
    return tuple(f"{score.error:.1%}" for score in scores)


def shown(page):
    return tuple(metric(page, label).inner_text() for label in ("Hamming error", "Algorithm 1"))


def await_value(page, text):
    expect(page.locator(".pn-computed-for")).to_have_text(text)


def await_link(page, **values):
    wanted = {name: str(value) for name, value in values.items()}
    page.wait_for_url(lambda url: dict(parse_qsl(urlsplit(url).query)) == wanted)


def pictures(page):
    return page.evaluate("""() => [
        ...[".pn-flipped", ".pn-people canvas"].map((s) => document.querySelector(s).toDataURL()),
        ...[".pn-sidebar-preferences", ".pn-scale", ".pn-elbow .pn-series.pn-after", ".pn-now"]
            .map((s) => document.querySelector(s).outerHTML),
    ]""")


def test_the_first_screen_holds_everything_without_scrolling(visit):
    page = visit()
    wait_until_complete(page)
    assert "seed=" in page.url
    expect(page.get_by_text("suggested K = 4")).to_be_visible()
    parts = ".pn-sidebar-preferences .pn-preferences", ".pn-error", ".pn-scale", ".pn-sentence"
    parts += ".pn-original", ".pn-flipped", ".pn-people canvas", ".pn-elbow svg", ".pn-curve svg"
    for part in (*parts, ".st-key-high", ".st-key-low"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    assert page.locator(".pn-curve .pn-series.pn-likelihood circle").count() == 11 + 1

    number, before = page.locator(".pn-layer-number"), pictures(page)
    layer = int(number.inner_text().split()[1])
    page.get_by_role("button", name="Next layer").click()
    expect(number).to_have_text(f"Layer {layer % 8 + 1} of 8")
    assert pictures(page)[0] != before[0]


def test_everything_follows_a_drag_and_ends_on_the_value_released(visit):
    page = visit(LINK)
    hand, before = Hand(page, HIGH), pictures(page)
    watch(page)
    hand.move_to(0.6)
    await_value(page, f"{HIGH}: 0.60")
    wait_until_complete(page)
    assert all(old != new for old, new in zip(before, pictures(page), strict=True))
    assert "high" not in page.url

    # A value already visited needs no server.
    page.evaluate("() => { window.line = privnetCourier.ask; privnetCourier.ask = () => {} }")
    hand.move_to(0.85)
    await_value(page, f"{HIGH}: 0.85")
    page.evaluate("() => { privnetCourier.ask = line }")

    for step in range(84, 36, -1):
        hand.move_to(step / 100)
    # A question that leaves in the same instant as the release must not swallow it.
    page.evaluate("""() => addEventListener("pointerup", () =>
        privnetCourier.ask({id: 1, want: "errors", values: {}, layer: null}), {capture: true})""")
    hand.let_go()
    await_link(page, **SMALL, high=0.37)
    wait_until_complete(page)
    seen = updates(page)
    values = [update.value for update in seen[2:]]
    assert values == sorted(values, reverse=True) and values[-1] == 0.37
    for update in seen[:2] + seen[2::6] + seen[-1:]:
        assert (update.likelihood, update.tucker) == errors(high=update.value)


def test_a_held_key_is_followed_until_the_network_is_too_large(visit):
    page = visit("?n_nodes=40&distribution=epsilon")
    label = "Budget of each entry (ε)"
    slider(page, label).focus()
    for _ in range(4):
        page.keyboard.down("ArrowRight")
    await_value(page, f"{label}: 0.60")
    expect(page.get_by_text("ε = 0.6 an edge, 4.8 a pair over 8 layers.")).to_be_visible()
    assert "epsilon=" not in page.url
    page.keyboard.up("ArrowRight")
    await_link(page, n_nodes=40, distribution="epsilon", epsilon=0.6)

    page.get_by_text("Size and shape").click()
    slider(page, "People (n)").focus()
    page.keyboard.down("End")
    expect(page.get_by_text("too large to follow")).to_be_visible()
    page.keyboard.up("End")
    expect(page.get_by_role("button", name="Compute")).to_be_visible()
    slider(page, "People (n)").press("Home")
    await_value(page, "People (n): 20")
    await_link(page, n_nodes=20, distribution="epsilon", epsilon=0.6)


def test_a_drag_may_change_the_other_controls(visit):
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


def test_two_visitors_on_one_link_each_see_their_own_slider(visit):
    pages, values = (visit(LINK), visit(LINK)), (0.45, 0.7)
    hands = [Hand(page, HIGH) for page in pages]
    for turn in values, values[::-1]:  # the second time, each asks what the other just did
        for hand, value in zip(hands, turn, strict=True):
            hand.move_to(value)
        for page, value in zip(pages, turn, strict=True):
            await_value(page, f"{HIGH}: {value:.2f}")
            assert shown(page) == errors(high=value)
    assert errors(high=0.45) != errors(high=0.7)


def test_on_a_phone_a_finger_moves_the_slider_with_the_headline_in_view(visit):
    page = visit(LINK, **PHONE)
    for part in slider(page, HIGH), metric(page, "Hamming error"):
        expect(part).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    box, finger = slider(page, HIGH).bounding_box(), page.context.new_cdp_session(page)

    def touch(kind, *shares):
        y = box["y"] + box["height"] / 2
        points = [{"x": box["x"] + share * box["width"], "y": y} for share in shares]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", 0.83)
    touch("touchMove", 0.7)
    touch("touchMove", 0.5)
    await_value(page, f"{HIGH}: 0.50")
    assert shown(page) == errors(high=0.5)
    touch("touchEnd")
    await_link(page, **SMALL, high=0.5)
    expect(page.locator(".st-key-high input")).to_have_value("0.5")


def test_hovering_names_a_person_and_names_stay_text(visit, tmp_path):
    markup = "<img src=x onerror=window.ran=1>"
    rows = [f"{markup}{i},{markup}{j},{markup}" for i in range(8) for j in range(i) if (i + j) % 2]
    (path := tmp_path / "edges.csv").write_text("\n".join(["source,target,layer", *rows]))
    page = visit(LINK)
    page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(path)
    expect(page.locator(".pn-layer-name")).to_contain_text("<img")
    wait_until_complete(page)
    tip = page.locator(".pn-people canvas").evaluate("""(canvas) => {
        const [box, tip] = [canvas.getBoundingClientRect(), document.querySelector(".pn-tip")];
        for (let clientY = box.top; clientY < box.bottom && tip.hidden; clientY += 9)
            for (let clientX = box.left; clientX < box.right && tip.hidden; clientX += 9)
                canvas.dispatchEvent(new PointerEvent("pointermove", {clientX, clientY}));
        return tip.innerText;
    }""")
    assert tip.startswith(markup) and "Preference 0." in tip and "Confidence " in tip
    assert page.locator(".pn-screen img").count() == 0 and not page.evaluate("window.ran")
