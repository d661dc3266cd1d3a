"""A screen that follows the sliders, with its sidebar. A page supplies a `Screen`.

While a slider moves, only the fragment of questions.py runs. When it is let go the whole page
runs, which writes the address. web/dashboard.js is the other half of this file.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from pages.shell.frame import await_go_ahead
from pages.shell.questions import Shown, ahead, is_quick, size_of, take_questions
from pages.shell.sidebar import sidebar, slider_label
from pages.shell.widgets import note_positions
from pages.state import controls, precedence, results
from pages.state.choices import CONTROLS
from pages.state.current_scenario import current_choice, sliders_of
from privnet_core.support import PrivNetError, is_live
from privnet_tools import Case, Setting
from privnet_tools.screens import Options, Screen, ranged_slider, with_note

_WEB = Path(__file__).parent / "web"
_AHEAD_ENTRIES = 260_000_000  # over all the frames computed ahead: 200 at the default size
_MOST_AHEAD = 210


@contextmanager
def live_screen(
    screen: Screen,
    options: Options | None = None,
    *,
    notes: Mapping[str, Any] | None = None,
    above: Callable[[], object] = lambda: None,
    own_sliders: Mapping[str, tuple[Setting, float]] | None = None,
    scenario_at: Callable[[Mapping[str, float]], Case] = current_choice,
) -> Iterator[None]:
    """Draw the sidebar and the screen. The block draws what stands under the screen.

    Args:
        options: the frame function's other arguments. Panels read the plain ones too.
        notes: plain data for the panels alone, beside the options.
        above: draws any warnings over the screen.
        own_sliders: the range and value of each that a panel draws with `stage.drawSlider`.
        scenario_at: the scenario while sliders stand at these values.
    """
    chosen, options = scenario_at({}), options or {}
    sliders = _sliders(chosen, own_sliders or {})
    context = _context(screen, options, sliders, scenario_at)
    shown = Shown(screen, options, chosen, scenario_at, context, run=time.time())
    ahead().stop(afresh=True)
    if _can_follow(shown):
        _draw(shown, sliders, notes or {}, above, is_followed=True)
        # When a class moves together, everyone's figures come before anyone's sidebar.
        precedence.step_back()
        # A browser that cannot find the sidebar's sliders needs them to rerun the page themselves.
        sidebar(is_followed=not _told("is_blind"))
    else:
        sidebar()
        await_go_ahead(size_of(chosen), chosen)
        _draw(shown, sliders, notes or {}, above, is_followed=False)
    yield
    take_questions(shown)


def _can_follow(shown: Shown) -> bool:
    try:
        return is_quick(shown.chosen) and bool(shown.frame(shown.chosen))
    except PrivNetError:
        return False


def _draw(
    shown: Shown,
    sliders: Mapping[str, Any],
    notes: Mapping[str, Any],
    above: Callable[[], object],
    *,
    is_followed: bool,
) -> None:
    chosen, (n_nodes, n_layers) = shown.chosen, size_of(shown.chosen)
    texts = {"frame": shown.frame(chosen), "late": results.kept(*shown.name_of("late", chosen))}
    plain = {k: v for k, v in shown.options.items() if isinstance(v, int | float | str | None)}
    along = controls.LAST_MOVED.value
    with st.container():  # always there, so that a warning never moves and remounts the screen
        above()
    _component(shown.screen)(
        key="screen",
        data={
            "run": shown.run,
            "context": shown.context,
            "scenario": str(hash(chosen)),
            "taken": (_told("chosen") or {}).get("id", 0),
            "values": {name: slider["value"] for name, slider in sliders.items()},
            "sliders": sliders,
            "along": along if along in sliders else next(iter(sliders), None),
            "options": {**plain, **notes},
            "is_followed": is_followed,
            "has_extras": is_live(n_nodes, n_layers),
            "has_late": shown.screen.late is not None,
            "has_curve": shown.screen.has_curve,
            "most_ahead": is_followed * min(_AHEAD_ENTRIES // (n_nodes**2 * n_layers), _MOST_AHEAD),
            "texts": texts,
        },
        on_chosen_change=_take_chosen,
        on_is_blind_change=_outdate_page,
    )


@cache
def _component(screen: Screen) -> Callable[..., object]:
    return st.components.v2.component(
        f"{screen.name}_screen",
        html=screen.html(),
        css=screen.css(_WEB / "dashboard.css"),
        js=f"export default {screen.script(_WEB / 'dashboard.js')};\n",
        isolate_styles=False,
    )


def _sliders(chosen: Case, own: Mapping[str, tuple[Setting, float]]) -> dict[str, Any]:
    if not chosen.has_original:
        return {}
    in_sidebar = {
        name: (
            replace(controls.range_of(name), label=slider_label(chosen, name)),
            CONTROLS[name].value,
        )
        for name in sliders_of(chosen)
    }
    return {
        name: with_note(ranged_slider(name, setting, value), chosen, name) | {"value": value}
        for name, (setting, value) in {**in_sidebar, **own}.items()
    }


def _context(
    screen: Screen,
    options: Options,
    sliders: Mapping[str, Any],
    scenario_at: Callable[[Mapping[str, float]], Case],
) -> str:
    """All that a frame depends on besides the sliders."""
    at_rest = scenario_at({name: slider["low"] for name, slider in sliders.items()})
    others = [str(value) for name, value in controls.values().items() if name not in sliders]
    return str(hash((screen.name, at_rest, *options.items(), *others)))


def _told(name: str) -> Any:
    return st.session_state.get("screen", {}).get(name)


def _take_chosen() -> None:
    if chosen := _told("chosen"):
        note_positions(chosen.get("sidebar", {}))
        controls.apply(**chosen["values"])
        controls.LAST_MOVED.set(chosen["along"])
        _outdate_page()


def _outdate_page() -> None:
    st.session_state["is_page_outdated"] = True
