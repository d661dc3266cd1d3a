"""Error as one setting changes, or two."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shell import background
from pages.shell.background import Job
from pages.shell.widgets import widget
from pages.state.choices import Number, Option, Switch
from pages.views.tradeoffs import words
from pages.views.tradeoffs.axes import BUDGETS, choose_axes
from pages.views.tradeoffs.study_panel import (
    Request,
    draws_control,
    draws_input,
    offer_networks,
    run_and_show,
)
from privnet_core.support import PrivNetError
from privnet_tools import SETTINGS, Scenario, figures, number_of, setting_of, with_numbers
from privnet_tools.figures import STUDY_METHOD_NAMES, Finding, percent, plots, swap_note
from privnet_tools.studies import (
    GENIE,
    Study,
    files_needed,
    has_genie,
    sample_name,
    study_script,
    sweep_command,
    sweep_study,
)

# A map of 6 by 6 settings is quick on networks this small, so it too starts without a click.
_QUICK_RUNS, _QUICK_ENTRIES = 108, 250_000

WHOSE = Option("tradeoffs_whose", figures.WHOSE, page="tradeoffs")
BOUNDARY = Number(
    "tradeoffs_sweep_boundary", 100 * figures.DEFAULT_BOUNDARY, 0.0, 100.0, 1.0, page="tradeoffs"
)
WITH_GENIE = Switch("tradeoffs_sweep_genie", False, page="tradeoffs")
DRAWS = draws_control("sweep", 5)


@dataclass(frozen=True)
class Sweep(Request):
    name = "privnet sweep"

    scenario: Scenario
    axes: tuple[tuple[str, tuple[float, ...]], ...]
    replications: int
    with_genie: bool = False

    @property
    def vary(self) -> dict[str, list[float]]:
        return {name: list(values) for name, values in self.axes}

    @cached_property
    def study(self) -> Study:
        return sweep_study(self.scenario, self.vary, **self._options)

    @property
    def _options(self) -> dict[str, Any]:
        methods = self.methods + (GENIE,) * self.with_genie
        return {"methods": methods, "replications": self.replications}

    def cost(self) -> list[Study]:
        return [self.study]

    def is_small(self) -> bool:
        largest = max(cell.entries for cell in self.study.cells)
        return super().is_small() or (
            self.study.n_runs <= _QUICK_RUNS and largest <= _QUICK_ENTRIES
        )

    def script(self) -> str:
        plot: dict[str, object] = {"of": _whose(self.scenario)}
        plot |= {"boundary": BOUNDARY.value / 100} if len(self.axes) == 2 else {}
        return study_script("sweep", self.scenario, self.vary, plot=plot, **self._options)

    def within_cap(self) -> bool:
        files = list(files_needed([self.scenario]))
        if self.scenario.network is not None and sample_name(self.scenario.network):
            return super().within_cap()
        command = sweep_command(self.scenario, self.vary, files=files, **self._options)
        if not (fits := background.within_cap(self.study, command)):
            offer_networks(self)
        return fits


def sweep_view(present: Scenario) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scenario, axes = choose_axes(present)
        replications = draws_input(DRAWS)
        with_genie = False
        if len(axes) == 2:
            about = "The map draws a line where the mean error crosses this."
            widget(st.number_input, BOUNDARY, "Boundary (%)", help=about, format="%g", width=130)
        elif has_genie(scenario) and not axes.keys() & {"merge_at_least", "n_sought"}:
            about = (
                "A genie knows the true model and everyone else's community. "
                "No method does better on average."
            )
            with_genie = widget(st.checkbox, WITH_GENIE, "Best possible", help=about)
    # The swept numbers are set to one fixed value, so moving their sliders starts no new study.
    scenario = with_numbers(scenario, {name: values[-1] for name, values in axes.items()})
    request = Sweep(scenario, tuple(axes.items()), replications, with_genie)
    run_and_show(request, partial(_finding, present=present), _whose_error)


def _offered_errors(scenario: Scenario) -> list[str]:
    return [of for of in figures.WHOSE if scenario.own_levels or of in words.WHOSE]


def _whose(scenario: Scenario) -> str:
    return WHOSE.value if WHOSE.value in _offered_errors(scenario) else WHOSE.default


def _whose_error(job: Job) -> None:
    widget(
        st.radio,
        WHOSE,
        "Whose error",
        options=_offered_errors(job.subject.scenario),
        horizontal=True,
        label_visibility="collapsed",
    )


def _finding(sweep: Sweep, job: Job, present: Scenario) -> Finding | None:
    if (table := job.table()).empty:
        return None
    scenario, names, of = sweep.scenario, tuple(sweep.vary), _whose(sweep.scenario)
    chart = figures.sweep_chart(table, sweep.vary, of, BOUNDARY.value / 100)
    if table[f"mean_{of}"].isna().all():
        how_to_read = "Nobody here is scored as such a person. Choose whose error above."
        if of in words.WHOSE:
            how_to_read = "Everyone is alike here, so there are no private and open people."
    elif len(names) == 2:
        how_to_read = _map_note(table, of)
    else:
        (x,) = names
        how_to_read = "Lower is better. Each band is a 95% confidence interval for the mean error."
        how_to_read += swap_note(scenario, x, table[x].min(), table[x].max())
        _mark_sidebar(chart, present, sweep, table[x])
    settings = {setting_of(name).label: table[name] for name in names}
    title = f"Error against {' and '.join(settings)}"
    if scenario.distribution in BUDGETS:
        budgets, note = _budgets(scenario, table)
        settings, how_to_read = settings | budgets, how_to_read + note
    whose = {of: figures.WHOSE[of] for of in _offered_errors(scenario)}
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
                "Method": table.method.map(STUDY_METHOD_NAMES),
                **words.error_columns(table, whose),
                "Draws": table.replications,
            }
        ),
        table=table,
        notes=[
            f"Preferences: {words.preference_words(scenario, without=names)}. {words.CAMPS}",
            words.setup(scenario, without=names),
        ],
    )


def _mark_sidebar(chart: go.Figure, present: Scenario, sweep: Sweep, along: pd.Series) -> None:
    """Show where the sidebar stands, if it stands on this curve."""
    (x,) = sweep.vary
    if (present.distribution, present.network) != (
        sweep.scenario.distribution,
        sweep.scenario.network,
    ):
        return
    with suppress(PrivNetError, IndexError):  # the curve may be from earlier settings
        if (value := number_of(present, x)) is not None and along.min() <= value <= along.max():
            chart.add_vline(
                value, line=plots.GUIDE, annotation_text=" sidebar", annotation_position="top right"
            )


def _map_note(table: pd.DataFrame, of: str) -> str:
    within = (table[f"mean_{of}"] <= BOUNDARY.value / 100).groupby(table.method, sort=False)
    counts = " and ".join(
        f"{cells.sum()} of {len(cells)} for {STUDY_METHOD_NAMES[method]}"
        for method, cells in within
    )
    return (
        f"Mean error of {figures.WHOSE[of].lower()}, in percent: darker is better. "
        f"Settings within the boundary of {BOUNDARY.value:g}%: {counts}."
    )


def _budgets(scenario: Scenario, table: pd.DataFrame) -> tuple[dict[str, Any], str]:
    """Each row's budget for an edge and for a pair, and a sentence on how they relate."""

    def column(name: str) -> Any:
        return table.get(name, getattr(scenario, name))

    n_layers = np.where(column("merge_at_least"), 1, table.n_layers + column("noise_layers"))
    budget = column(scenario.distribution)
    pair = budget * n_layers if scenario.distribution == "epsilon" else budget
    budgets = {"epsilon": pair / n_layers, "pair_epsilon": pair}
    times = "L" if len(set(n_layers)) > 1 else n_layers[0]
    note = f" A pair's budget is {'the same as' if times == 1 else f'{times} times'} an edge's."
    return {SETTINGS[name].label: np.round(value, 3) for name, value in budgets.items()}, note


def _range_of(rows: pd.DataFrame, method: str, names: tuple[str, ...]) -> str:
    best, worst = (
        f"{percent(row.mean_error)} (at {', '.join(f'{row[name]:g}' for name in names)})"
        for row in (rows.loc[rows.mean_error.idxmin()], rows.loc[rows.mean_error.idxmax()])
    )
    return f"{STUDY_METHOD_NAMES[method]}: the mean error runs from {best} to {worst}."
