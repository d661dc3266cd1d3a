"""What a sweep can vary, and the controls that choose it and its range."""

import numpy as np
import streamlit as st

from pages.shell.widgets import widget
from pages.state.choices import Number, Numbers, Option
from pages.state.controls import GROUP_LEVELS
from pages.state.current_scenario import telling_first
from pages.state.what_ifs import MAX_OWN_LEVELS
from pages.views.tradeoffs import words
from privnet_tools import (
    DISTRIBUTIONS,
    MAX_BARS,
    NETWORK_SETTINGS,
    SETTINGS,
    Scenario,
    setting_of,
)
from privnet_tools.figures import shortened

BUDGETS = {"epsilon": "Budget ε, everyone alike", "pair_epsilon": "A pair's ε, everyone alike"}
_NOTHING = "Nothing else"
_GENERAL = ("noise_layers", "misreport", "merge_at_least", "n_sought", "seed")
# Groups and people go by position here, because a link must not hold an upload's names.
_OWN_LEVELS = tuple(f"own_{position}" for position in range(MAX_OWN_LEVELS))
_BARS = tuple(f"bar_{position}" for position in range(MAX_BARS))
_NUMBERS = {name: setting_of(name) for name in (*SETTINGS, *_GENERAL)}
_LABELS = (
    {name: setting_of(name).label for name in (*_NUMBERS, *GROUP_LEVELS, *_BARS)}
    | {name: name for name in (*_OWN_LEVELS, _NOTHING)}
    | BUDGETS
)
# The range to start from, where a slider's whole range would be slow or mostly a flat line.
_SPANS = {"noise_layers": (0, 10), "n_sought": (2, 8), "seed": (0, 10), "merge_at_least": (0, 4)}
_SIMULATED_SPANS = _SPANS | {
    "n_nodes": (100, 600),
    "n_layers": (1, 21),
    "epsilon": (0.0, 2.0),
    "pair_epsilon": (0.0, 10.0),
}

# Each distribution has its own settings to vary, and so its own pair of choices.
AXES: dict[tuple[str, str], Option[str]] = {
    (axis, distribution): Option(
        f"tradeoffs_{axis}_{distribution}",
        _LABELS | ({"level": "Preference, the ungrouped"} if distribution == "group" else {}),
        None,
        page="tradeoffs",
    )
    for axis in ("vary", "and")
    for distribution in DISTRIBUTIONS
}
SPANS = {
    (kind, name): Numbers(
        f"tradeoffs_{kind}_{name}",
        spans.get(name, (setting.low, setting.high)),
        setting.low,
        setting.high,
        setting.step,
        page="tradeoffs",
    )
    for kind, spans in (("simulated", _SIMULATED_SPANS), ("given", _SPANS))
    for name, setting in _NUMBERS.items()
}
# For a group, a person or a bar: as a share of its range, and one for each axis.
PART_SPANS = {
    axis: Numbers(f"tradeoffs_sweep_{axis}_span", (0.0, 1.0), 0.0, 1.0, 0.01, page="tradeoffs")
    for axis in ("vary", "and")
}
POINTS = {
    n_axes: Number(f"tradeoffs_points_{n_axes}", default, 2, 101, 1, page="tradeoffs")
    for n_axes, default in ((1, 11), (2, 6))
}


def choose_axes(present: Scenario) -> tuple[Scenario, dict[str, tuple[float, ...]]]:
    """Draw the controls. Returns the scenario to sweep, and the values of what varies in it."""
    own = _preference_options(present)
    first = _setting_box("Vary", "vary", [*own, *_other_options(present), *BUDGETS], present)
    scenario = present
    if first in BUDGETS:
        scenario = present.changed(distribution=first, group_levels=())
    spans = {first: _span(first, "vary", scenario)}
    others = [*_preference_options(scenario), *_other_options(scenario)]
    others = [_NOTHING, *(name for name in others if name != first)]
    if (second := _setting_box("And, as a heat map", "and", others, scenario)) != _NOTHING:
        spans[second] = _span(second, "and", scenario)
    n_points = widget(
        st.number_input, POINTS[len(spans)], "Points", help="Along each setting.", width=120
    )
    return scenario, {
        _number_name(name, scenario): _values(name, span, n_points) for name, span in spans.items()
    }


def _preference_options(scenario: Scenario) -> tuple[str, ...]:
    return (
        *telling_first(scenario, words.preference_settings(scenario)),
        *GROUP_LEVELS[: len(scenario.group_levels)],
        *_BARS[: len(scenario.histogram) if scenario.distribution == "histogram" else 0],
        *_OWN_LEVELS[: len(scenario.own_levels)],
    )


def _other_options(scenario: Scenario) -> tuple[str, ...]:
    """The first is the default for a distribution without settings."""
    if scenario.network is None:
        return (*NETWORK_SETTINGS, *_GENERAL)
    return _GENERAL if _preference_options(scenario) else ("epsilon", *_GENERAL)


def _number_name(option: str, scenario: Scenario) -> str:
    """The name by which `sweep` knows this option."""
    if option in _OWN_LEVELS:
        return f"own:{scenario.own_levels[_OWN_LEVELS.index(option)][0]}"
    if option in GROUP_LEVELS and scenario.network is not None:
        return f"group:{scenario.group_levels[GROUP_LEVELS.index(option)][0]}"
    return option


def _setting_box(label: str, key: str, options: list[str], scenario: Scenario) -> str:
    axis = AXES[key, scenario.distribution]
    labels = {
        option: axis.labels[option]
        if (name := _number_name(option, scenario)) == option
        else shortened(setting_of(name).label, 48)
        for option in options
    }
    return widget(
        st.selectbox, axis, label, options=labels, format_func=labels.__getitem__, width=225
    )


def _span(name: str, axis: str, scenario: Scenario) -> tuple[float, float]:
    kind = "simulated" if scenario.network is None else "given"
    span = SPANS.get((kind, name), PART_SPANS[axis])
    about = "0 is an empty bar, and 1 is twice the tallest." if name in _BARS else None
    start, end = sorted(widget(st.slider, span, "From and to", help=about, width=170))
    if name in _BARS:
        return 2 * max(scenario.histogram) * start, 2 * max(scenario.histogram) * end
    # Leave out what the rest of the scenario makes impossible.
    least = {"n_layers": scenario.merge_at_least - scenario.noise_layers}.get(name, start)
    n_nodes, n_layers = scenario.apart().size
    most = {"merge_at_least": n_layers, "n_sought": n_nodes}.get(name, max(end, least))
    return min(max(start, least), most), min(max(end, least), most)


def _values(name: str, span: tuple[float, float], n_points: int) -> tuple[float, ...]:
    spaced = np.linspace(*span, n_points)
    if name in _BARS:
        return tuple(dict.fromkeys(float(f"{height:.3g}") for height in spaced))
    rounded = spaced.round(2).tolist()  # no finer than a slider
    return tuple(dict.fromkeys(map(setting_of(name).bounded, rounded)))
