"""Examples 1 to 3: the stored table, what it says of the paper's claims, and a live rerun."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell import background
from pages.shell.buttons import clicked
from pages.shell.figures import show_chart, show_table
from pages.shell.widgets import widget
from pages.state.choices import Number, Option
from pages.views.experiments.charts import Panel, example_chart
from privnet_tools.figures import (
    METHOD_NAMES,
    SCALE,
    counted,
    listed,
    margins,
    percent,
    with_margin,
)
from privnet_tools.studies import Cell
from privnet_tools.studies.paper import (
    PAPER_REPLICATIONS,
    TRENDS,
    Example,
    Finding,
    judge,
    worse_cells,
)

_PEOPLE, _LAYERS = "People (n)", "Layers (L)"
_SETUPS = {
    "example1": "In L layers, preferences are spread evenly from 0 to b",
    "example2": "Everyone is nearly open, with a preference from 0.95 to 1",
    "example3": "In 4 layers, 2nᵃ of the n people choose a preference near 0, and the rest 1",
}
_PANELS = {
    "example1": [
        Panel(f"{n} people", f"n_nodes == {n}", "high", "Highest preference (b)", "n_layers", "L")
        for n in (400, 800)
    ],
    "example2": [
        Panel("More people, in 8 layers", "n_layers == 8", "n_nodes", _PEOPLE),
        Panel("More layers, among 200 people", "n_nodes == 200", "n_layers", _LAYERS, log_x=True),
    ],
    "example3": [
        Panel(
            "The larger a is, the more people are private",
            "n_layers == 4",
            "n_nodes",
            _PEOPLE,
            "private_exponent",
            "a",
        )
    ],
}
_SYMBOLS = {"n_nodes": "n", "n_layers": "L", "high": "b", "private_exponent": "a"}

SHOWN = Option("methods_shown", {"both": "Both methods", **METHOD_NAMES}, page="experiments")
CELL: Number[int] = Number("cell", 1, 1, 1000, 1, page="experiments", reset_by=("part",))
DRAWS = Number("cell_draws", PAPER_REPLICATIONS, 2, PAPER_REPLICATIONS, 1, page="experiments")


def example_view(example: Example) -> None:
    stored = example.stored()
    seed, replications = int(stored["seed"].iloc[0]), int(stored["replications"].min())
    trends = TRENDS[example.name]
    weak = [one.claim for one in trends if judge(one, stored, "tucker").verdict != "holds"]
    exceptions = f" Not seen everywhere: {listed(weak).lower()}." if weak else ""
    st.markdown(
        f"**{len(trends) - len(weak)} of the paper's {len(trends)} trends hold** in full for its "
        f"Algorithm 1.{exceptions} {_SETUPS[example.name]} ({SCALE}). {_remark(example, stored)}"
    )
    _figures(example, stored, replications)
    _claims(example, stored)
    with st.expander("Check a point yourself"):
        _rerun(example, stored, seed)
    with st.expander("The stored table, and the command that made it"):
        command = f"privnet reproduce {example.name} --replications {replications} --seed {seed}"
        st.code(f"{command} -o {example.name}.csv", language="bash", wrap_lines=True)
        show_table(stored, "Download CSV", f"{example.name}.csv")


def _figures(example: Example, stored: pd.DataFrame, replications: int) -> None:
    panels, drawn = _PANELS[example.name], st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        only = widget(
            st.segmented_control,
            SHOWN,
            "Methods shown",
            required=True,
            label_visibility="collapsed",
        )
        st.caption(
            f"Stored results: each point is the mean of {replications} draws with 4 communities, "
            "with its 95% band. Likelihood is PrivNet's own method, on the same draws."
        )
    shown = stored if only == "both" else stored[stored["method"] == only]
    charts = [example_chart(shown, panel) for panel in panels]
    highest = (shown["mean_error"] + margins(shown, "error")).max()
    top = np.clip(1.05 * highest, 0.01, 1)
    for column, panel, chart in zip(drawn.columns(len(panels)), panels, charts, strict=True):
        with column:
            show_chart(chart.update_yaxes(range=[-0.02 * top, top]), title=panel.title)


def _claims(example: Example, stored: pd.DataFrame) -> None:
    findings = {
        name: {
            trend.claim: _in_words(judge(trend, stored, method)) for trend in TRENDS[example.name]
        }
        for method, name in METHOD_NAMES.items()
    }
    st.table(pd.DataFrame(findings))
    worse = worse_cells(stored, "likelihood", than="tucker")
    better = worse_cells(stored, "tucker", than="likelihood")
    where = "; ".join(_label(row) for row in worse.to_dict("records"))
    st.caption(
        f"Only differences beyond sampling noise count. Of {len(example.cells)} points, Likelihood "
        f"errs less than Algorithm 1 in {len(better)} and more in {len(worse)}"
        + (f" ({where})." if where else ".")
    )


def _remark(example: Example, stored: pd.DataFrame) -> str:
    """What the charts alone would not explain."""
    if example.with_unflipped:
        return (
            f"The highest mean error is {percent(stored['mean_error'].max())} with flipping and "
            f"{percent(stored['mean_unflipped_error'].max())} without, so the lines coincide."
        )
    if "n_private" in stored:
        private = stored["mean_private_error"]
        return (
            "Error falls mainly because private people become a smaller share: "
            f"{private.min():.0%} to {private.max():.0%} of them are misplaced (guessing: 75%)."
        )
    return ""


def _in_words(finding: Finding) -> str:
    text = f"**{finding.verdict.capitalize()}**"
    text += f": seen on {finding.n_agreeing} of {counted(finding.n_curves, 'curve')}"
    if finding.n_contrary:
        text += f"; {finding.n_contrary} of {finding.n_steps} steps go the other way"
    return text


def _rerun(example: Example, stored: pd.DataFrame, seed: int) -> None:
    cells = dict(enumerate(example.cells, 1))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        cell = cells[
            widget(
                st.selectbox,
                CELL,
                "Point",
                options=cells,
                format_func=lambda position: _label(cells[position].columns),
                width=260,
            )
        ]
        replications = widget(st.number_input, DRAWS, "Draws", width=140)
        study = replace(example, cells=[cell]).study(replications, seed)
        if clicked("Rerun", type="primary"):
            background.start_study("cell", study)
    if (job := background.job("cell")) and job.subject == study.fingerprint:
        background.follow("cell", partial(_compare, _rows_of(stored, cell)))
    else:
        background.discard("cell")
        st.caption(
            f"Seed {seed} with all the draws should give the stored numbers. Another "
            "processor rounds differently, which may move them within their intervals."
        )


def _compare(stored: pd.DataFrame, job: background.Job) -> None:
    tables = {"Stored": stored, "Just now": job.table()}
    st.table(pd.DataFrame({name: _intervals(rows) for name, rows in tables.items() if len(rows)}))


def _intervals(table: pd.DataFrame) -> dict[str, str]:
    halves = margins(table, "error")
    return {
        METHOD_NAMES[row.method]: f"{with_margin(row.mean_error, halves[row.Index])} "
        f"misplaced, from {counted(row.replications, 'draw')}"
        for row in table.itertuples()
    }


def _rows_of(stored: pd.DataFrame, cell: Cell) -> pd.DataFrame:
    return stored[(stored[list(cell.columns)] == pd.Series(cell.columns)).all(axis=1)]


def _label(columns: dict) -> str:
    return ", ".join(
        f"{symbol} = {columns[name]:g}" for name, symbol in _SYMBOLS.items() if name in columns
    )
