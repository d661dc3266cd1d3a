"""Error as one setting changes, or two."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from pages.charts.text import METHOD_NAMES, percent, swap_note
from pages.shell import background
from pages.shell.background import Job
from pages.shell.widgets import widget
from pages.state.choices import Number, Numbers, Option
from pages.state.current_scenario import telling_first
from pages.views.tradeoffs import charts, words
from pages.views.tradeoffs.report import Finding
from pages.views.tradeoffs.study_panel import (
    Request,
    draws_control,
    draws_input,
    offer_networks,
    run_and_show,
)
from privnet_tools import DISTRIBUTIONS, NETWORK_SETTINGS, SETTINGS, Scenario
from privnet_tools.studies import (
    Study,
    files_needed,
    sample_name,
    study_script,
    sweep_command,
    sweep_study,
)

_NOTHING = "Nothing else"
_BUDGETS = {"epsilon": "Budget ε, everyone alike", "pair_epsilon": "A pair's ε, everyone alike"}
# Where a slider's whole range would be slow, or mostly a flat line.
_SIMULATED_SPANS = {
    "n_nodes": (100, 600),
    "n_layers": (1, 21),
    "epsilon": (0.0, 2.0),
    "pair_epsilon": (0.0, 10.0),
}

_LABELS = (
    {name: setting.label for name, setting in SETTINGS.items()} | _BUDGETS | {_NOTHING: _NOTHING}
)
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
    for kind, spans in (("simulated", _SIMULATED_SPANS), ("given", {}))
    for name, setting in SETTINGS.items()
}
POINTS = {
    n_axes: Number(f"tradeoffs_points_{n_axes}", default, 2, 101, 1, page="tradeoffs")
    for n_axes, default in ((1, 11), (2, 6))
}
WHOSE = Option("tradeoffs_whose", words.WHOSE, page="tradeoffs")
DRAWS = draws_control("sweep", 5)


@dataclass(frozen=True)
class Sweep(Request):
    name = "privnet sweep"
    paired = False

    scenario: Scenario
    axes: tuple[tuple[str, tuple[float, ...]], ...]
    replications: int

    @property
    def vary(self) -> dict[str, list[float]]:
        return {name: list(values) for name, values in self.axes}

    @cached_property
    def study(self) -> Study:
        return sweep_study(self.scenario, self.vary, **self._options)

    @property
    def _options(self) -> dict[str, Any]:
        return {"methods": self.methods, "replications": self.replications, "paired": self.paired}

    def cost(self) -> list[Study]:
        return [self.study]

    def script(self) -> str:
        return study_script("sweep", self.scenario, self.vary, **self._options)

    def within_cap(self) -> bool:
        files = list(files_needed([self.scenario]))
        if self.scenario.network is not None and sample_name(self.scenario.network):
            return super().within_cap()
        command = sweep_command(self.scenario, self.vary, files=files, **self._options)
        if not (fits := background.within_cap(self.study, command)):
            offer_networks(self)
        return fits


def sweep_view(present: Scenario) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        first = _setting_box("Vary", "vary", [*_sweepable(present), *_BUDGETS], present)
        scenario = present
        if first in _BUDGETS:
            scenario = present.changed(distribution=first, group_levels=())
        names, spans = [first], [_span(first, scenario)]
        others = [name for name in _sweepable(scenario) if name != first]
        second = _setting_box("And, as a heat map", "and", [_NOTHING, *others], scenario)
        if second != _NOTHING:
            names.append(second)
            spans.append(_span(second, scenario))
        n_points = widget(
            st.number_input, POINTS[len(names)], "Points", help="Along each setting.", width=120
        )
        replications = draws_input(DRAWS)
    axes = tuple(
        (name, _values(name, span, n_points)) for name, span in zip(names, spans, strict=True)
    )
    # Where the swept sliders stand changes nothing, so moving them starts no new study.
    request = Sweep(
        scenario.changed(**{name: values[0] for name, values in axes}), axes, replications
    )
    run_and_show(request, partial(_finding, present=present), _whose_error)


def _sweepable(scenario: Scenario) -> tuple[str, ...]:
    simulated = NETWORK_SETTINGS if scenario.network is None else ()
    return telling_first(scenario, words.preference_settings(scenario)) + simulated


def _setting_box(label: str, key: str, options: list[str], scenario: Scenario) -> str:
    axis = AXES[key, scenario.distribution]
    return widget(st.selectbox, axis, label, options=dict.fromkeys(options), width=205)


def _span(name: str, scenario: Scenario) -> tuple[float, float]:
    span = SPANS["simulated" if scenario.network is None else "given", name]
    start, end = sorted(widget(st.slider, span, "From and to", width=180))
    least = scenario.merge_at_least if name == "n_layers" else 0  # fewer could not be merged
    return (max(start, least), max(end, least)) if least else (start, end)


def _values(name: str, span: tuple[float, float], n_points: int) -> tuple[float, ...]:
    spaced = np.linspace(*span, n_points).round(2).tolist()  # no finer than a slider
    return tuple(dict.fromkeys(map(SETTINGS[name].bounded, spaced)))


def _whose_error(_: Job) -> None:
    widget(st.radio, WHOSE, "Whose error", horizontal=True, label_visibility="collapsed")


def _finding(sweep: Sweep, job: Job, present: Scenario) -> Finding | None:
    if (table := job.table()).empty:
        return None
    names = tuple(sweep.vary)
    of = WHOSE.value
    if len(names) == 2:
        chart = charts.heat_maps(table, sweep.vary, of)
        how_to_read = f"Mean error of {words.WHOSE[of].lower()}, in percent: darker is better."
    else:
        (x,) = names
        chart = charts.curves(table, x, of, along=sweep.vary[x])
        how_to_read = "Lower is better. Each band is a 95% confidence interval for the mean error."
        how_to_read += swap_note(sweep.scenario, x, table[x].min(), table[x].max())
        if x in present.active_settings and table[x].min() <= getattr(present, x) <= table[x].max():
            charts.mark_present(chart, getattr(present, x))
    if table[f"mean_{of}"].isna().all():
        how_to_read = (
            "Everyone is alike here, so there are no private and open people to tell apart."
        )
    settings = {SETTINGS[name].label: table[name] for name in names}
    title = f"Error against {' and '.join(settings)}"
    if (budget := sweep.scenario.distribution) in _BUDGETS:
        n_layers = 1 if sweep.scenario.merge_at_least else table.n_layers
        value = table.get(budget, getattr(sweep.scenario, budget))
        pair = value * n_layers if budget == "epsilon" else value
        settings[SETTINGS["epsilon"].label] = np.round(pair / n_layers, 3)
        settings[SETTINGS["pair_epsilon"].label] = np.round(pair, 3)
        times = "L" if "n_layers" in names else sweep.scenario.size[1]
        same = sweep.scenario.merge_at_least or times == 1
        how_to_read += (
            f" A pair's budget is {'the same as' if same else f'{times} times'} an edge's."
        )
    return Finding(
        title=title,
        summary=[
            _range_of(rows, method, names) for method, rows in table.groupby("method", sort=False)
        ],
        chart=chart,
        how_to_read=how_to_read,
        readable=pd.DataFrame(
            {
                **settings,
                "Method": table.method.map(METHOD_NAMES),
                **words.error_columns(table),
                "Draws": table.replications,
            }
        ),
        table=table,
        notes=[
            f"Preferences: {words.preference_words(sweep.scenario, without=names)}. {words.CAMPS}",
            words.setup(sweep.scenario, without=names),
        ],
    )


def _range_of(rows: pd.DataFrame, method: str, names: tuple[str, ...]) -> str:
    best, worst = (
        f"{percent(row.mean_error)} (at {', '.join(f'{row[name]:g}' for name in names)})"
        for row in (rows.loc[rows.mean_error.idxmin()], rows.loc[rows.mean_error.idxmax()])
    )
    return f"{METHOD_NAMES[method]}: the mean error runs from {best} to {worst}."
