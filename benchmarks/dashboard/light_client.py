"""A visitor without a browser: it speaks to a live screen over Streamlit's websocket."""

import asyncio
import json
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_MOST_LISTED = 24


class Visitor:
    """Each move returns the seconds until its figures arrived, and the figures."""

    def __init__(self, socket: ClientConnection, link: str, page: str) -> None:
        self._socket, self._link, self._page_name = socket, link, page
        self.status = ""  # the words on the page's progress bar
        self._ids: dict[str, str] = {}  # of the widgets, by key
        self._page = self._fragment = ""
        self.screen: dict[str, Any] = {}  # what the last run of the whole page sent

    @classmethod
    async def open(
        cls, url: str, link: str, page: str = "", *, awaited: str = "screen"
    ) -> "Visitor":
        address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        socket = await connect(address, subprotocols=["streamlit"], max_size=None, proxy=None)  # type: ignore[list-item]
        visitor = cls(socket, link, page)
        _, visitor.screen = await visitor._run(BackMsg(), awaited)
        return visitor

    async def compute(self) -> None:
        """Press the button that a large network waits behind, and wait for its screen."""
        message = BackMsg()
        message.rerun_script.widget_states.widgets.add(id=self._ids["Compute"], trigger_value=True)
        _, self.screen = await self._run(message, "screen")

    async def read_on(self) -> None:
        """Ask for what the screen fills in by itself: the late part and the curve's marks."""
        values, along = self.screen["values"], self.screen["along"]
        marks = self.screen["sliders"][along]["grid"] * self.screen["has_curve"]
        frames = [(values | {along: mark}, "frame", True) for mark in marks]
        await self._gather([(values, "late", True), *frames])

    async def look_ahead(self, slider: str, parts: tuple[str, ...] = ("frame", "late")) -> None:
        """Ask for the slider's frames, nearest first, as a pointer resting on it does."""
        values, ends = self.screen["values"], self.screen["sliders"][slider]
        n_steps = round((ends["high"] - ends["low"]) / ends["step"])
        stops = [round(ends["low"] + i * ends["step"], 10) for i in range(n_steps + 1)]
        stops = sorted(stops, key=lambda stop: abs(stop - values[slider]))
        stops = stops[: self.screen["most_ahead"]]
        await self._gather([(values | {slider: at}, part, False) for part in parts for at in stops])

    async def drag(self, slider: str, value: float) -> tuple[float, dict[str, Any]]:
        """It always asks, as a browser does only for a frame that it lacks."""
        seconds, answer = await self.ask(values=self.screen["values"] | {slider: value})
        return seconds, json.loads(answer["frames"][0][1]["frame"])

    async def let_go(self, slider: str, value: float) -> tuple[float, dict[str, Any]]:
        message = BackMsg()
        moved = message.rerun_script.widget_states.widgets.add(id=self._ids[slider])
        moved.double_array_value.data.append(value)
        seconds, self.screen = await self._run(message, "screen")
        return seconds, json.loads(self.screen["texts"]["frame"])

    async def close(self) -> None:
        await self._socket.close()

    async def _gather(self, lacking: list[tuple[dict[str, float], str, bool]]) -> None:
        while lacking:
            _, answer = await self.ask(lacking=lacking[:_MOST_LISTED])
            sent = [(values, part) for values, texts in answer["frames"] for part in texts]
            lacking = [one for one in lacking if one[:2] not in sent]
            if answer["is_spent"]:
                lacking = [one for one in lacking if one[2]]
            await asyncio.sleep(answer["pause"])

    async def ask(self, **question: Any) -> tuple[float, dict[str, Any]]:
        """One of the questions of web/questions.js, and the seconds that its answer took."""
        question["id"] = time.time_ns() // 1000
        message = BackMsg()
        message.rerun_script.fragment_id = self._fragment
        message.rerun_script.widget_states.widgets.add(
            id=f"$$STREAMLIT_INTERNAL_KEY_{self._ids['courier']}__events",
            json_trigger_value=json.dumps([{"event": "ask", "value": question}]),
        )
        seconds, data = await self._run(message, "courier")
        return seconds, data["answer"]

    async def _run(self, message: BackMsg, awaited: str) -> tuple[float, dict[str, Any]]:
        """Wait for the run to end. Returns when the `awaited` component came, and its data."""
        message.rerun_script.query_string = self._link
        message.rerun_script.page_script_hash = self._page
        message.rerun_script.page_name = self._page_name
        start, found = time.perf_counter(), None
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
                if key == "courier":
                    self._fragment = received.delta.fragment_id
                if key == awaited:
                    found = time.perf_counter() - start, json.loads(widget.json)
            elif kind == "button":
                self._ids[element.button.label] = element.button.id
                if element.button.label == awaited:
                    found = time.perf_counter() - start, {}
            elif kind == "progress":
                self.status = element.progress.text
            elif kind == "exception":
                raise RuntimeError(f"The page failed: {element.exception.message}")
            elif received.HasField("script_finished"):
                if found is None:
                    raise RuntimeError(f"The run ended without sending the {awaited}.")
                return found
