"""Streamlit's widgets as views of a value that is kept elsewhere. They hold no choice of their own.

Every request carries every widget's value. If the server changed one, a request already on its way
would bring back the old value, and pass for the visitor's doing. So a widget that must show
something else is replaced by a new one, and any change in a widget is the visitor's.
"""

import math
import re
import secrets
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeVar

import streamlit as st

from pages.state import address
from pages.state.choices import CONTROLS, NONSENSE, Control, Drawn, Number, Option, own_choices

T = TypeVar("T")

_BY_INDEX = ("selectbox", "radio")
_BY_DEFAULT = ("segmented_control", "pills", "multiselect")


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
    name, value = control.name, control.value
    if isinstance(control, Option):
        options = control.labels if options is None else options
        appearance.setdefault("format_func", lambda option: control.labels.get(option, option))
    if options is None:
        value = unchosen if value is None and unchosen is not ... else value
        if isinstance(control, Number):
            high = None if control.high == float("inf") else control.high
            appearance = {"min_value": control.low, "max_value": high} | appearance
            appearance.setdefault("step", control.step)
    else:
        offered = appearance["options"] = list(options)
        if value not in offered:
            own_choices().values.pop(name, None)
            fallback = offered[0] if unchosen is ... else unchosen
            value = control.default if control.default in offered else fallback

    def take(sent: Any) -> None:
        try:
            control.set(control.cleaned(sent))
        except NONSENSE:  # A box was emptied, for example.
            return
        if callable(on_change):
            on_change()

    if on_change == "ignore":
        appearance["on_change"] = on_change
    value_widget(draw, label, take, name=name, value=value, **appearance)
    address.write()
    return value


def value_widget(
    draw: Callable[..., Any],
    label: str,
    take: Callable[[Any], object],
    *,
    name: str,
    value: Any,
    **appearance: Any,
) -> None:
    """Show a value that need not be a control's. `take` gets each change that the visitor makes.

    Args:
        name: tells this widget from the page's others. It is the first one's key, and each
            replacement adds "--" and a token.
    """
    labels = list(map(appearance.get("format_func", str), appearance.get("options", ())))
    drawn, is_first = own_choices().drawn.get(name), name not in own_choices().keys
    if drawn is None or drawn.labels != labels or not _is_same(drawn.value, value):
        drawn = Drawn(_new_key(name), labels, value=value, sent=value, take=take)
        own_choices().drawn[name] = drawn
    drawn.take = take

    if draw.__name__ in _BY_INDEX:
        appearance["index"] = None if value is None else appearance["options"].index(value)
    else:
        appearance["default" if draw.__name__ in _BY_DEFAULT else "value"] = value
    # Streamlit also calls back for an unchanged widget, once the server has stopped drawing it.
    appearance.setdefault("on_change", lambda: _note_change(drawn) and take(drawn.sent))
    draw(label, key=drawn.key, **appearance)
    if is_first and _note_change(drawn):
        st.rerun()  # The tab has outlived its server, and still has a widget of this key.


def take_changes() -> None:
    """Take those that no callback has: the widget has none, or its run was cut short."""
    for name, drawn in list(own_choices().drawn.items()):
        is_outranked = name in CONTROLS and not _is_same(CONTROLS[name].value, drawn.value)
        if _note_change(drawn) and not is_outranked:
            drawn.take(drawn.sent)


def note_positions(by_key: Mapping[str, float]) -> None:
    """Hear where sliders stand before Streamlit reports it, so that one in use is not replaced."""
    for drawn in own_choices().drawn.values():
        if drawn.key in by_key:
            _note_change(drawn)
            drawn.value = by_key[drawn.key]


def choose_view(view: Option[str], options: Iterable[str] | None = None) -> str:
    """Draw a row of buttons for a page's views, or for `options` alone. Returns the open one."""
    looks: dict[str, Any] = {"required": True, "wrap": True, "label_visibility": "collapsed"}
    return widget(st.segmented_control, view, "View", options=options, **looks)


def _new_key(name: str) -> str:
    keys = own_choices().keys
    if name in keys:
        # Streamlit would show the old widget under the new one until the run ends.
        old = re.sub(r"[^A-Za-z0-9_-]", "-", keys[name])
        st.html(f"<style>.st-key-{old} {{display: none}}</style>")
    keys[name] = f"{name}--{secrets.token_hex(4)}" if name in keys else name
    return keys[name]


def _note_change(drawn: Drawn) -> bool:
    """Returns whether the visitor has changed this widget since it was last looked at."""
    sent = st.session_state.get(drawn.key, drawn.sent)
    if is_changed := not _is_same(sent, drawn.sent):
        drawn.value = drawn.sent = sent
    return is_changed


def _is_same(one: Any, other: Any) -> bool:
    """A slider's 0.30000000000000004 is 0.3, and a list is as good as a tuple."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_is_same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-11)
    return bool(one == other)
