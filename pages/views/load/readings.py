"""The reader's doubts. Where a table can be read in two ways, both are shown to pick from."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from pages.shell.text import markdown_text, on_screen
from pages.shell.widgets import value_widget
from pages.state.loaded_files import LoadedFiles
from privnet_core.support import PrivNetError
from privnet_tools.figures import counted, shortened
from privnet_tools.formats import Ambiguity, Options, Report, read_sparse

_MOST_DOUBTS, _MOST_QUESTIONS = 20, 3
_MOST_BYTES = 20_000_000  # Larger files take too long to read again for each reading.


@dataclass
class _Question:
    """It stays on the page once answered, so that the answer can be changed."""

    ambiguities: list[Ambiguity]  # of the tables that have the same choice of readings
    outcomes: list[str]
    answer: str | None = None


def doubts(loaded: LoadedFiles) -> None:
    alike: dict[str, list[Ambiguity]] = {}
    for ambiguity in loaded.report.ambiguities:
        alike.setdefault(repr(ambiguity.readings), []).append(ambiguity)
    asked: dict[str, _Question] = loaded.shown.get("questions", {})
    asked = {key: question for key, question in asked.items() if question.answer or key in alike}
    is_small = sum(len(file.data) for file in loaded.files) <= _MOST_BYTES
    for key, ambiguities in list(alike.items())[:_MOST_QUESTIONS]:
        if key not in asked:
            readings = ambiguities[0].readings if is_small else {}
            outcomes = [_outcome(loaded, _options(loaded, ambiguities, r)) for r in readings]
            asked[key] = _Question(ambiguities, outcomes)
    loaded.shown["questions"] = asked

    for key, question in asked.items():
        first, *others = question.ambiguities
        more = f" The same goes for {len(others)} more." if others else ""
        label = f"{on_screen(first.cause)}{more} **Which is right?**"
        if not question.answer:
            label = f":orange[:material/help:] {label} The first is in use until you say."
        with st.container(border=True):
            value_widget(
                st.radio,
                label,
                partial(_answer, loaded, question),
                name=loaded.key(str(hash(key))),
                options=list(first.readings),
                value=question.answer,
                format_func=markdown_text,
                captions=question.outcomes or None,
            )
    shown = {each.doubt for question in asked.values() for each in question.ambiguities}
    for doubt in [doubt for doubt in loaded.report.doubts if doubt not in shown][:_MOST_DOUBTS]:
        st.warning(on_screen(doubt), icon=":material/help:")


def _answer(loaded: LoadedFiles, question: _Question, reading: str) -> None:
    question.answer = reading
    loaded.read_with(readings=_options(loaded, question.ambiguities, reading).readings)


def _options(loaded: LoadedFiles, ambiguities: list[Ambiguity], reading: str) -> Options:
    """The choices made so far, with this reading of each table in place of its rivals."""
    rivals = ambiguities[0].readings
    undone: dict[str, Any] = {field: None for settings in rivals.values() for field in settings}
    chosen = {
        each.name: replace(loaded.choices_for(each.name), **undone).updated(**rivals[reading])
        for each in ambiguities
    }
    return replace(loaded.options, readings={**loaded.options.readings, **chosen})


def _outcome(loaded: LoadedFiles, options: Options) -> str:
    """The network's size, and a few ties by which the visitor will know the right reading."""
    try:
        network = read_sparse(loaded.files, options, Report())
    except PrivNetError as error:
        return f"This gives no network. {on_screen(error)}"
    step = max(len(network.edges) // 3, 1)
    pairs = dict.fromkeys(
        " – ".join(shortened(network.nodes[end], 20) for end in ends)
        for _, *ends in network.edges[::step][:3].tolist()
    )
    return (
        f"{counted(len(network.nodes), 'person', 'people')}, {counted(len(network.edges), 'tie')} "
        f"in {counted(len(network.layers), 'layer')}. {markdown_text('; '.join(pairs))}"
    )
