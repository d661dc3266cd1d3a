"""A screen that follows the sliders, with its sidebar. A page supplies a `Screen`.

While a slider moves, the browser fetches frames from frame_route.py. When it is let go the page
runs, which writes the address. web/dashboard.js is the other half of this file.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import streamlit as st

from pages.shell.frame_route import Shown, Values, is_quick
from pages.shell.page import await_go_ahead
from pages.shell.sidebar import sidebar, slider_label
from pages.shell.widgets import note_positions
from pages.state import controls, results
from pages.state.choices import CONTROLS, allowed
from pages.state.current_scenario import current_choice, scenario_from, sliders_of
from pages.state.what_ifs import OWN
from pages.state.workspace import workspace
from privnet_core.support import PrivNetError
from privnet_tools import SETTINGS, Case, setting_of
from privnet_tools.screens import Options, Screen, ranged_slider
from privnet_tools.support import is_live

_WEB = Path(__file__).parent / "web"
_AHEAD_ENTRIES = 260_000_000  # over all the frames computed ahead: 200 at the default size
_MOST_AHEAD = 210


def live_screen(
    screen: Screen,
    options: Options,
    *,
    notes: Mapping[str, Any],
    above: Callable[[], object],
) -> None:
    """Draw the sidebar and the screen.

    Args:
        options: the frame function's other arguments. A "person" gets a slider of their own.
        notes: plain data for the panels, which find it among the options.
        above: draws any warnings over the screen.
    """
    chosen = current_choice()
    n_nodes, n_layers = size = chosen.apart().size
    frame = partial(screen.text, "frame", results.STEPS, chosen, options)
    try:
        is_followed = is_quick(chosen) and bool(frame())
    except PrivNetError:
        is_followed = False  # It is raised again below, once the sidebar is there to mend it.
    # A browser that cannot find the sidebar's sliders needs them to rerun the page themselves.
    sidebar(is_followed=is_followed and not _told("is_blind"))
    await_go_ahead(size, chosen)

    sliders, values = _sliders(chosen, options.get("person"))
    scenario_at = partial(_case_at, chosen, controls.values())
    lowest = {name: sliders[name]["low"] for name in sliders if values[name] is not None}
    others = [str(value) for name, value in controls.values().items() if name not in sliders]
    context = hash((screen.name, scenario_at(lowest), *sliders, *others))
    contexts = dict.fromkeys(screen.parts, str(context))
    contexts["frame"] = str(hash((context, *options.items())))
    steps = results.steps_for_a_thread(lambda *_: None)
    shown = Shown(screen, options, sliders, scenario_at, steps, contexts)

    plain = {name: one for name, one in options.items() if not isinstance(one, Case)}
    along = controls.LAST_MOVED.value
    with st.container():  # always there, so that a warning never moves and remounts the screen
        above()
    _component(screen)(
        key="screen",
        data={
            "run": time.time(),
            "token": workspace().offers.put("screen", shown),
            "contexts": contexts,
            "taken": (_told("chosen") or {}).get("id", 0),
            "sliders": sliders,
            "values": values,
            "along": along if values.get(along or "") is not None else next(iter(sliders), None),
            "options": {**plain, **notes},
            "is_followed": is_followed,
            "is_live": is_live(*size),
            "most_ahead": min(_AHEAD_ENTRIES // (n_nodes**2 * n_layers), _MOST_AHEAD),
            "frame": frame(),
        },
        on_chosen_change=_take_chosen,
        on_is_blind_change=lambda: None,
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


def _sliders(chosen: Case, person: Any) -> tuple[dict[str, Any], dict[str, float | None]]:
    """Each slider, and its value. A person who has no preference of their own yet has None."""
    if not chosen.has_original:
        return {}, {}
    sliders, values = {}, {}
    for name in sliders_of(chosen):
        setting = replace(setting_of(name), label=slider_label(chosen, name))
        values[name] = CONTROLS[name].value
        sliders[name] = ranged_slider(name, setting, values[name])
    if person is not None:
        setting = replace(SETTINGS["level"], label="Their own preference")
        sliders[OWN + person] = ranged_slider(OWN, setting, 0)
        values[OWN + person] = dict(chosen.own_levels).get(person)
    return sliders, values


def _case_at(chosen: Case, at_rest: Mapping[str, Any], moving: Values) -> Case:
    """What the controls would describe if the sliders were let go at these values."""
    if not chosen.has_original:
        return chosen
    values = dict(at_rest)
    for name, value in moving.items():
        if not name.startswith(OWN):
            values[name] = allowed(name, value)
        elif value is not None:
            levels = dict(values["own_levels"]) | {name.removeprefix(OWN): value}
            values["own_levels"] = allowed("own_levels", levels.items())
    return scenario_from(values, chosen.network)


def _told(name: str) -> Any:
    return st.session_state.get("screen", {}).get(name)


def _take_chosen() -> None:
    if chosen := _told("chosen"):
        note_positions(chosen.get("sidebar", {}))
        controls.apply(**chosen["values"])
        controls.LAST_MOVED.set(chosen["along"])
