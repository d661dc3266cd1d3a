"""The fragment that answers a live screen between runs of its page. web/questions.js asks.

A question is for the one frame that a drag waits for, or lists frames that the browser lacks. Those
come from what is kept, and the rest are left to state/ahead.py, so no answer holds up the next.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.state import controls, precedence, results
from pages.state.ahead import Ahead, Task
from pages.state.remedies import for_page
from privnet_core.support import LimitError, PrivNetError, is_live
from privnet_tools import Case
from privnet_tools.screens import Options, Screen, as_json

_QUICK_ENTRIES = 8_000_000  # 1,000 people in 8 layers: about half a second a frame
_QUICK_NODES = 1_200
_TOO_LARGE = "This network is too large to follow. Let go to compute it."
_ANSWER_CHARACTERS = 500_000  # so that a drag never waits long behind a list of frames

_courier = st.components.v2.component(
    "screen_courier", js=(Path(__file__).parent / "web" / "courier.js").read_text(encoding="utf-8")
)


@dataclass(frozen=True)
class Shown:
    """What one run of a page put on its screen."""

    screen: Screen
    options: Options
    chosen: Case
    scenario_at: Callable[[Mapping[str, float]], Case]
    context: str
    run: float

    def frame(self, chosen: Case) -> str:
        return self.screen.text("frame", results.STEPS, chosen, self.options)

    def name_of(self, part: str, chosen: Case) -> tuple[str, Hashable]:
        return self.screen.name_of(part, chosen, self.options)


def size_of(chosen: Case) -> tuple[int, int]:
    """The people and layers that the work grows with: those before any merging."""
    return chosen.apart().size


def is_quick(chosen: Case) -> bool:
    """Whether frames come fast enough to be worth asking for during a drag."""
    n_nodes, n_layers = size_of(chosen)
    return n_nodes <= _QUICK_NODES and n_nodes * n_nodes * n_layers <= _QUICK_ENTRIES


def ahead() -> Ahead:
    """This session's frames in the making."""
    return st.session_state.get("ahead") or st.session_state.setdefault("ahead", Ahead())


def take_questions(shown: Shown) -> None:
    """Call it last. A question carries every widget's value, so the sidebar must be up to date."""
    st.session_state["is_page_outdated"] = False
    with st.container(key="backstage"):
        _answer_questions(shown, controls.values())


@st.fragment
def _answer_questions(shown: Shown, values: Mapping[str, Any]) -> None:
    if st.session_state.get("is_page_outdated", True) or controls.values() != values:
        st.rerun()  # Streamlit sent a change together with a question, as the fragment's
    answer = None
    if question := st.session_state.pop("question", None):
        answer = (_one_frame if "values" in question else _lacking_frames)(shown, question)
        answer |= {"id": question["id"], "context": shown.context}
    _courier(key="courier", data={"answer": answer, "run": shown.run}, on_ask_change=_take_question)


def _one_frame(shown: Shown, question: Mapping[str, Any]) -> dict[str, Any]:
    ahead().stop()
    try:
        with precedence.working():
            chosen = shown.scenario_at(question["values"])
            if not is_quick(chosen) and chosen != shown.chosen:
                raise LimitError(_TOO_LARGE)
            texts = {"frame": shown.frame(chosen)}
            texts["late"] = results.kept(*shown.name_of("late", chosen))
    except PrivNetError as error:
        texts = {"frame": _problem(error)}
    return {"frames": [(question["values"], texts)]}


def _lacking_frames(shown: Shown, question: Mapping[str, Any]) -> dict[str, Any]:
    maker, frames, tasks, room = ahead(), [], [], _ANSWER_CHARACTERS
    for values, part, is_on_screen in question["lacking"]:
        try:
            chosen = shown.scenario_at(values)
            name = shown.name_of(part, chosen)
            if not (is_live(*size_of(chosen)) if is_on_screen else is_quick(chosen)):
                raise LimitError(_TOO_LARGE)
            if name in maker.failures:
                raise maker.failures.pop(name)
            text = results.kept(*name)
        except PrivNetError as error:
            text = _problem(error)
        if text is None:
            work = partial(shown.screen.text, part, chosen=chosen, options=shown.options)
            tasks.append(Task(name, work, is_on_screen))
        elif room > 0:
            frames.append((values, {part: text}))
            room -= len(text)
    pause = maker.want(tasks)
    return {"frames": frames, "pause": pause if tasks else 0, "is_spent": maker.is_spent}


def _problem(error: PrivNetError) -> str:
    return as_json({"problem": for_page(error)})


def _take_question() -> None:
    st.session_state["question"] = st.session_state.get("courier", {}).get("ask")
