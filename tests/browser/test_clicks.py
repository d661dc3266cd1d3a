"""A click is never lost, whatever the page is running or asking for at the time."""

from playwright.sync_api import expect

from benchmarks.dashboard.browser import settle
from tests.helpers.slow_line import SlowLine

SMALL = "n_nodes=60&n_layers=2&n_communities=2"


def test_a_download_works_while_its_button_is_outdated(visit):
    page = visit(f"method?{SMALL}", line=(line := SlowLine()))
    with line.holding_answers() as act:
        for _ in range(3):
            act(page.get_by_role("button", name="Draw again").click)
        with page.expect_download() as started:
            page.get_by_role("button", name="Homework notebook").click()
    assert started.value.suggested_filename == "homework.ipynb"
    assert b"nbformat" in started.value.path().read_bytes()


class BunchingLine:
    """It delivers the requests of a moment together, as a congested line does."""

    def attach(self, page):
        self.page, self.bunch = page, None
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, route):
        self.server = server = route.connect_to_server()
        route.on_message(lambda m: server.send(m) if self.bunch is None else self.bunch.append(m))

    def press_together(self, *labels):
        self.bunch = []
        for label in labels:
            self.page.get_by_role("button", name=label).dispatch_event("click")
            self.page.wait_for_timeout(100)
        bunch, self.bunch = self.bunch, None
        for request in bunch:
            self.server.send(request)


def test_no_click_is_lost_to_the_request_after_it_and_a_dismissed_dialog_stays_closed(visit):
    page = visit(f"?{SMALL}", line=(line := BunchingLine()))
    for seed in 3, 6:
        line.press_together("Draw again", "Share", "Draw again", "Draw again")
        page.wait_for_url(f"**seed={seed}*")
        settle(page)
        expect(page.get_by_role("dialog")).to_be_visible()
        page.keyboard.press("Escape")
        settle(page)
        expect(page.get_by_role("dialog")).to_have_count(0)
