"""Say what became of every row, column and distinct answer of a table.

Each is used, left out because the format or the user says so, or unexplained. What is unexplained
and could hold a person or a tie is a doubt. The account knows no particular trap, so it also
catches those that no guess in `propose/` was written for.
"""

from collections import defaultdict
from typing import Any

import numpy as np

from privnet_tools.formats.common import counted, quoted, vocabulary
from privnet_tools.formats.common.report import LEFT_OUT, UNEXPLAINED, USED, Entry
from privnet_tools.formats.tables import odd_rows, pair_counts
from privnet_tools.formats.tables.builder.answers import meanings
from privnet_tools.formats.tables.builder.people import lists_everyone, lone_names
from privnet_tools.formats.tables.names import halved_name, spelled_as
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.unused_columns import suspects
from privnet_tools.support.spreadsheet import is_number

_ROWS_SHOWN = 5
_FEWEST_IN_TWO_MODES = 8  # Fewer ties often have no name at both ends.
_SKIP = "leave the lines out (`skip_lines=`)."
_REMARK = f"If that is a remark, a heading or the start of a second table, {_SKIP}"
_FILL = f"If an empty cell repeats the one above, fill it down (`fill_down=`); if not, {_SKIP}"


class Account:
    """Writes one table's account into its view, and its doubts into the report."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal, self.table = proposal, proposal.table
        self.view, self.reading = proposal.view, proposal.reading
        self.roles = {role: columns for role, columns in proposal.roles.items() if columns}

    def of_ties(self, edges: Edges) -> None:
        """The rows, columns and answers of a table that gave these edges."""
        is_tie = edges.source != edges.target
        if edges.weight is not None:
            least = -np.inf if edges.threshold is None else edges.threshold
            is_tie &= (edges.weight != 0) & (edges.weight >= least)
        self.view.summary = (
            f"{counted(len(self.table.cells), 'row')}: {counted(is_tie.sum(), 'tie')}"
        )
        if edges.row is not None:  # A matrix has no other rows or columns than its people's.
            self._rows(is_tie, edges)
            self._columns(edges)
            if self.reading.separator == " " and not self.table.header:
                self._halves()
            if "roster" in self.roles:
                self._roster()
            elif self.table.is_plain:
                self._sides(edges)
        self._answers()

    def of_skipped(self) -> None:
        """The comments, lines and columns that the reading leaves out."""
        grid, reading, lines_for = self.proposal.grid, self.reading, defaultdict(list)
        if grid:
            n_above = np.count_nonzero(grid.lines <= reading.skip) + (1 if reading.sizes else 0)
            lines_for["above the table"] = grid.lines[:n_above].tolist()
            if grid.comments:
                self._add(LEFT_OUT, f"Left out the comments {quoted(grid.comments, 2)}.")
        for line, reason in (reading.skip_lines or {}).items():
            lines_for[reason].append(line)
        for reason, lines in lines_for.items():
            if lines:
                rows = _shown(grid.cells, grid.lines, lines) if grid else {}
                self._add(LEFT_OUT, f"Left out {_in_words(lines)}: {reason}.", rows)
        columns_for = defaultdict(list)
        for column, reason in (reading.ignore or {}).items():
            for name in self.table.names(self.table.present([column])):
                columns_for[reason].append(name)
        for reason, columns in columns_for.items():
            self._add(LEFT_OUT, f"Left out {quoted(columns)}: {reason}.")

    def _add(self, status: str, text: str, rows: dict[int, tuple[str, ...]] | None = None) -> None:
        self.view.account.append(Entry(status, text[0].upper() + text[1:], rows or {}))

    def _doubt(self, cause: str, instead: str = "", /, **other: Any) -> None:
        if self.proposal.doubt(cause, instead, **other):
            self._add(UNEXPLAINED, cause)

    def _add_rows(self, is_meant: np.ndarray, what: str, remedy: str = "") -> None:
        """Account for these rows. They are unexplained if there is a remedy."""
        table = self.table
        if lines := table.line_numbers[is_meant].tolist():
            text = f"{counted(len(lines), 'row')} {what}."
            self._add(
                UNEXPLAINED if remedy else USED,
                text,
                _shown(table.cells, table.line_numbers, lines),
            )
            if remedy:
                self.proposal.report.doubts.append(
                    f"{table.name}, line {lines[0]}: {text} {remedy}"
                )

    def _rows(self, is_tie: np.ndarray, edges: Edges) -> None:
        table, roles = self.table, self.roles
        asked = roles.get("nominations", ()) + roles.get("roster", ())
        has_source, has_target, has_layer = map(
            table.is_filled, (roles["source"], roles.get("target", asked), roles.get("layer", ()))
        )
        is_read = has_source & (has_target | edges.is_survey)
        row_of, gives_tie = np.flatnonzero(is_read)[edges.row], np.zeros_like(is_read)
        gives_tie[row_of[is_tie]] = True
        is_lone = has_source & ~is_read
        is_bare = ~has_source & ~has_target & (has_layer | edges.is_survey)
        is_unused = ~has_source & ~is_bare
        lone = lone_names(table, roles)
        is_odd = is_lone & (not lists_everyone(lone, edges))
        known = self.proposal.context.people
        is_remark = odd_rows.remarks(table, self.reading, is_odd, edges, known)
        is_gap = odd_rows.without_targets(table, roles, is_odd)
        add = self._add_rows
        add(is_read & ~gives_tie, "with no tie: a no, nobody, oneself or too low a weight")
        add(is_lone & ~is_remark & ~is_gap, "with only a person")
        add(is_gap, "unused, for lack of a target", _FILL)
        add(is_bare, "with no name")
        add(is_unused, "unused, for lack of a source", _FILL)
        add(is_remark, "with one name and no other end, counted as a person", _REMARK)
        if "layer" in roles:
            add(gives_tie & ~has_layer, "with an empty layer", _FILL)
        if n_unused := (is_unused | is_gap).sum():
            self.view.summary += f", {counted(n_unused, 'row')} unused"
        if table.is_plain:
            listed = known.union(lone)
            is_stray = odd_rows.strays(table, roles, row_of, edges, listed)
            add(is_stray, "unlike the others, with names that are in no other row", _REMARK)
            self._names(odd_rows.no_names(edges, listed))

    def _names(self, odd: list[str]) -> None:
        known = self.reading.missing or ()
        if odd:
            cause = (
                f"{quoted(odd)} counted as a person, but may stand for nobody. If it repeats the "
                "name above, write that name."
            )
            self._doubt(cause, "It is nobody", missing=(*known, *odd))

    def _columns(self, edges: Edges) -> None:
        unused = self.proposal.free
        for columns, cause, roles in suspects(self.proposal, set(edges.nodes)):
            if set(columns) <= set(unused):
                names = quoted(self.table.names(columns))
                self._doubt(f"{names} went unused, but {cause}", f"Use {names}", **roles)
                unused = [column for column in unused if column not in columns]
        if unused:
            what = "kept as attributes" if edges.is_survey else "not needed for the ties"
            self._add(USED, f"{what}: {quoted(self.table.names(unused), 6)}.")

    def _halves(self) -> None:
        if self.table.width > 3 and (name := halved_name(self.table.cells)):
            cause = f'a name such as "{name}" may hold a space, and was read as two.'
            self._doubt(cause, "Each name is two words", source=(0, 1), target=(2, 3))

    def _sides(self, edges: Edges) -> None:
        """Doubt a table whose sources and targets are not one set of people."""
        sides = {
            side: self.roles[side]
            for side in ("source", "target", "nominations")
            if side in self.roles
        }
        titles = [self.table.titles[columns[0]] for columns in sides.values()]
        sources, targets = edges.names_at(edges.source), edges.names_at(edges.target)
        n_shared = len(sources.intersection(spelled_as(targets, sources)))
        fewest = _FEWEST_IN_TWO_MODES * (4 if self.proposal.context.is_one_of_several else 1)
        # A sensor writes the smaller id first, so a short log may have nobody at both ends.
        is_apart = len(edges.source) >= fewest and "time" not in self.roles
        is_apart &= n_shared < 0.05 * (min(len(sources), len(targets)) - 1)
        # Under "Name, Club 1, Club 2" both ends are things, and the people went unused.
        unused = [c for c in self.table.called(("name",)) if c in self.proposal.free]
        kinds = set(map(vocabulary.is_thing, [*titles, *self.table.names(unused)]))
        has_things = len(kinds) > 1 or self.proposal.konect == "bip"
        if is_apart or has_things or pair_counts.numbers_own_contacts(self.table, self.roles):
            self._doubt(
                f"those under {quoted(titles[1:])} seem not to be the people under "
                f"{quoted(titles[:1])}. This looks like a two-mode network (people and events), or "
                "like personal networks (each person's own contacts), and PrivNet needs ties "
                "within one set of people.",
                **sides,
            )

    def _roster(self) -> None:
        asked = dict.fromkeys((self.reading.person_of or {}).values())
        labels = self.proposal.context.labels
        own = [
            id if id in asked else labels.get(id, id)
            for id in self.table.distinct(self.roles["source"])
        ]
        rows = set(spelled_as(own, asked)) - {""}
        absent = [name for name in asked if name not in rows]
        strangers = sorted(rows.difference(asked, self.proposal.context.people))
        if absent and strangers:
            self._doubt(
                f"{quoted(strangers)} had a row but no column, and {quoted(absent)} a column but "
                "no row. They were read as different people.",
                person_of=None,
            )
        elif odd := odd_rows.unlike(absent, rows) or _without_surnames(absent, rows):
            person_of = self.reading.person_of or {}
            kept = [
                c for c in self.roles["roster"] if person_of.get(self.table.columns[c]) not in odd
            ]
            cause = f"{quoted(odd)} had a column and no row, and counted as a person."
            self._doubt(cause, "That is no person", roster=kept)
        elif absent:
            self._add(USED, f"{quoted(absent)} had no row; others may name them.")

    def _answers(self) -> None:
        table, known = self.table.with_pairs(self.roles), meanings(self.reading)
        found = []
        for answers in map(table.answers, table.questions_in(self.reading)):
            found += answers.wordings + [c for c in known if is_number(c) and c in answers.distinct]
        if pair_counts.asks_for_a_relation(table, self.roles):
            found += table.distinct(self.roles["layer"])
        self.view.answers = {cell: known.get(cell) for cell in found}
        classed = defaultdict(list)
        for cell, is_tie in self.view.answers.items():
            classed[is_tie].append(cell or "(empty)")
        for is_tie, what in (True, "a tie"), (False, "no tie"):
            if classed[is_tie]:
                self._add(USED, f"{what}: {quoted(classed[is_tie], 8)}.")
        if classed[None]:
            which = "each of the answers" if classed[None][1:] else "the answer"
            text = f"{which} {quoted(classed[None], 8)} counted as a tie, but could mean none."
            self._add(UNEXPLAINED, text)
            self.proposal.report.doubts.append(
                f"{table.name}: {text} Say which are ties (`answers=`)."
            )


def _without_surnames(names: list[str], others: set[str]) -> list[str]:
    """The names of one word, if each of the others has several."""
    return [name for name in names if " " not in name] if all(" " in n for n in others) else []


def _shown(cells: np.ndarray, lines: np.ndarray, meant: list[int]) -> dict[int, tuple[str, ...]]:
    return {
        int(lines[i]): tuple(cells[i]) for i in np.flatnonzero(np.isin(lines, meant[:_ROWS_SHOWN]))
    }


def _in_words(lines: list[int]) -> str:
    """Such as "line 4", or "3 lines from line 4"."""
    return f"line {lines[0]}" if len(lines) == 1 else f"{len(lines):,} lines from line {min(lines)}"
