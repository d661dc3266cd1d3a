"""A visitor without a browser: it runs a page over Streamlit's websocket, and fetches frames."""

import asyncio
import json
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_MOST_LISTED = 60


class Visitor:
    """Each move returns the seconds until its figures arrived, and the figures."""

    def __init__(self, socket: ClientConnection, url: str, link: str, page: str) -> None:
        self._host = url.removeprefix("http://")
        self._socket, self._link, self._page_name = socket, link, page
        self.status = ""  # the words on the page's progress bar
        self.is_refused = False  # whether the page has shown an error
        self._ids: dict[str, str] = {}  # of the widgets, by key
        self._page = ""
        self.screen: dict[str, Any] = {}  # what the last run of the whole page sent

    @classmethod
    async def open(
        cls, url: str, link: str, page: str = "", *, awaited: str = "screen"
    ) -> "Visitor":
        address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        # The server's port opens before it has loaded its modules, and a browser waits for that.
        patient: dict[str, Any] = {"open_timeout": 120, "ping_interval": None, "max_size": None}
        socket = await connect(address, subprotocols=["streamlit"], proxy=None, **patient)  # type: ignore[list-item]
        visitor = cls(socket, url, link, page)
        _, visitor.screen = await visitor._run(BackMsg(), awaited)
        return visitor

    async def compute(self) -> None:
        """Press the button that a large network waits behind, if any, and wait for the page."""
        message = BackMsg()
        if button := self._ids.get("Compute"):
            message.rerun_script.widget_states.widgets.add(id=button, trigger_value=True)
        await self._run(message, "")

    async def read_on(self) -> None:
        """Ask for what the screen fills in by itself: the late part, and any curve."""
        wanted = [("late", self.screen["values"])]
        if "predicted" in self.screen["contexts"]:
            along = self.screen["along"]
            wanted += self._along(along, "predicted", 51) + self._along(along, "late", 11)
        await self.fetch("screen", wanted)

    async def look_ahead(self, slider: str) -> None:
        """Ask for all that a pointer resting on the slider does."""
        await self.fetch("ahead", self._along(slider, "late", 11) + self._along(slider, "frame"))

    async def drag(self, slider: str, value: float) -> tuple[float, dict[str, Any]]:
        """It always asks, as a browser does only for a frame that it lacks."""
        start = time.perf_counter()
        (frame,) = await self.fetch("drag", [("frame", self.screen["values"] | {slider: value})])
        return time.perf_counter() - start, frame

    async def let_go(self, slider: str, value: float) -> tuple[float, dict[str, Any]]:
        message = BackMsg()
        moved = message.rerun_script.widget_states.widgets.add(id=self._ids[slider])
        moved.double_array_value.data.append(value)
        seconds, self.screen = await self._run(message, "screen")
        return seconds, json.loads(self.screen["frame"])

    async def close(self) -> None:
        await self._socket.close()

    async def fetch(self, urgency: str, wanted: list[Any]) -> list[dict[str, Any]]:
        """Each wanted (part, values), asked for as web/fetched_frames.js does."""

        def ask() -> list[dict[str, Any]]:
            parts: list[dict[str, Any]] = []
            connection = HTTPConnection(self._host)
            while listed := wanted[len(parts) :][:_MOST_LISTED]:
                asked = {"urgency": urgency, "contexts": self.screen["contexts"], "wanted": listed}
                headers = {"token": self.screen["token"], "Accept-Encoding": "identity"}
                connection.request("POST", "/frames", json.dumps(asked).encode(), headers)
                parts += json.load(connection.getresponse())
            connection.close()
            return parts

        with ThreadPoolExecutor(1) as thread:  # The shared pool would hold a class back.
            return await asyncio.wrap_future(thread.submit(ask))

    def _along(self, slider: str, part: str, count: int = 0) -> list[Any]:
        """The part at this many even stops of the slider, or at all. The nearest come first."""
        values, ends = self.screen["values"], self.screen["sliders"][slider]
        count = count or round((ends["high"] - ends["low"]) / ends["step"]) + 1
        stops = np.linspace(ends["low"], ends["high"], count).round(10).tolist()
        stops.sort(key=lambda stop: abs(stop - values[slider]))
        return [(part, values | {slider: stop}) for stop in stops]

    async def _run(self, message: BackMsg, awaited: str) -> tuple[float, dict[str, Any]]:
        """Wait for the run to end. Returns when the `awaited` component came, and its data.

        If `awaited` is empty, any page will do.
        """
        message.rerun_script.query_string = self._link
        message.rerun_script.page_script_hash = self._page
        message.rerun_script.page_name = self._page_name
        start = time.perf_counter()
        found: tuple[float, dict[str, Any]] | None = None if awaited else (0, {})
        await self._socket.send(message.SerializeToString())
        while True:
            received = ForwardMsg.FromString(await self._socket.recv(decode=False))
            element = received.delta.new_element
            if received.HasField("page_info_changed"):
                self._link = received.page_info_changed.query_string
            elif received.HasField("navigation"):
                self._page = received.navigation.page_script_hash
            elif (kind := element.WhichOneof("type")) in ("slider", "bidi_component"):
                widget = getattr(element, kind)
                self._ids[key := widget.id.split("-", 2)[2].partition("--")[0]] = widget.id
                if key == awaited:
                    found = time.perf_counter() - start, json.loads(widget.json)
            elif kind == "button":
                self._ids[element.button.label] = element.button.id
                if element.button.label == awaited:
                    found = time.perf_counter() - start, {}
            elif kind == "progress":
                self.status = element.progress.text
            elif kind == "alert":
                self.is_refused |= element.alert.format == element.alert.ERROR
            elif kind == "exception":
                raise RuntimeError(f"The page failed: {element.exception.message}")
            elif received.HasField("script_finished"):
                if found is None:
                    raise RuntimeError(f"The run ended without sending the {awaited}.")
                return found
