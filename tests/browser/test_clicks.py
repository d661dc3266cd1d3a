"""A click is never lost, whatever the page is running or asking for at the time."""

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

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


class LossyLine:
    """It drops each button's click, as does a run that the next request cuts short."""

    def attach(self, page):
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, route):
        server = route.connect_to_server()

        def pass_on(data):
            message = BackMsg.FromString(data)
            for widget in message.rerun_script.widget_states.widgets:
                if widget.trigger_value and "opens-" in widget.id:
                    widget.trigger_value = False
            server.send(message.SerializeToString())

        route.on_message(pass_on)


def test_share_opens_though_its_run_is_cut_short_and_stays_closed_once_dismissed(visit):
    page = visit(f"?{SMALL}", line=LossyLine())
    for _ in range(2):
        page.get_by_role("button", name="Share", exact=True).click()
        expect(page.get_by_role("dialog")).to_be_visible()
        settle(page)
        page.keyboard.press("Escape")
        settle(page)
        page.get_by_role("button", name="Draw again").click()
        settle(page)
        expect(page.get_by_role("dialog")).to_have_count(0)
