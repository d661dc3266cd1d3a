"""Say what became of every row, column and distinct answer of a table.

Each is used, left out because the format or the user says so, or unexplained. What is unexplained
and could hold a person or a tie is a doubt. The account knows no particular trap, so it also
catches those that no guess in `propose/` was written for.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from privnet_tools.formats.common import counted, quoted, vocabulary
from privnet_tools.formats.common.options import MATRIX
from privnet_tools.formats.common.report import LEFT_OUT, UNEXPLAINED, USED, Entry
from privnet_tools.formats.tables import pair_counts, unused_columns
from privnet_tools.formats.tables.builder.answers import meanings
from privnet_tools.formats.tables.names import spelled_as
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.support.spreadsheet import is_number

_ROWS_SHOWN = 5
_FEWEST_IN_TWO_MODES = 8  # Fewer rows often have no name at both ends.
_SKIP_REMEDY = "leave the lines out (`skip_lines=`)."


class Account:
    """Writes one table's account into its view, and its doubts into the report."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal, self.view, self.reading = proposal, proposal.view, proposal.reading
        self.table, self.told = proposal.table, proposal.told
        self.roles = {role: columns for role, columns in proposal.roles.items() if columns}

    def of_skipped(self) -> None:
        """The comments, lines and columns that the reading leaves out."""
        grid, reading = self.proposal.grid, self.reading
        if grid and grid.comments:
            self._add(LEFT_OUT, f"Left out the comments {quoted(grid.comments, 2)}.")
        lines_for = defaultdict(list)
        if grid:
            n_above = int((grid.lines <= (reading.skip or 0)).sum())
            lines_for["above the table"] = grid.lines[:n_above].tolist()
            lines_for["the sizes"] = grid.lines[n_above : n_above + bool(reading.sizes)].tolist()
        for line, reason in (reading.skip_lines or {}).items():
            lines_for[reason].append(line)
        for reason, lines in lines_for.items():
            shown = np.isin(grid.lines, lines[:_ROWS_SHOWN]) if grid else None
            rows = (
                dict(zip(grid.lines[shown].tolist(), map(tuple, grid.cells[shown]), strict=True))
                if grid
                else {}
            )
            if lines:
                self._add(LEFT_OUT, f"Left out {_lines(lines)}: {reason}.", rows)
        columns_for: dict[str, list[str]] = defaultdict(list)
        for column, reason in (reading.ignore or {}).items():
            others = (columns for role, columns in self.roles.items() if role != "ignore")
            found = set(self.table.present([column])).difference(*others)
            columns_for[reason] += self.table.names(found)
        for reason, columns in columns_for.items():
            if columns:
                self._add(LEFT_OUT, f"Left out {quoted(columns)}: {reason}.")

    def of_ties(self, edges: Edges) -> None:
        """The rows, columns and answers of a table that gave these edges."""
        is_tie = edges.source != edges.target
        if edges.weight is not None:
            least = -np.inf if edges.threshold is None else edges.threshold
            is_tie &= (edges.weight != 0) & (edges.weight >= least)
        n_rows, n_unused = len(self.table.cells), 0
        if self.reading.kind != MATRIX:
            n_unused = self._rows(edges, is_tie)
            self._columns(edges)
            self._people(edges, is_tie)
        self._answers()
        self.view.summary = f"{counted(n_rows, 'row')}: {counted(int(is_tie.sum()), 'tie')}"
        if n_unused:
            self.view.summary += f", {counted(n_unused, 'row')} unused"

    def _add(
        self, status: str, text: str, rows: Mapping[int, tuple[str, ...]] | None = None
    ) -> None:
        self.view.account.append(Entry(status, text, rows or {}))

    def _shown(self, is_meant: np.ndarray) -> dict[int, tuple[str, ...]]:
        rows = np.flatnonzero(is_meant)[:_ROWS_SHOWN]
        return {int(self.table.line_numbers[i]): tuple(self.table.cells[i]) for i in rows}

    def _doubt(
        self, text: str, remedy: str, readings: Mapping[str, Mapping[str, Any]] | None = None
    ) -> None:
        if self.proposal.doubt(text, remedy, readings or {}):
            self._add(UNEXPLAINED, text)

    def _doubt_rows(self, is_meant: np.ndarray, what: str, remedy: str) -> None:
        if is_meant.any():
            text = f"{what}, in {_lines(self.table.line_numbers[is_meant].tolist())}."
            self._add(UNEXPLAINED, text[0].upper() + text[1:], self._shown(is_meant))
            self.proposal.report.doubts.append(f"{self.table.name}: {text} {remedy}")

    def _rows(self, edges: Edges, is_tie: np.ndarray) -> int:
        """Returns the number of rows that are unexplained."""
        table, roles = self.table, self.roles
        has_source = table.is_filled(roles["source"])
        if "target" in roles:
            has_target = table.is_filled(roles["target"])
            is_read = has_source & has_target
        else:
            has_target = (
                table.cells[:, roles.get("nominations", ()) + roles.get("roster", ())] != ""
            ).any(axis=1)
            is_read = has_source
        gives_tie = np.zeros(len(table.cells), dtype=bool)
        assert edges.row is not None
        gives_tie[np.flatnonzero(is_read)[edges.row[is_tie]]] = True
        has_layer = table.is_filled(roles["layer"]) if "layer" in roles else None
        declares_layer = ~has_source & ~has_target & (has_layer is not None and has_layer)

        is_lone = has_source & ~is_read
        # A row with other cells filled in is a person who named nobody. A lone word may be a
        # remark.
        is_remark = is_lone.copy()
        is_remark[is_lone] = (table.cells[is_lone] != "").sum(axis=1) == 1
        if is_remark.any() and not self._lists_everyone(edges, is_lone):
            is_remark &= ~pd.Index(table.joined(roles["source"])).isin(_tied(edges))
        else:
            is_remark[:] = False
        is_void = ~has_source & ~has_target & ~declares_layer
        explained = {
            "with ties": gives_tie,
            "with no tie: a 0, a no, nobody, oneself or too low a weight": is_read & ~gives_tie,
            "with only a person or a layer": (is_lone & ~is_remark) | declares_layer,
        }
        for what, is_meant in explained.items():
            if is_meant.any():
                shown = {} if is_meant is gives_tie else self._shown(is_meant)
                self._add(USED, f"{counted(int(is_meant.sum()), 'row')} {what}.", shown)
        fill = "If an empty cell repeats the one above, fill it down (`fill_down=`); if not,"
        self._doubt_rows(
            has_target & ~has_source, "there is a target but no source", f"{fill} {_SKIP_REMEDY}"
        )
        self._doubt_rows(
            is_remark,
            "a name has no other end, and counts as a person",
            f"If it is a remark, {_SKIP_REMEDY}",
        )
        if "target" in roles:
            self._doubt_rows(
                is_void,
                "there is neither a source nor a target",
                f"Check the columns, or {_SKIP_REMEDY}",
            )
        elif is_void.any():
            self._add(
                LEFT_OUT,
                f"Left out {counted(int(is_void.sum()), 'row')} with no name and no answer.",
                self._shown(is_void),
            )
            is_void[:] = False
        if has_layer is not None:
            self._doubt_rows(gives_tie & ~has_layer, "the layer is empty", f"{fill} {_SKIP_REMEDY}")
        self._doubt_rows(
            self._second_header(),
            "a second table seems to start",
            "Save each table in a file of its own.",
        )
        return int(((has_target & ~has_source) | is_remark | is_void).sum())

    def _lists_everyone(self, edges: Edges, is_lone: np.ndarray) -> bool:
        return _tied(edges) <= set(self.table.joined(self.roles["source"])[is_lone])

    def _second_header(self) -> np.ndarray:
        """Marks a row after a gap that holds column names."""
        table = self.table
        is_header = np.zeros(len(table.cells), dtype=bool)
        for row in np.flatnonzero(np.diff(table.line_numbers) > 1)[:20] + 1 if table.header else ():
            names = table.cells[row, :30].tolist()
            is_named = vocabulary.has_known_name(names[:1]) or vocabulary.is_sure_header(names)
            is_header[row] = (
                is_named
                and not any(map(is_number, names))
                and (table.cells[:, :2] == names[0]).sum() == 1
            )
        return is_header

    def _columns(self, edges: Edges) -> None:
        unused = self.proposal.free
        for columns, cause, remedy, readings in unused_columns.suspects(
            self.proposal, set(edges.nodes)
        ):
            if set(columns) <= set(unused):
                self._doubt(f"{quoted(self.table.names(columns))} {cause}", remedy, readings)
                unused = [column for column in unused if column not in columns]
        if unused:
            what = "Kept as attributes" if edges.is_survey else "Not needed for the ties"
            self._add(
                USED if edges.is_survey else LEFT_OUT,
                f"{what}: {quoted(self.table.names(unused), 6)}.",
            )

    def _people(self, edges: Edges, is_tie: np.ndarray) -> None:
        """Doubt a table whose two sides are different kinds of thing, or different people."""
        table, roles, context = self.table, self.roles, self.proposal.context
        if "roster" in roles:
            self._roster()
        bare = [name.removesuffix(".0").lstrip("0") for name in edges.nodes]
        sources, targets = (
            set(compress(bare, np.bincount(end))) for end in (edges.source, edges.target)
        )
        if not table.is_plain or "roster" in roles or min(len(sources), len(targets)) < 2:
            return
        as_is: dict[str, dict] = {
            "People": {
                role: table.names(roles[role])
                for role in ("source", "target", "nominations")
                if role in roles
            }
        }
        titles = [
            table.titles[columns[0]]
            for role in ("source", "target", "nominations")
            if (columns := roles.get(role))
        ]
        are_things = [vocabulary.is_thing(title) for title in titles]
        has_things = any(are_things) and not all(are_things)
        is_apart = len(sources & targets) < 0.05 * min(len(sources), len(targets))
        is_apart &= len(edges.source) >= _FEWEST_IN_TWO_MODES * (
            4 if context.is_one_of_several else 1
        )
        is_apart &= "time" not in roles
        if (
            has_things
            or is_apart
            or self.proposal.konect_word == "bip"
            or self._numbers_own_contacts()
        ):
            self._doubt(
                f"those under {quoted(titles[1:])} seem not to be the people under "
                f"{quoted(titles[:1])}. This looks like a two-mode network (people and events), or "
                "like personal networks (each person's own contacts). PrivNet needs ties within "
                "one "
                "set of people.",
                "If it is that, name its columns (`source=`, `target=`, `nominations=`).",
                as_is,
            )
        elif (
            "target" in roles
            and "layer" in roles
            and is_tie.all()
            and pair_counts.lists_every_pair(table, roles | {"layer": ()})
            and len(edges.nodes) > 5
            and len(edges.layers) > 1
        ):
            wordings = table.distinct(roles["layer"])
            self._doubt(
                f"every pair has a row, and each counted as a tie: {quoted(wordings, 8)}.",
                "Say which wordings are no tie (`answers=`).",
                {"All are ties": {"answers": dict.fromkeys(wordings, True)}},
            )

    def _numbers_own_contacts(self) -> bool:
        """Whether each source's targets are numbered 1, 2, 3, as a personal network's are."""
        if "target" not in self.roles or "within" in self.roles:
            return False
        sources, targets = (self.table.values(self.roles[end][-1]) for end in ("source", "target"))
        if (
            targets.numbers is None
            or not len(targets.distinct) > 2
            or (
                targets.distinct >= sources.distinct
                and len(targets.distinct) * len(sources.distinct) <= len(sources.cells)
            )
        ):
            return False
        places = pd.Series(sources.first, dtype=object).groupby(sources.first).cumcount() + 1
        return len(sources.distinct) > 2 and bool((places.astype(str) == targets.first).all())

    def _roster(self) -> None:
        asked = dict.fromkeys((self.reading.person_of or {}).values())
        rows = spelled_as(filter(None, self.table.distinct(self.roles["source"])), asked)
        absent = [name for name in asked if name not in set(rows)]
        strangers = [
            name for name in rows if name not in asked and name not in self.proposal.context.people
        ]
        if absent and strangers:
            self._doubt(
                f"{quoted(strangers)} had a row but no column, and {quoted(absent)} a column but "
                f"no row.",
                "If they are the same people, spell them alike; if not, say whom each column is "
                "about (`person_of=`).",
                {"Different people": {"person_of": self.reading.person_of}},
            )
        elif absent:
            self._add(USED, f"{quoted(absent)} had no row; others may name them.")

    def _answers(self) -> None:
        table, known = self.table.with_pairs(self.roles), meanings(self.reading)
        for columns in table.questions_in(self.reading):
            answers = table.answers(columns)
            codes = [cell for cell in known if is_number(cell) and cell in answers.distinct]
            self.view.answers |= {cell: known.get(cell) for cell in (*answers.wordings, *codes)}
        if (
            "layer" in self.roles
            and "target" in self.roles
            and self.reading.answers
            and not self.view.answers
        ):
            self.view.answers = {
                cell: known.get(cell, True) for cell in table.distinct(self.roles["layer"])[:50]
            }
        for is_tie, what in (True, "A tie"), (False, "No tie"):
            if found := [
                cell for cell, meant in self.view.answers.items() if meant is is_tie and cell
            ]:
                self._add(USED, f"{what}: {quoted(found, 8)}.")
        if unknown := [cell for cell, meant in self.view.answers.items() if meant is None]:
            how = "each counted as a layer" if self.reading.answer_layers else "counted as ties"
            shown = quoted([cell or "(empty)" for cell in unknown], 8)
            text = f"answers such as {shown} do not say whether there is a tie, and {how}."
            self._add(UNEXPLAINED, text[0].upper() + text[1:])
            self.proposal.report.doubts.append(
                f"{table.name}: {text} Say which are ties (`answers=`)."
            )


def _tied(edges: Edges) -> set[str]:
    return {
        edges.nodes[i] for i in np.unique(np.concatenate([edges.source, edges.target])).tolist()
    }


def _lines(lines: list[int]) -> str:
    """Such as "line 4", or "3 lines from line 4"."""
    return f"line {lines[0]}" if len(lines) == 1 else f"{len(lines):,} lines from line {min(lines)}"
