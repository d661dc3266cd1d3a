"""A steward weighs the frontier, makes one decision, and prints it for an ethics board."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import settle
from privnet_tools.figures import Proposal, brief_html
from privnet_tools.studies import run_study
from tests.helpers.driving import download, go_to, slider
from tests.helpers.slow_line import SlowLine


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_from_the_frontier_to_one_decision_on_every_page(visit, tmp_path):
    page = visit("tradeoffs?source=karate&tradeoffs_planner_draws=3", line=(line := SlowLine()))
    expect(page.get_by_role("button", name="Choose this")).to_be_visible()
    settle(page)
    x, y = centre(page.get_by_text("↕ 10%"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, centre(page.locator(".ytick").filter(has_text=re.compile("^30%")))[1])
    page.mouse.up()
    expect(page.get_by_role("spinbutton", name="Error at most")).to_have_value("30")
    expect(page.get_by_role("button", name="Choose this")).to_be_enabled()
    settle(page)

    # The line's request, like a progress bar's, still carries the sidebar's old distribution.
    point = centre(page.locator(".scatterlayer .trace").first.locator(".point").last)
    with line.holding_answers() as act:
        act(lambda: page.mouse.click(*point))
        act(lambda: slider(page, "Target error").press("ArrowUp"))
    expect(page).to_have_url(re.compile("pair_epsilon=20"))
    expect(page.locator(".annotation").filter(has_text="Chosen")).to_be_visible()
    expect(page.get_by_role("button", name="Choose this")).to_be_enabled()  # for the new target
    settle(page)
    report = download(page, "Report (HTML)", tmp_path).as_uri()
    go_to(page, "Overview")
    expect(page.get_by_text(re.compile("This is one draw.*your target was 30%"))).to_be_visible()
    go_to(page, "Release")
    page.get_by_role("button", name="Make a brief", exact=True).click()
    brief = download(page, "Brief (HTML)", tmp_path).as_uri()

    # Each file shows its chart with nothing but itself.
    requested = []
    page.goto("about:blank")
    page.on("request", lambda request: requested.append(request.url))
    page.goto(report)
    expect(page.locator(".scatterlayer .trace").first.locator(".point").nth(8)).to_be_visible()
    page.goto(brief)
    expect(page.get_by_text("Here it is at most 20.")).to_be_visible()
    assert requested == [report, brief]


def test_the_brief_with_the_most_to_say_prints_on_one_page(browser, few_budgets, monkeypatch):
    monkeypatch.setattr("privnet_tools.studies.outlook.USUAL_DRAWS", 3)
    network = replace(
        pn.simulate_network(30, 2, 2),
        layers=("17", "work"),
        groups=None,
        doubts=("A row was not read.",),
        node_list_leaks=("the people were taken from the links, with no roster",),
        layer_list_leaks=("work",),
        was_directed=True,
    )
    plan = pn.preview_release(network, np.r_[1, 1, np.linspace(0, 0.3, 28)], pseudonyms=True)
    proposal = Proposal(network, 0, plan, [plan.guarantee], n_sought=3)
    page = browser.new_page()
    page.set_content(brief_html(proposal, partial(run_study, workers=1), target=0.3))
    for paper in "A4", "Letter":
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
    page.close()
