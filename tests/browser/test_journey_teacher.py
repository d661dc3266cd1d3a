"""A teacher with ten minutes and a 1280 x 720 projector."""

import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle
from tests.helpers.driving import slider

GUIDE = Path(__file__).parents[2] / "docs" / "answers.md"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def press(page, name):
    button(page, name).click()
    settle(page)


def query(page):
    return {name: value for name, (value,) in parse_qs(urlsplit(page.url).query).items()}


def assert_fits(page):
    expect(page.get_by_test_id("stException")).to_have_count(0)
    overflow = page.get_by_test_id("stMain").evaluate(
        "main => [main.scrollHeight - main.clientHeight, main.scrollWidth - main.clientWidth]"
    )
    assert overflow == [0, 0], page.url


def test_a_teacher_walks_the_lesson_reloads_and_opens_a_scenario(visit):
    page = visit("lesson")
    expect(page.get_by_text("the secret is out")).to_have_count(0)
    press(page, "Nobody")
    expect(page.get_by_test_id("stAlertContainer")).to_contain_text(
        "You said “Nobody”. The answer: Half or more"
    )
    expect(page.get_by_text("the secret is out")).to_be_visible()
    assert_fits(page)

    press(page, "Next")
    press(page, "About half the time")
    expect(page.get_by_text("You were right.")).to_be_visible()
    expect(page.locator(".katex:visible")).to_have_count(0)
    page.get_by_role("button", name="The formula").click()
    expect(page.locator(".katex-display")).to_be_visible()
    page.keyboard.press("Escape")
    assert_fits(page)

    steps = re.findall(r"^\| `/lesson\?step=(\w+)`", GUIDE.read_text("utf-8"), re.MULTILINE)
    for step in steps[2:]:
        button(page, "Next").click()
        expect(page).to_have_url(re.compile(f"step={step}"))
        settle(page)
        assert_fits(page)
        press(page, "Just show the answer")
        assert_fits(page)
        if step == "choose":
            change_preferences_by_mouse_and_by_keyboard(page)
    button(page, "Next").click()
    score = page.get_by_text("Predictions you got right: 1 of 2.")
    expect(score).to_be_visible()
    page.reload()
    expect(score).to_be_visible()
    settle(page)
    assert_fits(page)

    page.get_by_role("link", name="A private minority").click()
    expect(page.get_by_role("heading", name="Overview", level=1)).to_be_visible()
    expect(slider(page, "Share who are private")).to_have_value("0.2")
    assert query(page) == {"distribution": "polarised"}


def change_preferences_by_mouse_and_by_keyboard(page):
    people = page.locator(".pn-links").first.locator(".pn-person-mark")
    people.filter(has_text="Kim").click()
    expect(page.get_by_text("is flipped with chance 44%")).to_be_visible()
    settle(page)

    page.get_by_role("button", name="Or use buttons").press("Enter")
    expect(button(page, "Ben: 1")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(people.filter(has_text="Ben").locator("text")).to_have_text(["Ben", "0.6"])
    page.keyboard.press("Escape")
