"""The Method page on a 1280 x 720 projector, in one visit."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from benchmarks.dashboard.browser import metric, set_hidden
from benchmarks.dashboard.stopwatch import Hand, wait_until_complete
from tests.helpers.driving import download, go_to


def share(page, label):
    return float(metric(page, label).inner_text().removesuffix("%"))


def test_a_teacher_drags_switches_and_follows_one_person(visit, tmp_path):
    page = visit("method?seed=36", plotly=False)
    wait_until_complete(page)
    set_hidden(page, True)  # frames ahead are the Overview's to test, and cost the most
    expect(page.get_by_text("4 above the noise")).to_be_visible()
    for part in page.locator(".pn-step, .pn-elbow > svg").all():
        box = part.bounding_box()
        assert box["y"] + box["height"] <= 720 and box["x"] + box["width"] <= 1280
    expect(page.get_by_role("button", name="Homework notebook")).not_to_be_in_viewport()
    expect(page.locator("math:visible")).to_have_count(0)
    page.get_by_role("button", name="Formula of Debias").click()
    expect(page.locator("math").nth(1)).to_be_visible()
    page.keyboard.press("Escape")

    # The error follows while the button is still down.
    error = metric(page, "with every step")
    before, hand = error.inner_text(), Hand(page, "Highest preference")
    hand.move_to(0.5)
    expect(error).not_to_have_text(before)
    hand.let_go()
    expect(page).to_have_url(re.compile("high="))

    page.get_by_role("button", name="Show me where this matters").first.click()
    expect(page).to_have_url(re.compile("polarised.*debias=false"))
    expect(page.get_by_text("Half the people chose 0.3")).to_be_visible()
    assert share(page, "without debiasing") > share(page, "with every step") + 20

    pictures = page.locator(".pn-step .pn-picture > svg")
    pictures.first.click(position={"x": 100, "y": 10})  # a top row, which is a private person's
    expect(page.locator(".pn-picked")).to_have_count(5)
    expect(page.locator(".pn-details")).to_contain_text("Preference 0.30")
    pictures.last.press("End")
    pictures.last.press("Escape")
    expect(page.locator(".pn-picked")).to_have_count(0)
    pictures.nth(2).press("Home")
    expect(page.locator(".pn-picked")).to_have_count(5)
    person = page.locator(".pn-person h2").inner_text()
    expect(page).to_have_url(re.compile(f"followed={person.removeprefix('Person ')}\\b"))

    page.get_by_label("Save the chart of step 5").click()
    saved = ElementTree.parse(download(page, "SVG", tmp_path)).getroot()
    assert {"5 K-medians", "Projection 1", "Community found:", "misplaced"} <= set(saved.itertext())
    assert saved[0].get("fill") == "#fff"

    go_to(page, "Communities")
    expect(page.get_by_text("4 above the noise")).to_be_visible()
    page.get_by_role("button", name="Paper's curve").click()
    expect(page.locator(".pn-elbow > svg .pn-series")).to_have_count(2)
    go_to(page, "Method")
    set_hidden(page, True)
    expect(page.locator(".pn-person h2")).to_have_text(person)
    page.get_by_role("switch", name="Debias").click()
    expect(metric(page, "without debiasing")).to_be_hidden()
    expect(page).not_to_have_url(re.compile("debias"))
