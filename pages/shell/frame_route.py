"""The route by which a live screen fetches frames between runs of its page.

web/fetched_frames.js is the other half of this file. A request lists the parts that the browser
lacks, most wanted first, and says how urgent they are. It is answered with as many as can be had in
a moment, so nothing is computed that nobody is asking for. No request reruns the page.
"""

import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from anyio import CapacityLimiter, to_thread
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from pages.state.choices import NONSENSE
from pages.state.offers import Offers
from pages.state.remedies import for_page
from pages.state.scheduler import Rank, working
from privnet_core.support import LimitError, PrivNetError
from privnet_tools import Case, Steps
from privnet_tools.screens import Options, Screen, as_json
from privnet_tools.support import is_live

Values = Mapping[str, float | None]

_QUICK_ENTRIES = 8_000_000  # 1,000 people in 8 layers: about half a second a frame
_QUICK_NODES = 1_200
_TOO_LARGE = "This network is too large to follow. Let go to compute it."
_ANSWER_SECONDS = 0.02  # An answer leaves once this has passed, with the parts done by then.
_RANKS = {"drag": Rank.QUICK, "screen": Rank.FILLING_IN, "ahead": Rank.AHEAD}
_AHEAD = CapacityLimiter(1)  # All visitors' frames ahead are computed by one thread at a time.


@dataclass(frozen=True)
class Shown:
    """What one run of a page put on its screen. It needs no session, so any thread can use it."""

    screen: Screen
    options: Options
    sliders: Collection[str]
    scenario_at: Callable[[Values], Case]
    steps: Steps
    contexts: dict[str, str]  # By part, this stands for all that it depends on but the sliders.

    def answer(self, wanted: Sequence[tuple[str, Values]], rank: Rank) -> str:
        """A JSON list of the first few wanted parts."""
        texts, deadline = [], time.monotonic() + _ANSWER_SECONDS
        with working(rank):
            for part, values in wanted:
                texts.append(self._text(part, values))
                if time.monotonic() > deadline:
                    break
        return f"[{','.join(texts)}]"

    def _text(self, part: str, values: Values) -> str:
        try:
            chosen = self.scenario_at(values)
            may_compute = {"frame": is_quick(chosen), "late": is_live(*chosen.apart().size)}
            if not may_compute.get(part, True):
                raise LimitError(_TOO_LARGE)
            return self.screen.text(part, self.steps, chosen, self.options)
        except PrivNetError as error:
            return as_json({"problem": for_page(error)})


def is_quick(chosen: Case) -> bool:
    """Whether frames come fast enough to be worth asking for during a drag."""
    n_nodes, n_layers = chosen.apart().size
    return n_nodes <= _QUICK_NODES and n_nodes * n_nodes * n_layers <= _QUICK_ENTRIES


async def _send(request: Request) -> Response:
    shown = Offers.find(request.headers.get("token", ""))
    if not isinstance(shown, Shown):
        return Response(status_code=404)
    try:
        asked: dict[str, Any] = await request.json()
        rank = _RANKS[asked["urgency"]]
        wanted = [
            (part, {name: values.get(name) for name in shown.sliders})
            for part, values in asked["wanted"]
            if part in shown.contexts
        ]
    except NONSENSE:
        return Response(status_code=400)
    if asked.get("contexts") != shown.contexts:  # The page has run again meanwhile.
        return Response(status_code=204)
    limiter = _AHEAD if rank is Rank.AHEAD else None
    answer = await to_thread.run_sync(shown.answer, wanted, rank, limiter=limiter)
    return Response(answer, media_type="application/json")


ROUTE = Route("/frames", _send, methods=["POST"])
