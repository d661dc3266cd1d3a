"""The live screen: a component of our own (web/), and the fragment that answers its questions.

While a slider moves, only the fragment runs. When it is let go the whole page runs, which writes
the address. web/questions.js is the other half of this file.
"""

import re
import time
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from pages.shell.frame import link_to
from pages.shell.notices import scoring_note, warn_if_nothing_to_find
from pages.shell.sidebar import budget_note
from pages.state import controls, results
from pages.state.current_scenario import Received, current_choice, last_moved, sliders_of
from pages.state.session import stop_if_outdated
from pages.views.overview import update
from pages.views.overview.curve import curve_along
from privnet_core.support import LimitError, PrivNetError, is_live
from privnet_tools import Scenario

_MODULES = ("drawing", "charts", "headline", "layers", "people", "sliders", "questions", "screen")


def _read(name: str) -> str:
    return (Path(__file__).parent / "web" / name).read_text(encoding="utf-8")


_screen = st.components.v2.component(
    "overview_screen",
    html=_read("screen.html"),
    css=_read("screen.css"),
    # Streamlit takes one script, so the modules are joined and their imports dropped.
    js=re.sub(r"(?m)^import .*\n", "", "".join(_read(f"{name}.js") for name in _MODULES)),
    isolate_styles=False,
)
_courier = st.components.v2.component("overview_courier", js=_read("courier.js"))


class _Overtaken(Exception):
    """The screen has asked a newer question."""


def can_follow(scenario: Scenario) -> bool:
    """Whether the screen can follow a drag. If not, the sliders must rerun the page themselves."""
    try:
        return update.is_quick(scenario) and bool(update.update(scenario, _layer()))
    except PrivNetError:
        return False


def screen(scenario: Scenario, *, is_followed: bool) -> None:
    state, truth = st.session_state, results.truth(scenario)
    values = {name: controls.NUMBERS[name].value for name in sliders_of(scenario)}
    state["overview_shown"], state["overview_run"] = hash(scenario), time.time()
    with st.container():  # always there, so that a warning never moves and remounts the screen
        warn_if_nothing_to_find(truth)
    _screen(
        key="screen",
        data={
            "run": state["overview_run"],
            "released": state.get("overview_released", 0),
            "context": _context(scenario, values),
            "values": values,
            "sliders": {name: curve_along(scenario, name, values[name]) for name in values},
            "along": last_moved(scenario),
            "is_followed": is_followed,
            "has_extras": is_live(*scenario.apart().size),
            "update": {"want": "update", "values": values} | _update(scenario, _layer()),
        },
        on_released_change=_take_released,
        on_open_up_change=lambda: _apply(controls.FAIRLY_OPEN),
    )
    with st.container(horizontal=True, vertical_alignment="center", key="overview_footer"):
        st.caption(scoring_note(truth))
        link_to("lesson", "New here? Take the lesson")


def take_questions() -> None:
    """Call it last. A question carries every widget's value, so the sidebar must be up to date."""
    with st.container(key="backstage"):
        _answer_questions()


@st.fragment
def _answer_questions() -> None:
    if st.session_state["overview_run"] is None:
        st.rerun()  # Streamlit sent a release together with a question, as the fragment's
    question = st.session_state.pop("overview_question", None)
    try:
        answer = question and _answer(question)
    except _Overtaken:
        answer = None
    data = {"answer": answer, "run": st.session_state["overview_run"]}
    _courier(key="courier", data=data, on_ask_change=_take_question)


def _answer(question: Mapping[str, Any]) -> dict[str, Any] | None:
    state, want = st.session_state, question["want"]
    scenario = current_choice(question["values"])
    if isinstance(scenario, Received):
        return None
    echo = {name: question[name] for name in ("id", "want", "values")}
    echo |= {"context": _context(scenario, question["values"]), "asked_layer": question["layer"]}
    report = stop_if_outdated if want == "update" else _give_way
    usual = results.progress_display.set(lambda: nullcontext(report))
    try:
        if want == "update":
            state["overview_layer"] = question["layer"]
            if not update.is_quick(scenario) and hash(scenario) != state["overview_shown"]:
                raise LimitError("This network is too large to follow. Let go to compute it.")
            return echo | _update(scenario, question["layer"])
        if not is_live(*scenario.apart().size):
            raise LimitError("This network is too large for a live curve.")
        return echo | (update.elbow if want == "elbow" else update.curve_point)(scenario)
    except PrivNetError as error:
        return echo | {"problem": str(error)}
    finally:
        results.progress_display.reset(usual)


def _update(scenario: Scenario, layer: int | None) -> dict[str, Any]:
    return update.update(scenario, layer) | {"budget_note": budget_note(scenario)}


def _give_way(*_: object) -> None:
    """Streamlit lets a fragment finish before it runs it again, and has no public way to ask."""
    stop_if_outdated()
    requests = getattr(get_script_run_ctx(), "script_requests", None)
    if getattr(getattr(requests, "_state", None), "name", None) == "RERUN":
        raise _Overtaken


def _context(scenario: Scenario, sliders: Mapping[str, float]) -> str:
    """All that an answer depends on besides the sliders."""
    others = [str(value) for name, value in controls.values().items() if name not in sliders]
    return str(hash((scenario.network, *others)))


def _layer() -> int | None:
    return st.session_state.get("overview_layer")


def _take_question() -> None:
    st.session_state["overview_question"] = st.session_state["courier"]["ask"]


def _take_released() -> None:
    state = st.session_state
    if released := state["screen"].get("released"):
        _apply(released["values"])
        controls.LAST_MOVED.set(released["along"])
        state["overview_released"] = released["id"]


def _apply(values: Mapping[str, Any]) -> None:
    controls.apply(**values)
    st.session_state["overview_run"] = None  # the page is out of date
