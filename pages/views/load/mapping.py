"""How each file was read, with a preview and the controls to change it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.widgets import value_widget
from pages.state.loaded_files import LoadedFiles
from privnet_tools.figures import shortened
from privnet_tools.formats import (
    EDGE_LIST,
    KINDS,
    MATRIX,
    NODE_TABLE,
    NOMINATIONS,
    ROSTER,
    Reading,
    View,
)
from privnet_tools.support import is_number

_ENDS = ("source", "target")
_EDGE_ROLES = (*_ENDS, "layer", "weight", "target_layer")
_NONE, _SEVERAL = -1, -2
_MOST_PANELS = 12
_QUESTIONS = {NOMINATIONS: "Columns whose cells name people", ROSTER: "Columns named for people"}
_PERIODS = {"All times together": None} | {
    f"A layer for each {unit}": unit for unit in ("hour", "day", "week", "month", "year")
}
_SEPARATORS = {"Detect": None, "A cell is one name": False, "Comma": ",", "Semicolon": ";"}
_COMMENTS = {"Detect": None, "Are comments": True, "Are data": False}
_CODES = {"Detect": None, "There are none": False}


def file_panels(loaded: LoadedFiles) -> None:
    """One panel for each set of files that were read alike."""
    alike: dict[tuple, list[View]] = {}
    for view in loaded.report.views:
        alike.setdefault((view.kind, view.columns, *view.roles.items()), []).append(view)
    for number, views in enumerate(list(alike.values())[:_MOST_PANELS]):
        more = f" and {len(views) - 1} more like it" if len(views) > 1 else ""
        title = f"**{markdown_text(views[0].name)}**{more}: {views[0].kind}"
        with st.expander(title, expanded=number < 2 and bool(views[0].columns or views[0].roles)):
            _Panel(loaded, views).draw()
    if len(alike) > _MOST_PANELS:
        st.caption(f"{len(alike) - _MOST_PANELS} more are not shown.")


class _Panel:
    def __init__(self, loaded: LoadedFiles, views: Sequence[View]) -> None:
        self.loaded, self.views, self.view = loaded, views, views[0]
        self.roles = self.view.roles

    @property
    def layout(self) -> Reading:
        """Read afresh, since a second change can be made before the first is drawn."""
        return self.loaded.options.readings.get(self.view.name, Reading())

    def draw(self) -> None:
        view = self.view
        if len(self.views) > 1:
            st.caption(markdown_text(", ".join(other.name for other in self.views)))
        if not view.columns:
            for role, names in view.roles.items():
                st.markdown(f"{role.capitalize()}: {markdown_text(', '.join(names))}")
            if not view.roles:
                st.caption("This file has no columns to choose from.")
            return
        st.dataframe(self._preview(), hide_index=True, row_height=28)
        if view.kind == NODE_TABLE:
            self._choice("node", "Names that the edges use", {}, lambda c: self._set(node=c))
        elif view.kind in _QUESTIONS:
            self._survey_controls()
        elif view.kind == EDGE_LIST or "source" in view.roles:
            self._edge_controls()
        if "time" in self.roles:
            self._typed("period", "Cut by time", _PERIODS, str, "Or type a length, such as 15min.")
        if view.is_plain_table:
            self._table_controls()
        if view.is_plain_table and view.kind in (EDGE_LIST, MATRIX, *_QUESTIONS):
            self._cell_controls()

    def _preview(self) -> pd.DataFrame:
        """The columns that were used come first: a survey has many others."""
        role_of = {name: role for role, names in self.view.roles.items() for name in names}
        width = len(self.view.preview[0]) if self.view.preview else len(self.view.columns)
        frame = pd.DataFrame(list(self.view.preview), columns=self.view.columns[:width])
        if width > 6:
            frame = frame[sorted(frame.columns, key=lambda name: name not in role_of)]
        return frame.rename(columns={n: f"{n} → {r}" for n, r in role_of.items() if n != r})

    def _edge_controls(self) -> None:
        shown = _EDGE_ROLES if len(self.view.columns) > 3 else _EDGE_ROLES[:-1]
        for role, place in zip(shown, st.columns(len(shown)), strict=True):
            extra = {} if role in _ENDS else {_NONE: "None"}
            if role == "layer" and self._weight_like():
                extra[_SEVERAL] = "A column a layer"
            with place:
                label = "Target's layer" if role == "target_layer" else role.capitalize()
                self._choice(role, label, extra, lambda c, role=role: self._give(role, c))
        if "layer_weights" in self.roles:
            self._several(
                "layer_weights", "Columns that are layers", lambda c: self._give("layer", c)
            )

    def _survey_controls(self) -> None:
        def give(role: str, value: Any) -> None:
            taken = value if isinstance(value, list) else [value]
            kept = {r: [c for c in self.roles.get(r, ()) if c not in taken] for r in _QUESTIONS}
            source = [c for c in self.roles.get("source", ()) if c not in taken]
            self._set(
                **{r: c or None for r, c in kept.items()} | {"source": source or None, role: value}
            )

        left, right = st.columns(2)
        with left:
            self._choice("source", "Source (who answered)", {}, lambda c: give("source", c))
        with right:
            self._choice("layer", "Wave", {_NONE: "None"}, lambda c: give("layer", c))
        for role, label in _QUESTIONS.items():
            if role in self.roles or role == self.view.kind:
                self._several(role, label, lambda c, role=role: give(role, c or None))

    def _table_controls(self) -> None:
        view, comments = self.view, self.layout.comments
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._widget(
                st.selectbox,
                "Read as",
                lambda kind: self._start_over(kind, self.layout.header),
                options=KINDS,
                value=view.kind,
                width=200,
                help="An edge list has a row for each pair. With a row for each respondent, "
                "nominations name people in the cells, and a roster has a column for each person.",
            )
            self._widget(
                st.checkbox,
                "The first row names the columns",
                lambda header: self._start_over(self.layout.kind, header),
                value=bool(view.reading.header),
            )
            if not bool(view.reading.header):
                self._widget(
                    st.checkbox,
                    "It gives the sizes",
                    lambda sizes: self._store(replace(self.layout, sizes=sizes)),
                    value=bool(view.reading.sizes),
                    help="Such as the numbers of people and of edges.",
                )
            if comments is not None or "`comments=" in " ".join(self.loaded.report.doubts):
                self._widget(
                    st.selectbox,
                    "Lines with # or %",
                    lambda words: self._store(replace(self.layout, comments=_COMMENTS[words])),
                    options=list(_COMMENTS),
                    value=_name_of(comments, _COMMENTS),
                    width=200,
                )

    def _cell_controls(self) -> None:
        """Folded away, unless a doubt points here or a choice was made here."""
        doubts = " ".join([*self.loaded.report.doubts, str(self.loaded.error)])
        is_needed = bool(re.search(r"`(missing=|split=|source=\[|within=|time=)", doubts))
        is_needed |= self.layout.missing is not None or self.layout.split is not None
        is_needed |= len(self.roles.get("source", ())) > 1
        with st.expander("Codes, several names in a cell, and more", expanded=is_needed):
            left, right = st.columns(2)
            with left:
                help = "What stands for nobody or no answer. Type your own, such as: NA, -99"
                self._typed("missing", "Codes for missing", _CODES, _codes, help)
            if self.view.kind == MATRIX:
                return
            with right:
                self._typed(
                    "split", "Separator within cells", _SEPARATORS, str, "Or type your own."
                )
            give = self._give if "target" in self.roles else lambda role, c: self._set(**{role: c})
            for role, label, place in (
                ("within", "Ids start again in each", left),
                ("time", "Time", right),
            ):
                with place:
                    self._choice(role, label, {_NONE: "None"}, partial(give, role))
            if "target" not in self.roles:
                return
            for end, label, place in (
                ("source", "Columns that together name the source", left),
                ("target", "Columns that together name the target", right),
            ):
                with place:
                    self._several(end, label, lambda c, end=end: self._give(end, c or None))

    def _weight_like(self) -> list[str]:
        """The columns besides the two ends that could hold a layer's weights."""
        ends = self.roles.get("source", ()) + self.roles.get("target", ())
        cells = zip(self.view.columns, zip(*self.view.preview, strict=True), strict=False)
        return list(self.roles.get("layer_weights", ())) or [
            name for name, c in cells if name not in ends and all(map(is_number, filter(None, c)))
        ]

    def _title(self, column: str) -> str:
        question = self.view.questions.get(column)
        return f"{column}: {shortened(question, 40)}" if question else column

    def _choice(self, role: str, label: str, extra: dict[int, str], apply: Callable) -> None:
        """A select box of the columns, by position, since a column may be called "None"."""
        columns = self.view.columns
        names = dict(enumerate(map(self._title, columns))) | extra
        chosen = _SEVERAL if role == "layer" and "layer_weights" in self.roles else _NONE
        if role in self.roles and chosen == _NONE:
            chosen = columns.index(self.roles[role][0])
            if len(self.roles[role]) > 1:
                names[chosen] = " + ".join(self.roles[role])
        meaning = {**dict(enumerate(columns)), _NONE: False, _SEVERAL: self._weight_like()}
        self._widget(
            st.selectbox,
            label,
            lambda position: apply(meaning[position]),
            options=list(names),
            value=chosen if chosen in names else None,
            format_func=names.__getitem__,
        )

    def _several(self, role: str, label: str, apply: Callable) -> None:
        columns, chosen = self.view.columns, self.roles.get(role, ())
        self._widget(
            st.multiselect, label, apply, options=columns, value=chosen, format_func=self._title
        )

    def _typed(
        self, field: str, label: str, named: dict[str, Any], parse: Callable, help: str
    ) -> None:
        """A select box of the usual values, which also takes any that is typed."""
        value: Any = False if getattr(self.layout, field) == [] else getattr(self.layout, field)
        if value not in named.values():
            named = named | {", ".join(value) if isinstance(value, list) else value: value}
        self._widget(
            st.selectbox,
            label,
            lambda text: self._store(
                replace(
                    self.layout,
                    **{field: named[text] if text in named else parse(text or "") or None},
                )
            ),
            options=list(named),
            value=_name_of(value, named),
            accept_new_options=True,
            help=help,
        )

    def _give(self, role: str, given: Any) -> None:
        """Keep the other roles as shown. One that loses its only column takes the freed one."""
        held = {r: list(self.roles.get(r, ())) for r in (*_EDGE_ROLES, "time", "within")}
        held["layer"] = list(self.roles.get("layer_weights", held["layer"]))
        is_list = {"layer": "layer_weights" in self.roles} | {role: isinstance(given, list)}
        new = given if isinstance(given, list) else [given] * bool(given)
        freed = held[role] if len(held[role]) == 1 and not is_list[role] else []
        for other, columns in held.items():
            rest = [column for column in columns if column not in new]
            held[other] = freed if columns and not rest else rest
        held[role] = new

        def told(role: str, columns: list[str]) -> Any:
            if not columns:
                return None if role in _ENDS else False
            is_layers = role == "layer" and is_list["layer"]
            return columns if columns[1:] or is_layers else columns[0]

        period = self.layout.period if held["time"] else None
        self._set(**{r: told(r, columns) for r, columns in held.items()}, period=period)

    def _set(self, **columns: Any) -> None:
        kind = self.view.kind if self.view.is_plain_table else None
        self._store(replace(self.layout, kind=kind, **columns))

    def _start_over(self, kind: str | None, header: bool | None) -> None:
        """The columns' roles do not outlast a change of either."""
        self._store(Reading(kind=kind, header=header, comments=self.layout.comments))

    def _store(self, layout: Reading) -> None:
        readings = {view.name: layout for view in self.views}
        self.loaded.read_with(readings={**self.loaded.options.readings, **readings})

    def _widget(self, draw: Callable, label: str, apply: Callable, **settings: Any) -> None:
        name = self.loaded.key(f"{label} {hash(self.view.name)}")
        value_widget(draw, label, apply, name=name, **settings)


def _name_of(value: Any, named: dict[str, Any]) -> str:
    return list(named)[list(named.values()).index(value)]


def _codes(text: str) -> list[str]:
    return [code.strip() for code in text.split(",") if code.strip()]
