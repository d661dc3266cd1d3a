"""Every request carries the address and each widget's value, however outdated they are."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle
from tests.helpers.driving import (
    choose,
    go_to,
    nudge,
    pick_page,
    query_of,
    slider,
    text_file,
    upload,
)
from tests.helpers.slow_line import SlowLine

SMALL = {"n_nodes": "60", "n_layers": "2", "n_communities": "2"}
HIGH = "Highest preference"


def test_quick_steps_all_count_and_none_undoes_another(visit):
    page = visit(f"layers?{urlencode(SMALL)}&high=0.5", plotly=False, line=(line := SlowLine()))
    with line.holding_answers() as act:
        for _ in range(3):
            act(page.get_by_role("button", name="Draw again").click)
    assert query_of(page.url) == SMALL | {"high": "0.5", "seed": "3"}

    nudge(page, HIGH, 1)
    nudge(page, HIGH, 1)
    with line.holding_answers() as act:
        act(page.go_back)
        act(page.go_back)
    assert query_of(page.url) == SMALL | {"high": "0.5", "seed": "3"}
    expect(slider(page, HIGH)).to_have_value("0.5")

    # Back asks for an earlier address and its pictures, and the answer before it replaces both.
    nudge(page, HIGH, 1)
    with line.holding_answers() as act:
        act(page.get_by_role("button", name="Draw again").click)
        act(page.go_back)
    assert query_of(page.url) == SMALL | {"high": "0.5", "seed": "3"}

    # The old screen's other values are outdated, but a change made on it is the latest choice.
    page.get_by_text("Ready scenarios").click()
    with line.holding_answers() as act:
        act(page.get_by_role("button", name="A private minority").click)
        act(lambda: slider(page, HIGH).press("ArrowRight"))
    assert query_of(page.url) == {"distribution": "polarised", "high": "0.51"}

    # Going back to the earlier value on purpose is no late request.
    choose(page, "How people choose", "Spread evenly (uniform)")
    assert query_of(page.url) == {"high": "0.51"}
    expect(slider(page, HIGH)).to_have_value("0.51")


def test_opening_adds_no_history_and_a_page_change_adds_one_entry(visit):
    page = visit("layers?course=7", plotly=False, line=(line := SlowLine()))

    def entries():
        urls = page.evaluate("navigation.entries().map((entry) => entry.url)")
        return [url.split("/", 3)[3] for url in urls]

    assert entries() == ["layers?seed=36&course=7"]
    page.get_by_role("radio", name="Counts").click()
    settle(page)
    with line.holding_answers() as act:  # so that the new query is read before the path changes
        act(lambda: pick_page(page, "Load"))
    assert entries() == [
        "layers?seed=36&course=7",
        "layers?seed=36&view=Counts&course=7",
        "load?seed=36",
    ]


def test_a_followed_slider_keeps_the_focus_and_cannot_undo_a_ready_scenario(visit):
    page = visit(f"?{urlencode(SMALL)}&high=0.5", line=(line := SlowLine()))
    slider(page, HIGH).focus()
    for high in "0.51", "0.52":
        page.keyboard.press("ArrowRight")
        page.wait_for_url(f"**high={high}*")
        settle(page)
    expect(slider(page, HIGH)).to_be_focused()

    page.get_by_text("Ready scenarios").click()
    with line.holding_answers() as act:
        act(page.get_by_role("button", name="Start again").click)
        act(page.get_by_role("button", name="Draw again").click)
    assert query_of(page.url) == {"seed": "37"}
    expect(slider(page, HIGH)).to_have_value("0.85")


def test_a_files_reading_survives_a_second_change(visit):
    page = visit("load", line=(line := SlowLine()))
    upload(page, text_file("net.csv", "a,b\nb,c\nc,a\nc,d\n"), until="Keep a part")
    expect(page.get_by_text("Read 4 people and 4 ties")).to_be_visible()
    page.get_by_text("Keep a part").click()
    with line.holding_answers() as act:
        act(page.get_by_text("First row names the columns").click)
        act(page.get_by_text("Only people in every layer's largest").click)
    go_to(page, "Layers")
    go_to(page, "Load")
    expect(page.get_by_role("checkbox", name="First row names")).to_be_checked()
    page.get_by_text("Keep a part").click()
    expect(page.get_by_role("checkbox", name="Only people in every")).to_be_checked()
    expect(page.get_by_text("and 3 ties in 1 layer")).to_be_visible()
