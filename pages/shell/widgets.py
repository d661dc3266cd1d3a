"""Streamlit's widgets as views of a control. They hold no choice of their own."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, Literal, TypeVar

import streamlit as st

from pages.state import address
from pages.state.choices import CONTROLS, NONSENSE, Control, Number, Numbers, Option, home

T = TypeVar("T")

_BY_INDEX = ("selectbox", "radio")
_BY_DEFAULT = ("segmented_control", "pills")


def widget(
    draw: Callable[..., Any],
    control: Control[T],
    label: str,
    *,
    options: Iterable[Any] | None = None,
    unchosen: Any = ...,
    on_change: Callable[[], object] | Literal["ignore"] | None = None,
    **appearance: Any,
) -> T:
    """Draw a control, as in `widget(st.radio, ORDER, "Order by")`. Returns the value shown.

    Args:
        draw: a Streamlit input. It gets the control's range or options, and `appearance`.
        options: those on offer just now. A choice that is no longer among them is dropped.
        unchosen: what to show while a control whose default is None has not been set. By default,
            the first option. None leaves the widget empty.
        on_change: runs once the control has its new value. With "ignore", a change starts no run
            and is taken with the next one.
    """
    name, value, kind = control.name, control.value, draw.__name__
    if isinstance(control, Option):
        options = control.labels if options is None else options
        appearance.setdefault("format_func", lambda option: control.labels.get(option, option))
    if options is None:
        value = unchosen if value is None and unchosen is not ... else value
        if isinstance(control, Number | Numbers):
            high = None if control.high == float("inf") else control.high
            appearance = {"min_value": control.low, "max_value": high} | appearance
            appearance.setdefault("step", control.step)
    else:
        offered = appearance["options"] = list(options)
        if value not in offered:
            home().values.pop(name, None)
            fallback = offered[0] if unchosen is ... else unchosen
            value = control.default if control.default in offered else fallback

    # The browser falls back on this whenever it builds the widget anew.
    if kind in _BY_INDEX:
        appearance["index"] = None if value is None else offered.index(value)
    else:
        appearance["default" if kind in _BY_DEFAULT else "value"] = value
    # Sent only when it is news to the widget, or it would jog a slider that is being dragged.
    state, drawn = st.session_state, home().drawn
    if name not in drawn or state.get(name, ...) != value:
        state[name] = value
    drawn.add(name)
    if on_change == "ignore":
        home().silent[name] = value

    def take() -> None:
        with suppress(*NONSENSE):  # a late click on an option that has gone arrives as its label
            control.set(control.cleaned(state[name]))
        if callable(on_change):
            on_change()

    draw(label, key=name, on_change="ignore" if on_change == "ignore" else take, **appearance)
    address.write()
    return value


def take_silent_changes() -> None:
    """Start a run by taking the new values of the widgets that have no callback."""
    silent = home().silent
    while silent:
        name, shown = silent.popitem()
        control, sent = CONTROLS[name], st.session_state.get(name, shown)
        if sent != shown and control.value == shown:  # or a later choice has been made
            control.set(sent)


def choose_view(view: Option[str], options: Iterable[str] | None = None) -> str:
    """Draw a row of buttons for a page's views, or for `options` alone. Returns the open one."""
    looks: dict[str, Any] = {"required": True, "wrap": True, "label_visibility": "collapsed"}
    return widget(st.segmented_control, view, "View", options=options, **looks)
