"""Every piece of text that a release will publish, and the controls that replace it."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.widgets import value_widget, widget
from pages.state.choices import Control, Switch
from pages.views.release.decision_panel import OF_THIS_NETWORK, OWNER
from privnet_core import Network
from privnet_tools.figures import counted, shortened
from privnet_tools.publishing import (
    DIRECTION_IS_LOST,
    PSEUDONYMS_ARE_NOT_ANONYMITY,
    ReleasePlan,
    numbered_layers,
)
from privnet_tools.support import printable

PSEUDONYMS = Switch("release_pseudonyms", False, page="release", in_link=False)
# These are pairs of a layer's name and the name to publish it under.
LAYER_NAMES: Control[tuple[tuple[str, str], ...]] = Control(
    "release_layer_names", (), **OF_THIS_NETWORK
)


def choose_names(network: Network) -> tuple[bool, dict[str, str]]:
    """Draw the controls. Returns whether people get pseudonyms, and the layers' new names."""
    names = {old: new for old, new in LAYER_NAMES.value if old in network.layers}
    people, layers = st.columns(2, gap="large")
    with people:
        if pseudonyms := widget(st.checkbox, PSEUDONYMS, "Replace names with pseudonyms"):
            st.caption(f"Each will end with the draw's code. {PSEUDONYMS_ARE_NOT_ANONYMITY}")
    if not network.is_merged:
        with layers.expander("Layer names", icon=":material/edit:"):
            with st.container(horizontal=True):
                st.button(
                    "Number the layers", on_click=lambda: _rename(numbered_layers(network.layers))
                )
                st.button("Restore the names", on_click=_rename, args=({},), disabled=not names)
            for old in network.layers:
                value_widget(
                    st.text_input,
                    f"Publish {markdown_text(shortened(old, 60))} as",
                    partial(_take_name, old),
                    name=f"layer {hash((OWNER.value, old))}",
                    value=names.get(old, old),
                )
    return pseudonyms, names


def names_panel(plan: ReleasePlan) -> None:
    """The names exactly as they are, however many, in boxes that scroll."""
    kinds = {"pseudonym" if plan.pseudonyms else "name": plan.nodes, "layer name": plan.layers}
    for column, (kind, names) in zip(st.columns(2, gap="large"), kinds.items(), strict=True):
        text = ", ".join(f'"{printable(name)}"' for name in names)
        column.markdown(f"**{counted(len(names), kind)}**")
        column.code(
            text, language=None, wrap_lines=True, height="content" if len(text) < 240 else 120
        )
    st.caption(
        "Each person's preference is published too, with the flipped links and a statement of the "
        "budgets. No groups or other attributes are."
    )
    if plan.network.was_directed:
        st.markdown(DIRECTION_IS_LOST)


def _take_name(old: str, typed: str) -> None:
    _rename(dict(LAYER_NAMES.value) | {old: typed.strip() or old})


def _rename(names: Mapping[str, str]) -> None:
    LAYER_NAMES.set(tuple((old, new) for old, new in names.items() if new != old))
