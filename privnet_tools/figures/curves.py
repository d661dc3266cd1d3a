"""A study's means as a line with its confidence band."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette
from privnet_tools.figures.study_parts import margins


def add_curve(
    chart: go.Figure,
    table: pd.DataFrame,
    x: str,
    *,
    name: str,
    look: palette.Look,
    of: str = "error",
    in_legend: bool = True,
) -> None:
    """The share `mean_{of}` against `x`, with a 95% band. `table` has one row for each x."""
    table = table.sort_values(x)
    along, mean = table[x].to_numpy(), table[f"mean_{of}"].to_numpy()
    half = margins(table, of).fillna(0).to_numpy()
    drawn = ~np.isnan(mean)
    chart.add_scatter(
        x=np.r_[along[drawn], along[drawn][::-1]],
        y=np.r_[(mean + half)[drawn], (mean - half)[drawn][::-1]].clip(0, 1),
        mode="lines",
        line=look.line | {"width": 0.6},  # Where bands overlap, their edges tell them apart.
        fill="toself",
        fillcolor=palette.faded(look.colour, 0.12),
        hoverinfo="skip",
        legendgroup=name,
        showlegend=False,
    )
    chart.add_scatter(
        x=along,
        y=mean,
        customdata=np.c_[half, table["replications"]],
        mode="lines+markers",
        line=look.line | {"width": 2},
        marker={"symbol": look.symbol, "size": 7},
        name=name,
        legendgroup=name,
        showlegend=in_legend,
        hovertemplate="%{x}: %{y:.2%} ± %{customdata[0]:.2%}, from %{customdata[1]} draws",
    )
