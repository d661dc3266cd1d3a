"""One visit: draw a histogram, pin it, make one person private, go Back and reload."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

import privnet_core as pn
from benchmarks.dashboard.browser import metric, settle
from privnet_tools.figures import percent
from privnet_tools.studies.measures import MethodErrors

SMALL = {"n_nodes": 60, "n_layers": 2, "n_communities": 2}


def heights(page):
    return tuple(map(float, parse_qs(urlsplit(page.url).query)["histogram"][0].split(",")))


def error_of(scenario):
    return percent(MethodErrors(("likelihood",))(scenario)[0]["error"])


def test_a_drawn_histogram_is_pinned_beside_one_persons_what_if(visit):
    page = visit(
        "?n_nodes=60&n_layers=2&n_communities=2&distribution=alike&level=0.62", has_touch=True
    )
    plot = page.get_by_role("group", name="How many people choose each preference")
    box = plot.bounding_box()
    plot.click(position={"x": 2, "y": box["height"] / 2})
    page.wait_for_url(re.compile("histogram="))
    first, *between, everyone = heights(page)[:13]
    assert (30 < first < 42, sum(between), everyone) == (True, 0, 60)  # half of 1.2 times 60
    settle(page)
    page.get_by_role("slider", name="People from 0 to 0.05").press("Home")
    page.wait_for_url(re.compile("histogram=0%2C"))
    settle(page)
    touch = page.context.new_cdp_session(page)
    for kind, across in ("touchStart", [0.87]), ("touchMove", [1.02]), ("touchEnd", []):
        fingers = [{"x": box["x"] + share * box["width"], "y": box["y"]} for share in across]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_url(re.compile("72%2C72%2C72"))
    drawn = pn.Scenario(**SMALL, distribution="histogram", histogram=heights(page))
    settle(page)

    page.get_by_role("button", name="Pin to compare").click()
    page.wait_for_url(re.compile("pin="))
    settle(page)
    page.go_back()
    expect(page.get_by_role("button", name="Pin to compare")).to_be_enabled()
    settle(page)
    page.go_forward()
    expect(page.get_by_role("button", name="Pinned as Pin 1")).to_be_disabled()
    page.locator(".pn-who").fill("7")
    page.locator(".pn-who").press("Enter")
    page.locator(".pn-own").get_by_role("slider").press("Home")
    page.wait_for_url(re.compile("own_levels=7%3A0&"))
    page.reload()
    errors = [error_of(drawn), error_of(drawn.changed(own_levels={"7": 0}))]
    expect(page.locator(".pn-both-errors")).to_contain_text(" → ".join(errors))
    expect(metric(page, "Hamming error")).to_have_text(errors[1])
    expect(page.locator(".pn-own")).to_contain_text("at most ε = 0.")
    expect(page.locator(".pn-own")).to_contain_text("about 50%")
