"""A page's connection, on which a request can leave before the last one's answer has arrived."""

from contextlib import contextmanager

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.dashboard.browser import settle


class SlowLine:
    """Give it to `visit` as `line`."""

    def __init__(self):
        self.held = None

    def attach(self, page):
        self.page = page
        page.route_web_socket("**/_stcore/stream", self._connect)

    @contextmanager
    def holding_answers(self):
        """Inside, `act(step)` takes a step and waits for the server's run. The page hears none."""
        self.held = []
        yield self._act
        while self.held:
            self.route.send(self.held.pop(0))
        self.held = None
        settle(self.page)

    def _connect(self, route):
        self.route = route
        route.connect_to_server().on_message(
            lambda message: route.send(message) if self.held is None else self.held.append(message)
        )

    def _act(self, step):
        start = len(self.held)
        step()
        for _ in range(1200):
            if any(map(_ends_whole_run, self.held[start:])):
                return
            self.page.wait_for_timeout(50)
        raise AssertionError("The server did not finish a run.")


def _ends_whole_run(data):
    message = ForwardMsg.FromString(data)
    is_end = message.HasField("script_finished")
    return is_end and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
