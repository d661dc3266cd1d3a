"""`privnet` itself. Set PRIVNET_COMMAND to try an installed copy instead of this clone."""

import os
import sys
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

from benchmarks.dashboard.browser import serving, settle
from tests.helpers.driving import SECTIONS, go_to, slider


def test_privnet_serves_every_page_from_an_empty_folder_and_stays_on_loopback(browser, tmp_path):
    installed = os.environ.get("PRIVNET_COMMAND")
    command = [installed] if installed else [sys.executable, "-m", "privnet_core"]
    with (
        serving([*command, "--no-browser", "--port"], tmp_path) as server,
        browser.new_page(color_scheme="light") as page,
    ):
        asked = []
        page.on("request", lambda request: asked.append(urlsplit(request.url)))
        # A deep link to a cold server, which must bring its settings and the menu.
        page.goto(f"{server.url}/communities?source=aucs&high=9&method=tucker")
        settle(page)
        expect(page.get_by_text("Looking for 8 communities")).to_be_visible()
        expect(slider(page, "Highest preference")).to_have_value("1")
        expect(page.get_by_role("radio", name="Algorithm 1")).to_be_checked()
        go_to(page, "Lesson")
        themed = page.get_by_role("button", name="Next")
        expect(themed).to_have_css("background-color", "rgb(0, 114, 178)")
        for titles in SECTIONS.values():
            for title in titles:
                go_to(page, title)
                assert not page.get_by_test_id("stException").all_inner_texts()
        go_to(page, "Load")
        page.get_by_role("button", name="Try a made-up survey").click()
        expect(page.get_by_text("Read 90 people")).to_be_visible()

        assert {url.hostname for url in asked if url.scheme.startswith("http")} == {"127.0.0.1"}
        assert {used.laddr.ip for used in psutil.Process(server.pid).net_connections()} == {
            "127.0.0.1"
        }
    assert not list(tmp_path.iterdir())
