"""Every piece of text that a release will publish, and the controls that replace it."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.widgets import value_widget, widget
from pages.state.choices import Control, Switch
from pages.views.release.plan import OF_THIS_NETWORK, OWNER, Plan
from privnet_tools.figures import counted, shortened
from privnet_tools.publishing import (
    NOTHING_ELSE,
    PSEUDONYMS_ARE_NOT_ANONYMITY,
    numbered_layers,
    pseudonyms_for,
)
from privnet_tools.support import printable

PSEUDONYMS = Switch("release_pseudonyms", False, page="release", in_link=False)
# Pairs of a layer's name and the name to publish it under.
LAYER_NAMES: Control[tuple[tuple[str, str], ...]] = Control(
    "release_layer_names", (), **OF_THIS_NETWORK
)


def with_names(plan: Plan) -> Plan:
    """The plan with the pseudonyms and the layer names that were chosen."""
    names = tuple((old, new) for old, new in LAYER_NAMES.value if old in plan.network.layers)
    return replace(plan, pseudonyms=PSEUDONYMS.value, layer_names=() if plan.is_merged else names)


def names_panel(plan: Plan) -> None:
    people, layers = st.columns(2, gap="large")
    with people:
        _people(plan)
    with layers:
        _layers(plan)
    st.caption(f"Each person's preference is published too, with the flipped edges. {NOTHING_ELSE}")


def _people(plan: Plan) -> None:
    n_nodes = plan.network.n_nodes
    if plan.pseudonyms:
        first, *_, last = pseudonyms_for(n_nodes) * 2
        st.markdown(f"**{counted(n_nodes, 'pseudonym')}:** {first} to {last}")
    else:
        st.markdown(f"**{counted(n_nodes, 'name')} of people**")
        _listing(sorted(plan.network.nodes))
    if widget(st.checkbox, PSEUDONYMS, "Replace names with pseudonyms"):
        st.caption(f"You get the key as a separate file. {PSEUDONYMS_ARE_NOT_ANONYMITY}")


def _layers(plan: Plan) -> None:
    n_layers = len(plan.layers)
    st.markdown(f"**{counted(n_layers, 'layer name')}**")
    _listing(sorted(plan.layers))
    if plan.is_merged:
        return
    layers, chosen = plan.network.layers, dict(plan.layer_names)
    with st.expander("Layer names", icon=":material/edit:"):
        with st.container(horizontal=True):
            st.button("Number the layers", on_click=lambda: _rename(numbered_layers(layers)))
            st.button("Restore the names", on_click=_rename, args=({},), disabled=not chosen)
        with st.container(height=290 if n_layers > 4 else "content", border=False):
            for old in layers:
                _name_box(old, chosen.get(old, old))


def _listing(names: list[str]) -> None:
    """The names exactly as they are, however many, in a box that scrolls."""
    text = ", ".join(f'"{printable(name)}"' for name in names)
    height = "content" if len(text) < 240 else 120
    st.code(text, language=None, wrap_lines=True, height=height)  # type: ignore[arg-type]


def _name_box(old: str, new: str) -> None:
    def take(typed: str) -> None:
        _rename(dict(LAYER_NAMES.value) | {old: typed.strip() or old})

    label = f"Publish {markdown_text(shortened(old, 60))} as"
    value_widget(st.text_input, label, take, name=f"layer {hash((OWNER.value, old))}", value=new)


def _rename(names: Mapping[str, str]) -> None:
    LAYER_NAMES.set(tuple((old, new) for old, new in names.items() if new != old))
