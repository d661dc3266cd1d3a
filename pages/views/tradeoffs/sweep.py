"""The error as one setting changes, or two: predicted at once where it can be, and simulated."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell import background
from pages.shell.background import Job
from pages.shell.buttons import clicked
from pages.shell.figures import show_chart
from pages.shell.widgets import widget
from pages.state.choices import Number, Option
from pages.state.current_scenario import current_choice
from pages.state.streamlit_internals import Container
from pages.views.tradeoffs import words
from pages.views.tradeoffs.axes import POINTS, Spans, choose_axes, grid
from pages.views.tradeoffs.map import move_sidebar, predicted_cells, state_answer
from pages.views.tradeoffs.study_panel import (
    Request,
    details,
    draws_control,
    draws_input,
    run_and_show,
)
from privnet_core.support import PrivNetError
from privnet_tools import (
    Scenario,
    figures,
    number_of,
    setting_of,
    why_unpredictable,
    with_numbers,
)
from privnet_tools.figures import STUDY_METHOD_NAMES, Finding, percent, plots
from privnet_tools.studies import PREDICTED, Study, fits_browser, study_script, sweep_study

_MAP_POINTS = 21
_UNPREDICTABLE_AXES = {"merge_at_least", "misreport", "n_sought"}

WHOSE = Option("tradeoffs_whose", figures.WHOSE, page="tradeoffs")
TARGET = Number(
    "tradeoffs_sweep_boundary", 100 * figures.DEFAULT_BOUNDARY, 0.1, 100.0, 1.0, page="tradeoffs"
)
DRAWS = draws_control("sweep", 5)


@dataclass(frozen=True)
class Sweep(Request):
    name = "privnet sweep"

    scenario: Scenario
    axes: tuple[tuple[str, tuple[float, ...]], ...]
    replications: int
    with_prediction: bool

    @property
    def vary(self) -> dict[str, list[float]]:
        return {name: list(values) for name, values in self.axes}

    @cached_property
    def study(self) -> Study:
        return sweep_study(self.scenario, self.vary, **self._options)

    @property
    def _options(self) -> dict[str, Any]:
        methods = (*self.methods, PREDICTED) if self.with_prediction else self.methods
        return {"methods": methods, "replications": self.replications}

    def cost(self) -> list[Study]:
        return [self.study]

    def script(self) -> str:
        plot = {"of": _whose(self.scenario), "boundary": TARGET.value / 100}
        return study_script("sweep", self.scenario, self.vary, plot=plot, **self._options)


def sweep_view(present: Scenario) -> None:
    answer, obstacle = st.container(), why_unpredictable(present)
    with (row := st.container(horizontal=True, vertical_alignment="bottom")):
        scenario, spans, fold = choose_axes(present, opens_on_map=not obstacle)
        if len(spans) == 2 or not obstacle:  # A simulated curve has no use for a target.
            widget(st.number_input, TARGET, "Error at most (%)", format="%g", width=150)
    with fold:
        widget(st.radio, WHOSE, "Whose error", options=_offered_errors(scenario))
        n_points = widget(st.number_input, POINTS[len(spans)], "Simulated points along each range")
        replications = draws_input(DRAWS)
    with answer:
        if obstacle:
            st.caption(f"These errors are simulated. {obstacle}")
        else:
            state_answer(present, TARGET.value / 100)

    # The swept numbers are set to one fixed value, so moving their sliders starts no new study.
    scenario = with_numbers(scenario, {name: span[1] for name, span in spans.items()})
    is_predicted = not why_unpredictable(scenario) and _UNPREDICTABLE_AXES.isdisjoint(spans)
    axes = tuple((name, tuple(values)) for name, values in grid(spans, n_points).items())
    sweep = Sweep(scenario, axes, replications, is_predicted)
    if is_predicted and len(spans) == 2:
        _predicted_map(sweep, spans, present, row)
    else:
        run_and_show(sweep, partial(_finding, present=present))


def _predicted_map(sweep: Sweep, spans: Spans, present: Scenario, row: Container) -> None:
    """The map comes at once, and the sweep is laid over it on request."""
    cells = predicted_cells(sweep.scenario, grid(spans, _MAP_POINTS))
    name, of = "check of the map", _whose(sweep.scenario)

    def draw(job: Job | None) -> None:
        if current_choice() != present:  # A click during the check reran this panel alone.
            st.rerun()
        measured = job.table() if job else pd.DataFrame()
        chart = figures.predicted_map(
            cells, of, TARGET.value / 100, _here(present, sweep), measured
        )
        how_to_read = (
            "Predicted by theory; click a cell to go there. On the yellow side of the dashed line, "
            "no method finds the communities. Near it, expect more error than is shown."
        )
        if len(measured):
            how_to_read += " A circle has the likelihood method's mean error on fresh networks."
        on_pick = partial(move_sidebar, sweep.scenario, spans)
        show_chart(chart, how_to_read, key="map", on_pick=on_pick)
        if job and not job.running and (finding := _finding(sweep, job, present)):
            details(job, replace(finding, chart=chart, how_to_read=how_to_read))

    if (job := background.job(name)) and job.subject == sweep:
        background.follow(name, draw)
        return
    draw(None)
    with st.expander("Check by simulation") if not fits_browser(sweep.study) else row:
        if sweep.within_cap() and clicked("Check by simulation", icon=":material/play_arrow:"):
            background.start(name, sweep, sweep.work)
            st.rerun()


def _offered_errors(scenario: Scenario) -> list[str]:
    return [of for of in figures.WHOSE if scenario.own_levels or of in words.WHOSE]


def _whose(scenario: Scenario) -> str:
    return WHOSE.value if WHOSE.value in _offered_errors(scenario) else WHOSE.default


def _finding(sweep: Sweep, job: Job, present: Scenario) -> Finding | None:
    if (table := job.table()).empty:
        return None
    scenario, names, of = sweep.scenario, tuple(sweep.vary), _whose(sweep.scenario)
    chart = figures.sweep_chart(table, sweep.vary, of, TARGET.value / 100)
    how_to_read = "Each cell has the mean error in percent, and darker is better."
    if len(names) == 1:
        (x,) = names
        how_to_read = "Lower is better. Each band is a 95% confidence interval for the mean error."
        if (here := _here(present, sweep)) and table[x].min() <= here[0] <= table[x].max():
            chart.add_vline(here[0], line=plots.GUIDE, annotation_text=" You are here")
    settings = {setting_of(name).label: table[name] for name in names}
    title = f"Error against {' and '.join(settings)}"
    if "epsilon" in names:
        how_to_read += " A pair's budget is the sum of its links' budgets over all layers."
    whose = {of: figures.WHOSE[of] for of in _offered_errors(scenario)}
    return Finding(
        title=title,
        summary=[_range_of(table, of, names)],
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


def _here(present: Scenario, sweep: Sweep) -> list[Any]:
    """The sidebar's value of each swept number; none if the sweep is of something else."""
    swept = sweep.scenario
    if (present.distribution, present.network) == (swept.distribution, swept.network):
        with suppress(PrivNetError, IndexError):  # The sweep may be from earlier settings.
            values = [number_of(present, name) for name in sweep.vary]
            return [] if None in values else values
    return []


def _range_of(table: pd.DataFrame, of: str, names: tuple[str, ...]) -> str:
    """One sentence on the least and the greatest of the errors that the chart shows."""
    errors, whose = table[f"mean_{of}"][table.method == "likelihood"], figures.WHOSE[of].lower()
    if errors.isna().all():
        return f"There are no {whose} here. Choose another error under More."
    best, worst = (
        f"{percent(errors[row])} (at {', '.join(f'{table[name][row]:g}' for name in names)})"
        for row in (errors.idxmin(), errors.idxmax())
    )
    return f"The likelihood method's error for {whose} runs from {best} to {worst}."
