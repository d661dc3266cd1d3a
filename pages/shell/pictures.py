"""The live screens' pictures on an ordinary page, which draws them anew each time that it runs."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from pages.state import results
from privnet_core.detection import Elbow
from privnet_tools import Case
from privnet_tools.figures import Arrangement, percent
from privnet_tools.screens import (
    WEB,
    component_script,
    elbow_panel,
    full_ink,
    joined,
    matrix_picture,
)

_HOST = Path(__file__).parent / "web"
_picture = st.components.v2.component(
    "picture",
    html='<div class="pn-screen pn-still"><section></section></div>',
    css=joined(WEB / "stage.css", _HOST / "still.css"),
    js=component_script(_HOST / "still.js"),
    isolate_styles=False,
)


def show_elbow(chosen: Case, *, height: int, known: Elbow | None = None) -> None:
    """Draw the chart and its sentence. `known` is that of `elbow_panel`."""
    _show("elbow", "the elbow", height, {"elbow": elbow_panel(results.STEPS, chosen, known)})


def show_singular_values(values: np.ndarray, *, height: int) -> None:
    """Draw the paper's curve alone."""
    data = {"elbow": {"paper": {"original": values.tolist()}}}
    _show("elbow", "the singular values", height, data)


def show_matrix(
    cells: np.ndarray,
    arrangement: Arrangement,
    title: str,
    *,
    height: int,
    upper: np.ndarray | None = None,
) -> None:
    """Draw symmetric `cells`, in blue above 0 and in orange below it.

    Args:
        upper: other cells, for the half above the diagonal.
    """
    halves = [cells, cells if upper is None else upper]
    full = full_ink(np.array(halves))
    data = {
        "halves": [matrix_picture(half, full) for half in halves],
        "scale": f"Full colour: {percent(full)} of pairs linked."
        if arrangement.is_averaged
        else "",
        "names": arrangement.cell_names,
        **{name: getattr(arrangement, name) for name in ("bands", "ticks", "axis_title")},
    }
    _show("matrix", title, height, data)


def show_links(
    picture: Mapping[str, Any],
    title: str,
    *,
    height: int,
    on_pick: Callable[[int], None] = lambda _: None,
) -> None:
    """Draw what `links_picture` gave. `on_pick` gets the position of a person who is clicked."""
    _show("links", title, height, picture, on_pick)


def _show(
    kind: str,
    title: str,
    height: int,
    data: Mapping[str, Any],
    on_pick: Callable[[int], None] = lambda _: None,
) -> None:
    key = f"{kind} {title}"
    _picture(
        key=key,
        data={"kind": kind, "title": title, "height": height, "picture": data},
        on_picked_change=lambda: on_pick(st.session_state[key]["picked"]["person"]),
    )
