"""Choices about the whole network: groups, weights, cuts, and whether it is already flipped."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.shell.widgets import value_widget
from pages.state.loaded_files import LoadedFiles, start
from privnet_tools.figures import layer_names
from privnet_tools.formats import SparseNetwork
from privnet_tools.publishing import is_marked_flipped

_ENCODINGS = {
    None: "Detect",
    "utf-8": "UTF-8",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp850": "Western (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB)",
    "big5": "Chinese (Big5)",
    "cp949": "Korean",
}


def choices(loaded: LoadedFiles) -> None:
    if loaded.whole is not None:
        _groups(loaded, loaded.whole)
        if not is_marked_flipped(loaded.whole):
            _flipped(loaded)
        st.subheader("Keep a part", anchor=False)
        _preparing(loaded, loaded.whole)
    with st.expander("Weights, labels and encoding"):
        _rare(loaded)
    st.button(
        "Undo my choices",
        on_click=_undo,
        args=(loaded,),
        type="tertiary",
        icon=":material/undo:",
    )


def _undo(loaded: LoadedFiles) -> None:
    """Read the files afresh. Flipped edges stay marked, or they would be flipped again."""
    kept = ("is_flipped", "in_box")
    start(loaded.files, **{name: getattr(loaded, name) for name in kept})


def _control(
    loaded: LoadedFiles, draw: Callable, label: str, apply: Callable, **settings: Any
) -> None:
    """Draw a widget whose value is kept in `loaded`, so that it outlasts a page change."""
    value_widget(draw, label, apply, name=loaded.key(label), **settings)


def _groups(loaded: LoadedFiles, whole: SparseNetwork) -> None:
    if not whole.attributes:
        st.caption("To score against known groups, add a node table with a column for them.")
        return
    _control(
        loaded,
        st.selectbox,
        "Known groups",
        lambda name: loaded.read_with(groups=name or False),
        options=["", *whole.attributes],
        value=loaded.report.group_column or "",
        format_func=lambda name: name or "No known groups",
        help="Errors are scored against them. Detection never sees them.",
    )


def _flipped(loaded: LoadedFiles) -> None:
    _control(
        loaded,
        st.toggle,
        "These edges are already flipped",
        loaded.mark_flipped,
        value=loaded.is_flipped,
        help="For a release exported as an edge list. It needs the table of preferences that "
        "came with it, and is never flipped again.",
    )


def _preparing(loaded: LoadedFiles, whole: SparseNetwork) -> None:
    steps = loaded.steps
    if len(whole.layers) > 1:
        _control(
            loaded,
            st.multiselect,
            "Layers",
            lambda layers: loaded.prepare_with(layers=layers or None),
            options=whole.layers[:5000],
            format_func=dict(zip(whole.layers, layer_names(whole.layers), strict=True)).get,
            value=steps.layers or (),
            placeholder=f"All {len(whole.layers):,}",
        )
    _control(
        loaded,
        st.checkbox,
        "Only people in every layer's giant component",
        lambda is_on: loaded.prepare_with(giant_components=is_on),
        value=steps.giant_components,
        help="The paper's step: those in the largest connected part of each layer.",
    )
    left, right = st.columns(2)
    _control(
        loaded,
        left.number_input,
        "Minimum degree",
        lambda least: loaded.prepare_with(min_degree=least or 0),
        value=steps.min_degree,
        min_value=0,
        help="Keep people with at least this many edges over all layers, counted before the cut.",
    )
    _control(
        loaded,
        right.number_input,
        "Best-connected",
        lambda most: loaded.prepare_with(best_connected=most or None),
        value=steps.best_connected,
        min_value=0,
        step=50,
        placeholder="Everyone",
        help="Keep this many people: those with the most edges. 0 keeps everyone.",
    )


def _rare(loaded: LoadedFiles) -> None:
    options = loaded.options
    _control(
        loaded,
        st.number_input,
        "Least weight that is an edge",
        lambda threshold: loaded.read_with(threshold=threshold),
        value=options.threshold,
        format="%g",
        step=1.0,
        placeholder="Any but zero",
    )
    _control(
        loaded,
        st.checkbox,
        "Name people by id, not by label",
        lambda keep_ids: loaded.read_with(keep_ids=keep_ids),
        value=options.keep_ids,
    )
    names = list(_ENCODINGS.values())
    _control(
        loaded,
        st.selectbox,
        "Text encoding",
        lambda name: loaded.read_with(encoding=list(_ENCODINGS)[names.index(name)]),
        options=names,
        value=_ENCODINGS[options.encoding],
    )
