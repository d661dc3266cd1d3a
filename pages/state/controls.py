"""The values of the sidebar's controls: kept in the session, and mirrored in the URL.

Streamlit's own URL binding follows only the widgets on screen, and would put the names of an
upload's groups in the address.
"""

import math
from collections.abc import Mapping
from typing import Any

import streamlit as st

from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import DISTRIBUTIONS, SETTINGS, Scenario, Setting
from privnet_tools.formats import SAMPLES

GROUP_LEVELS = tuple(f"group_{position}" for position in range(MAX_COMMUNITIES))

_CHOICES = {"source": ("simulated", *SAMPLES, "upload"), "distribution": tuple(DISTRIBUTIONS)}
_RANGES: dict[str, Setting] = {
    **SETTINGS,
    **dict.fromkeys(GROUP_LEVELS, SETTINGS["level"]),
    "n_sought": Setting("Communities to look for", 0, MAX_COMMUNITIES, 1, "0 is automatic."),
    "seed": Setting("Seed", 0, 999_999, 1, "The same seed gives the same draw."),
}
DEFAULTS: dict[str, Any] = {
    "source": "simulated",
    **{name: getattr(Scenario(), name) for name in ("distribution", *SETTINGS, "seed")},
    "n_sought": 0,
    **dict.fromkeys(GROUP_LEVELS, 0.8),
    GROUP_LEVELS[0]: 0.2,
}
# Real networks are small or sparse, and the default preferences leave nothing of them.
FAIRLY_OPEN: dict[str, Any] = {"distribution": "uniform", "low": 0.8, "high": 1.0}
# What the bare address opens on: both errors are near their medians. Seed 0 is among the worst.
TYPICAL: dict[str, Any] = {"seed": 36}


def values() -> dict[str, Any]:
    return {name: st.session_state[name] for name in DEFAULTS}


def apply(**values: Any) -> None:
    """Move controls, each within its bounds. Call it from a callback, before they are drawn."""
    for name, value in values.items():
        st.session_state[name] = bounded(name, value)


def apply_only(values: Mapping[str, Any]) -> None:
    """Move these controls, and reset the others."""
    apply(**{**DEFAULTS, **values})


def switch_to(source: str, *, has_preferences: bool = False) -> None:
    """Choose a network, with the starting preferences that suit it unless the user has set any."""
    usual = {name: DEFAULTS[name] for name in FAIRLY_OPEN}
    own = FAIRLY_OPEN | {"distribution": "file"}
    if {name: st.session_state[name] for name in FAIRLY_OPEN} in (usual, FAIRLY_OPEN, own):
        apply(**(usual if source == "simulated" else own if has_preferences else FAIRLY_OPEN))
    apply(source=source, n_sought=0)


def range_of(name: str) -> Setting:
    return _RANGES[name]


def as_query(values: Mapping[str, Any]) -> dict[str, str]:
    """The URL parameters for these values: those that differ from the defaults."""
    query = {name: str(value) for name, value in values.items() if value != DEFAULTS[name]}
    return query | {"high": str(DEFAULTS["high"])} if _is_sample_alone(query) else query


def sync_with_url(*, at_home: bool = False) -> None:
    """Follow a link that was just opened; otherwise write the controls to the URL.

    The home page's bare address means `TYPICAL`, so there the defaults are written as seed=0.
    """
    state = st.session_state
    if at_home and "written_to_url" not in state and not st.query_params:
        apply_only(TYPICAL)
    for name, default in DEFAULTS.items():
        if name not in state:
            state[name] = default
    in_url = {name: value for name, value in st.query_params.items() if name in DEFAULTS}
    written = state.get("written_to_url", {})
    # A page change empties the URL, and a quick slider move can arrive with the previous one.
    if in_url and in_url != written and _current_query() == written:
        apply_only(in_url | FAIRLY_OPEN if _is_sample_alone(in_url) else in_url)
    state["written_to_url"] = wanted = _current_query()
    if at_home and not wanted:
        wanted = {"seed": str(DEFAULTS["seed"])}
    if wanted != in_url:
        for name in in_url.keys() - wanted.keys():
            del st.query_params[name]
        st.query_params.update(wanted)


def _is_sample_alone(query: Mapping[str, str]) -> bool:
    """Such a link opens on the preferences that choosing the sample in the sidebar gives."""
    return query.keys() == {"source"} and query["source"] in SAMPLES


def _current_query() -> dict[str, str]:
    return as_query(values())


def bounded(name: str, given: Any) -> Any:
    """The nearest allowed value; the default for nonsense."""
    if name in _CHOICES:
        return given if given in _CHOICES[name] else DEFAULTS[name]
    try:
        value = float(given)
    except (TypeError, ValueError):
        return DEFAULTS[name]
    return DEFAULTS[name] if math.isnan(value) else _RANGES[name].bounded(round(value, 6))
