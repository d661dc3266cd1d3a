"""Choices about the whole network: groups, weights, cuts, and whether it is already flipped."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.shell.widgets import value_widget
from pages.state.loaded_files import LoadedFiles, use_files
from privnet_tools.figures import layer_names
from privnet_tools.publishing import is_marked_flipped

_ENCODINGS = {
    "": "Detect",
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


def network_options(loaded: LoadedFiles) -> None:
    """Every control is drawn after a failed reading too, so that its choice can be taken back."""

    def control(draw: Callable, label: str, apply: Callable, value: Any, **looks: Any) -> None:
        value_widget(draw, label, apply, name=loaded.key(label), value=value, **looks)

    options, steps = loaded.options, loaded.steps
    if whole := loaded.whole:
        loaded.shown["names"] = list(whole.attributes), whole.layers
    attributes, layers = loaded.shown.get("names", ([], ()))
    st.subheader("Choices", anchor=False)
    groups = loaded.report.group_column or options.groups or ""
    control(
        st.selectbox,
        "Known groups",
        lambda name: loaded.read_with(groups=name or False),
        groups,
        options=list(dict.fromkeys(["", *attributes, groups])),
        format_func=lambda name: name or "No known groups",
        help="A column of a node table. Errors are scored against it, and detection never sees it.",
    )
    with st.expander("Keep a part"):
        control(
            st.multiselect,
            "Layers",
            lambda chosen: loaded.prepare_with(layers=chosen or None),
            steps.layers or (),
            options=layers[:5000],
            format_func=dict(zip(layers, layer_names(layers), strict=True)).get,
            placeholder="All",
        )
        control(
            st.checkbox,
            "Only people in every layer's largest connected part",
            lambda is_on: loaded.prepare_with(giant_components=is_on),
            steps.giant_components,
        )
        control(
            st.number_input,
            "Only people with at least this many ties",
            lambda least: loaded.prepare_with(min_degree=least or 0),
            steps.min_degree,
            min_value=0,
            help="Counted over all layers, before the cut.",
        )
        control(
            st.number_input,
            "Only this many of the best connected",
            lambda most: loaded.prepare_with(best_connected=most or None),
            steps.best_connected,
            min_value=0,
            step=50,
            placeholder="Everyone",
        )
    with st.expander("Weights, labels and encoding"):
        control(
            st.number_input,
            "Least weight that is a tie",
            lambda threshold: loaded.read_with(threshold=threshold),
            options.threshold,
            format="%g",
            step=1.0,
            placeholder="Any but zero",
        )
        control(
            st.checkbox,
            "Name people by id, not by label",
            lambda keep_ids: loaded.read_with(keep_ids=keep_ids),
            options.keep_ids,
        )
        control(
            st.selectbox,
            "Text encoding",
            lambda name: loaded.read_with(encoding=name or None),
            options.encoding or "",
            options=list(_ENCODINGS),
            format_func=_ENCODINGS.get,
        )
    if not (whole and is_marked_flipped(whole)):
        control(
            st.toggle,
            "These links are already flipped",
            loaded.mark_flipped,
            loaded.is_flipped,
            help="For a release exported as an edge list. It needs the table of preferences that "
            "came with it, and is never flipped again.",
        )
    # Flipped links stay marked, or they would be flipped again.
    undo = partial(use_files, loaded.files, loaded.is_flipped, afresh=True)
    st.button("Undo my choices", on_click=undo, type="tertiary", icon=":material/undo:")
