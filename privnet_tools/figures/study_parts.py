"""What the figures of a study share: its series, their names and looks, and panels to hold them."""

import math
from collections.abc import Iterable
from itertools import count

import pandas as pd
import plotly.graph_objects as go

from privnet_tools.figures import palette, plots
from privnet_tools.figures.words import METHOD_NAMES, plotly_text
from privnet_tools.scenarios.numbers import setting_of
from privnet_tools.studies.engine.results import margin
from privnet_tools.studies.own_methods import GENIE, PREDICTED

WHOSE = {
    "error": "Everyone",
    "private_error": "Private people",
    "open_error": "Open people",
    "own_error": "People with their own level",
    "others_error": "Everyone else",
}
STUDY_METHOD_NAMES = METHOD_NAMES | {GENIE: "Best possible (genie)", PREDICTED: "Predicted"}
_MECHANISM_NAMES = {"product": "The paper's rule", "stricter": "Stricter", "laplace": "Laplace"}


def series_of(table: pd.DataFrame) -> list[tuple[str, palette.Look, pd.DataFrame]]:
    """The name to show, the look and the rows of each method, under each mechanism.

    Under the first mechanism, one of our methods has the look that it has on every page.
    """
    mechanisms = table.get("mechanism", pd.Series("", table.index))
    series, positions = [], count()
    for (mechanism, method), rows in table.groupby([mechanisms, "method"], sort=False):
        names = [_MECHANISM_NAMES.get(mechanism, mechanism)] if mechanism != "" else []
        if not names or table.method.nunique() > 1:
            names.append(STUDY_METHOD_NAMES.get(method, method))
        is_ours = method in STUDY_METHOD_NAMES and mechanism == mechanisms.iloc[0]
        look = palette.curve(method) if is_ours else palette.curve("", next(positions))
        series.append((plotly_text(", ".join(map(str, names))), look, rows))
    return series


def margins(table: pd.DataFrame, of: str) -> pd.Series:
    """Half of each row's 95% interval; NaN where there is none."""
    return pd.Series(margin(table[f"std_{of}"], table.replications), table.index)


def error_title(of: str) -> str:
    """What the axis of this error says."""
    return "People misplaced" if of == "error" else f"Misplaced among {WHOSE.get(of, of).lower()}"


def axis_title(name: str) -> str:
    """What the axis of this setting says."""
    setting = setting_of(name)
    label = plotly_text(setting.label.removesuffix(" (f)"))
    return f"{label} (0 private, 1 open)" if "0 is fully private" in setting.help else label


def panels(
    titles: Iterable[str], x_title: str, y_title: str, most_columns: int, height: int
) -> go.Figure:
    """Panels that share their y axis, with one x title under them all."""
    titles = list(titles)
    n_columns = min(len(titles), most_columns)
    chart = plots.figure("", "", height=height, margin={"l": 10, "r": 10, "t": 55, "b": 65})
    chart.set_subplots(
        math.ceil(len(titles) / n_columns),
        n_columns,
        shared_yaxes=True,
        subplot_titles=titles,
        x_title=x_title,
        horizontal_spacing=0.07,
        vertical_spacing=80 / height,
    )
    chart.layout.annotations[-1].yshift = -42  # below tick labels that a phone turns upright
    chart.update_yaxes(automargin=True).update_yaxes(title=y_title, col=1)
    chart.update_layout(legend={"xref": "container", "y": 1, "yref": "container", "yanchor": "top"})
    return chart.update_annotations(font_size=13)
