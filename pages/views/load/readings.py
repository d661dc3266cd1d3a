"""The reader's doubts. Where a table can be read in two ways, both are shown to pick from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.upload_box import on_screen
from pages.state.loaded_files import LoadedFiles
from privnet_core.support import PrivNetError
from privnet_tools.figures import counted, shortened
from privnet_tools.formats import Ambiguity, Reading, Report, SparseNetwork, read_sparse

_MOST_DOUBTS, _MOST_CHOICES = 20, 3
_MOST_BYTES = 20_000_000  # larger files take too long to read again for each reading

# By the files, so that what was found goes when they do.
_outcomes: WeakKeyDictionary[LoadedFiles, dict[str, str]] = WeakKeyDictionary()


def doubts(loaded: LoadedFiles) -> None:
    """Each doubt as a warning. Files with the same choice of readings share one."""
    alike: dict[str, list[Ambiguity]] = {}
    is_small = sum(len(file.data) for file in loaded.files) <= _MOST_BYTES
    for ambiguity in loaded.report.ambiguities if is_small else ():
        alike.setdefault(repr(ambiguity.readings), []).append(ambiguity)
    shown: set[str] = set()
    for number, ambiguities in enumerate(list(alike.values())[:_MOST_CHOICES]):
        readings = {
            words: _layouts(loaded, ambiguities, settings)
            for words, settings in ambiguities[0].readings.items()
        }
        # One setting can overrule several guesses. Keeping a reading must change none of them.
        kept = _outcome(loaded, next(iter(readings.values())))
        if loaded.whole is None or kept == _summary(loaded.whole):
            more = f" The same goes for {len(ambiguities) - 1} more." if ambiguities[1:] else ""
            st.warning(on_screen(ambiguities[0].cause + more), icon=":material/help:")
            _cards(loaded, readings, number)
            shown |= {ambiguity.doubt for ambiguity in ambiguities}
    for doubt in [doubt for doubt in loaded.report.doubts if doubt not in shown][:_MOST_DOUBTS]:
        st.warning(on_screen(doubt), icon=":material/help:")


def _cards(loaded: LoadedFiles, readings: Mapping[str, dict[str, Reading]], number: int) -> None:
    places = st.columns(len(readings), border=True)
    for i, ((words, layouts), place) in enumerate(zip(readings.items(), places, strict=True)):
        place.markdown(f"**{markdown_text(words[:1].upper() + words[1:])}**")
        place.markdown(_outcome(loaded, layouts))
        place.button(
            "Read it this way" if i else "Keep this reading",
            key=loaded.key(f"reading_{number}_{i}"),
            on_click=loaded.read_with,
            kwargs={"readings": layouts},
            icon=":material/swap_horiz:" if i else ":material/check:",
        )


def _layouts(
    loaded: LoadedFiles, ambiguities: Sequence[Ambiguity], settings: Mapping[str, Any]
) -> dict[str, Reading]:
    """The choices made so far, with these settings added for each ambiguous table."""
    layouts = dict(loaded.options.readings)
    for ambiguity in ambiguities:
        layout = layouts.get(ambiguity.name, Reading())
        if "header" in settings:  # columns that were chosen by name may lose those names
            layout = Reading(kind=layout.kind, comments=layout.comments)
        layouts[ambiguity.name] = replace(layout, **settings)
    return layouts


def _outcome(loaded: LoadedFiles, layouts: Mapping[str, Reading]) -> str:
    options, known = replace(loaded.options, readings=layouts), _outcomes.setdefault(loaded, {})
    if (key := repr(options)) not in known:
        try:
            known[key] = _summary(read_sparse(loaded.files, options, Report()))
        except PrivNetError as error:
            known[key] = f"This gives no network. {on_screen(error)}"
    return known[key]


def _summary(network: SparseNetwork) -> str:
    """Its size, and a few edges by which the user will know the right reading."""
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
