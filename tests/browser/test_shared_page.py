"""The file that `privnet share` writes, opened with no server."""

from dataclasses import replace
from html import escape

from playwright.sync_api import expect

import privnet_core as pn
from privnet_tools.figures import percent
from privnet_tools.screens import shared_html

MARKUP = "</script><img src=x onerror=window.ran=1>$&"


def test_it_works_from_a_file_and_in_a_frame_with_no_request_and_names_stay_text(browser, tmp_path):
    plain = pn.simulate_network(50, 2, 2, seed=1)
    network = replace(
        plain,
        nodes=tuple(f"{MARKUP}{i}" for i in range(50)),
        layers=("<i>a", "<i>b"),
        groups=[f"<b>{group}" for group in plain.groups],
    )
    scenario, vary = pn.Scenario(network=network, seed=3), {"high": [0.6, 0.9, 1], "low": [0, 0.5]}
    html = shared_html(scenario, vary, title=MARKUP, note=MARKUP, is_public=True)
    (path := tmp_path / "demo.html").write_text(html, encoding="utf-8")
    page = browser.new_page(viewport={"width": 390, "height": 844}, color_scheme="dark")
    requests, failures = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: failures.append(error))
    page.on("console", lambda message: failures.append(message.text))  # a blocked request, too
    page.goto(path.as_uri())

    for key, label, high, low in [
        ("Home", "Highest", 0.6, 0),
        ("End", "Lowest", 0.6, 0.5),
        ("ArrowRight", "Highest", 0.9, 0.5),
    ]:
        page.get_by_role("slider", name=label).press(key)
        named = f"Highest preference: {high:.2f}, Lowest preference: {low:.2f}"
        expect(page.locator(".pn-computed-for")).to_have_text(named)
        flipped = pn.flip(network, pn.preferences.uniform(50, low, high, seed=3), 3)
        error = pn.hamming_error(pn.detect(flipped, 2, "likelihood", 3), network)
        expect(page.locator(".pn-error strong")).to_have_text(percent(error))

    # With the clock stopped, people who glide stay where they were.
    page.evaluate("() => { const now = performance.now() + 1000; performance.now = () => now }")
    for motion, key, value in ("reduce", "End", "1.00"), ("no-preference", "Home", "0.60"):
        page.emulate_media(reduced_motion=motion)
        before = page.locator(".pn-dots > path").first.get_attribute("d")
        page.get_by_role("slider", name="Highest").press(key)
        expect(page.locator(".pn-computed-for")).to_contain_text(f"Highest preference: {value}")
        has_jumped = page.locator(".pn-dots > path").first.get_attribute("d") != before
        assert has_jumped == (motion == "reduce")
    page.evaluate("() => { performance.now = () => Infinity }")  # which ends the glide
    page.emulate_media(reduced_motion="reduce")

    page.get_by_role("button", name="Play").click()
    for value in "1.00", "0.90":
        expect(page.locator(".pn-computed-for")).to_contain_text(f"Highest preference: {value}")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Play")).to_be_visible()

    name = page.locator(".pn-stepper span")
    other = {"<i>a": "<i>b", "<i>b": "<i>a"}[name.inner_text()]
    page.get_by_role("button", name="Next layer").click()
    expect(name).to_have_text(other)
    page.locator(".pn-picture > svg").press("Home")
    expect(page.locator(".pn-tip")).to_be_visible()
    found = "document.querySelector('.pn-picked circle')?.getBoundingClientRect().toJSON()"
    box = page.wait_for_function(found).json_value()  # in one go, as each paint replaces it
    page.keyboard.press("Escape")
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    for part in "h1", ".note", ".pn-tip b":
        expect(page.locator(part)).to_contain_text(MARKUP)
    expect(page.get_by_text("no private release")).to_be_visible()
    assert page.locator("img, i").count() == 0 and not page.evaluate("window.ran")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    background = "getComputedStyle(document.documentElement).backgroundColor"
    dark = page.evaluate(background)
    page.emulate_media(color_scheme="light")
    assert page.evaluate(background) != dark
    assert requests == [path.as_uri()] and not failures

    page.goto("about:blank")
    page.set_content(f'<iframe sandbox="allow-scripts" srcdoc="{escape(html)}"></iframe>')
    expect(page.frame_locator("iframe").locator(".pn-error")).to_contain_text("%")
    page.close()
