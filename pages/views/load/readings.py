"""The reader's doubts. Where a table can be read in two ways, both are shown to pick from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from pages.charts.text import counted, markdown_text, shortened
from pages.shell.upload_box import on_screen
from pages.state.loaded_files import LoadedFiles
from privnet_core.support import PrivNetError
from privnet_tools.formats import Ambiguity, Layout, Report, SparseNetwork, read_sparse

_MOST_DOUBTS, _MOST_CHOICES = 20, 3
_MOST_BYTES = 20_000_000  # larger files are not read again just to count a reading's people

# By the files, so that what was found goes when they do.
_outcomes: WeakKeyDictionary[LoadedFiles, dict[str, str]] = WeakKeyDictionary()


def doubts(loaded: LoadedFiles) -> None:
    """Each doubt as a warning. Files with the same choice of readings share one."""
    alike: dict[str, list[Ambiguity]] = {}
    for ambiguity in loaded.report.ambiguities:
        alike.setdefault(repr(ambiguity.readings), []).append(ambiguity)
    choices = list(alike.values())[:_MOST_CHOICES]
    for number, ambiguities in enumerate(choices):
        more = f" The same goes for {len(ambiguities) - 1} more." if ambiguities[1:] else ""
        st.warning(on_screen(ambiguities[0].cause + more), icon=":material/help:")
        _readings(loaded, ambiguities, number)
    shown = {ambiguity.doubt for ambiguities in choices for ambiguity in ambiguities}
    for doubt in [doubt for doubt in loaded.report.doubts if doubt not in shown][:_MOST_DOUBTS]:
        st.warning(on_screen(doubt), icon=":material/help:")


def _readings(loaded: LoadedFiles, ambiguities: Sequence[Ambiguity], number: int) -> None:
    readings = ambiguities[0].readings
    places = st.columns(len(readings), border=True)
    for i, ((words, settings), place) in enumerate(zip(readings.items(), places, strict=True)):
        layouts = dict(loaded.options.layouts)
        for ambiguity in ambiguities:
            layouts[ambiguity.name] = _with(layouts.get(ambiguity.name, Layout()), settings)
        with place:
            st.markdown(f"**{markdown_text(words[:1].upper() + words[1:])}**")
            st.markdown(_summary(loaded.whole) if not i else _outcome(loaded, layouts))
            st.button(
                "Read it this way" if i else "Keep this reading",
                key=loaded.key(f"reading_{number}_{i}"),
                on_click=loaded.read_with,
                kwargs={"layouts": layouts},
                icon=":material/swap_horiz:" if i else ":material/check:",
            )


def _with(layout: Layout, settings: Mapping[str, Any]) -> Layout:
    if "header" in settings:  # columns that were chosen by name may lose those names
        layout = Layout(kind=layout.kind, comments=layout.comments)
    return replace(layout, **settings)


def _outcome(loaded: LoadedFiles, layouts: Mapping[str, Layout]) -> str:
    if sum(len(file.data) for file in loaded.files) > _MOST_BYTES:
        return "The files are large, so pick this reading to see its people and edges."
    options, known = replace(loaded.options, layouts=layouts), _outcomes.setdefault(loaded, {})
    if (key := repr(options)) not in known:
        try:
            known[key] = _summary(read_sparse(loaded.files, options, Report()))
        except PrivNetError as error:
            known[key] = f"This gives no network. {on_screen(error)}"
    return known[key]


def _summary(network: SparseNetwork | None) -> str:
    """Its size, and a few edges by which the user will know the right reading."""
    if network is None:
        return "This gives no network."
    size = (
        f"{counted(len(network.nodes), 'person', 'people')}, {counted(len(network.edges), 'edge')}"
        f" in {counted(len(network.layers), 'layer')}"
    )
    step = max(len(network.edges) // 3, 1)
    pairs = dict.fromkeys(
        " – ".join(shortened(network.nodes[end], 20) for end in ends)
        for _, *ends in network.edges[::step][:3].tolist()
    )
    return f"{size}  \n:gray[Such as {markdown_text('; '.join(pairs))}]" if pairs else size
