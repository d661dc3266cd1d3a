"""Find the questions about other people in a table with a row for each respondent.

Under a nomination column the cells name people. Under a roster column they say yes or no, and the
title holds the person. Each column that could name the respondents is tried, and the one whose
names come up most in the answers wins.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.options import NOMINATIONS, ROSTER, Layout
from privnet_tools.formats.tables.end_columns import scope_of
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.values import question_titles
from privnet_tools.formats.tables.values.answers import strengths
from privnet_tools.formats.tables.values.nominations import Nominations, Respondents, Verdict
from privnet_tools.formats.unpack.allowance import COLUMN, WORD, spend
from privnet_tools.support.spreadsheet import is_number

_SAMPLE_CELLS = 10_000
_MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Questionnaire:
    roles: Roles  # If these include a target, the table is an edge list after all.
    # It is a survey even beside other files, and not a node table with a column "manager".
    is_sure: bool
    doubt: str = ""
    rival: Roles = field(default_factory=dict)  # what the other reading gives otherwise


def find_questionnaire(table: Table, layout: Layout, told: Roles) -> Questionnaire | None:
    """The table's respondents and questions, or None if it has no questions about people."""
    asked = [*told.get("nominations", ()), *told.get("roster", ())]
    is_told = bool(asked) or table.is_list or layout.kind in (NOMINATIONS, ROSTER)
    if table.width < 2 or not len(table.cells) or (_names_two_ends(table) and not is_told):
        return None
    used = table.bookkeeping.union(*told.values())
    free = [column for column in range(table.width) if column not in used]
    about = vocabulary.find(table.header or (), vocabulary.GROUP + vocabulary.PRIVACY)
    free = [column for column in free if column not in about]
    candidates = [told["source"]] if "source" in told else _could_be_respondents(table, free)
    readings = [_Reading(table, source, asked or free, layout.kind) for source in candidates]
    best = max(readings, key=lambda reading: reading.merit, default=None)
    if not is_told:
        return best.questionnaire(told) if best else None
    source = best.source if best else tuple(free[:1] or [0])
    questions = best.questions if best and table.has_names else {}
    rest = {layout.kind or NOMINATIONS: tuple(c for c in free if c not in source)}
    roles = {"source": source, **({} if asked else questions or rest)}
    return Questionnaire(roles | _waves(table, source, told), True)


def question_of(table: Table, column: int) -> str:
    """The question that a column answers, without the column's place among the answers."""
    title = table.titles[column] if table.has_names else ""
    name = table.columns[column]
    is_one_box = re.search(r"(?i)[_ .]\d+([_ .][a-z]+)?$", name) or title.startswith(name)
    if is_one_box and table.questions and table.questions[column]:
        title = re.split(" [-–] ", title)[0]  # "Name your friends - Friend 2"
    return question_titles.without_place(title)


def by_question(table: Table, columns: Sequence[int]) -> list[list[int]]:
    """The columns, grouped by question. One without a name belongs to the question before it."""
    found, question = defaultdict(list), ""
    for column in columns:
        if table.header and table.header[column]:
            question = question_of(table, column).casefold()
        found[question].append(column)
    return list(found.values())


def _names_two_ends(table: Table) -> bool:
    """Whether it has columns such as "ego" and "alter", with no "alter2" after them."""
    if (ends := vocabulary.sure_ends(table.header or ())) is None:
        return False
    after = ends[1] + 1
    return after == table.width or question_of(table, after) != question_of(table, ends[1])


def _could_be_respondents(table: Table, free: Sequence[int]) -> list[tuple[int, ...]]:
    if not table.has_names:
        first = [(column, table.values(column)) for column in free[:1]]
        return [(c,) for c, values in first if values.is_distinct and values.could_be_ids]
    slots = {column for family in by_question(table, free) if family[1:] for column in family}
    slots = {column for column in slots if table.header and table.header[column]}
    named, others = [], []
    for column in dict.fromkeys([*free[:25], *free[-5:]]):
        title, values = table.titles[column], table.values(column)
        if not values.could_be_ids or len(values.distinct) < 2:
            continue
        if vocabulary.names_respondent(title):
            named.append((column,))
        elif column not in slots and not vocabulary.mentions(title, vocabulary.RELATION):
            others += [(column,)] if values.is_distinct or column == free[0] else []
    parts = [c for c in free if vocabulary.mentions(table.titles[c], vocabulary.NAME_PART)][:2]
    whole_names = [tuple(parts), tuple(parts[::-1])] if len(parts) == 2 else []
    return [*named, *whole_names, *others][:_MOST_CANDIDATES]


def _waves(table: Table, source: tuple[int, ...], told: Roles) -> Roles:
    """The columns that explain a repeated respondent: a wave, or a class with its own ids."""
    if len(set(table.joined(source))) == len(table.cells):
        return {}
    roles: Roles = {}
    for column in (table.waves + vocabulary.find(table.header or (), vocabulary.LAYER))[::-1]:
        values = table.values(column)
        if values.repeats and values.could_be_layer and column not in chain(*told.values()):
            roles["layer"] = (column,)
    scope = scope_of(table, source + (roles | told).get("layer", ()))
    roles |= {} if scope is None or scope in chain(*told.values()) else {"within": (scope,)}
    return {role: columns for role, columns in roles.items() if role not in told}


class _Reading:
    """The table's questions, if the columns `source` name its respondents."""

    def __init__(
        self, table: Table, source: tuple[int, ...], free: Sequence[int], kind: str | None
    ) -> None:
        self.table, self.source = table, source
        names = table.joined(source)
        self.people = Respondents(names)
        self.step = max(1, min(table.cells.size // _SAMPLE_CELLS, len(names) // 20))
        self.own = [name.removesuffix(".0") for name in names[:: self.step]]
        self.is_named = any(vocabulary.names_respondent(table.titles[c]) for c in source)
        self.n_matches, self.has_lists = 0, False
        self.columns: dict[Verdict, list[int]] = defaultdict(list)
        self.roster: list[int] = []
        self.is_roster_guessed = False

        spend(table.name, len(self.own) * table.width // 10, WORD)
        spend(table.name, table.width // 3, COLUMN)
        titles = {c: table.titles[c] for c in free if c not in source}
        people = self.people.names
        asked = question_titles.questions_and_people(titles, people) if table.header else {}
        # A column titled with just a name is that person's, whatever its cells hold.
        if kind != NOMINATIONS:
            self._find_rosters({c: pair for c, pair in asked.items() if not pair[0]})
        if kind != ROSTER:
            self._find_nominations([column for column in titles if column not in self.roster])
        if kind != NOMINATIONS:
            taken = {*self.columns[Verdict.YES], *self.columns[Verdict.PERHAPS]}
            self._find_rosters({c: pair for c, pair in asked.items() if pair[0] and c not in taken})

    @property
    def verdict(self) -> Verdict:
        """How sure we are of the nomination columns. Only the surest kind that occurs is used."""
        order = [Verdict.YES] + [Verdict.PERHAPS, Verdict.OUTSIDERS] * (not self.roster)
        return next((verdict for verdict in order if self.columns[verdict]), Verdict.NO)

    @property
    def merit(self) -> tuple[int, bool, bool]:
        """A score for this choice of respondents. Numbers rank last, as they match by chance."""
        weight = (2 if self.is_named else 1) * (10 if self.verdict is Verdict.YES else 1)
        return self.n_matches * weight, bool(self.questions), not self.people.is_numbered

    @property
    def questions(self) -> Roles:
        named = [] if self.verdict is Verdict.NO else self.columns[self.verdict]
        if self.verdict is Verdict.YES and not self.roster:
            named = named + self.columns[Verdict.PERHAPS]
        found = {"nominations": named, "roster": self.roster}
        return {role: tuple(sorted(columns)) for role, columns in found.items() if columns}

    def questionnaire(self, told: Roles) -> Questionnaire | None:
        table, questions = self.table, self.questions
        if not questions:
            return None
        roles = {"source": self.source, **questions, **_waves(table, self.source, told)}
        columns = questions.get("nominations", ())
        is_asked = all(vocabulary.mentions(table.titles[c], vocabulary.RELATION) for c in columns)
        if not self.roster and table.has_names and self._is_edge_list(told | roles, is_asked):
            is_hint = len(columns) == 1 and self.n_matches and (is_asked or self.is_named)
            ends = {"source": self.source, "target": columns}
            return Questionnaire(ends, False) if is_hint else None
        is_several = self.has_lists or len(by_question(table, columns)) < len(columns)
        is_sure = self.verdict in (Verdict.YES, Verdict.NO) and not self.is_roster_guessed
        is_sure &= is_several or bool(self.roster) or (is_asked and len(columns) > 1)
        return Questionnaire(roles, is_sure, *self._doubt(told | roles, told))

    def _doubt(self, roles: Roles, told: Roles) -> tuple[str, Roles]:
        if self.verdict is Verdict.OUTSIDERS:
            return "Hardly anyone who is named has a row of their own.", {}
        used = set(chain(*self.questions.values()))
        if used.intersection(self.columns[Verdict.PERHAPS]) or self.is_roster_guessed:
            return "The numbers could be people's ids or other answers.", {}
        unsure = (Verdict.PERHAPS, Verdict.OUTSIDERS, Verdict.UNLIKELY)
        if left := sorted({c for verdict in unsure for c in self.columns[verdict]} - used):
            names = quoted(self.table.columns[column] for column in left)
            more = tuple(sorted([*roles.get("nominations", ()), *left]))
            return f"{names} could name people too.", {"nominations": more}
        for family in by_question(self.table, roles.get("nominations", ())):
            if question_titles.counts_in_runs(titles := [self.table.titles[c] for c in family]):
                return (
                    f"{quoted(titles[:1])} to {quoted(titles[-1:])} could be several questions, "
                    "and are one layer. To part them, name them like friend_w1_1 and friend_w2_1."
                ), {}
        if "within" in roles and "within" not in told:
            cause = "The ids start again in each group, so each group's people were kept apart."
            return cause, {"within": ()}
        if not self._has_one_row_each(roles) and not self.table.bookkeeping:
            return "Many respondents have several rows, which were joined.", {}
        return "", {}

    def _has_one_row_each(self, roles: Roles) -> bool:
        keys = self.table.joined(self.source + roles.get("layer", ()) + roles.get("within", ()))
        return len(set(keys)) >= 0.8 * len(keys)

    def _is_edge_list(self, roles: Roles, is_asked: bool) -> bool:
        table, columns = self.table, roles["nominations"]
        has_one_row_each = self._has_one_row_each(roles)
        if len(columns) == 1:  # With one column of names, the other columns may describe an edge.
            others = [c for c in range(min(table.width, 30)) if c not in columns + self.source]
            describes = vocabulary.find(table.header or (), vocabulary.LAYER + vocabulary.WEIGHT)
            are_attributes = all(vocabulary.is_attribute(table.titles[c]) for c in others)
            is_answer = self.has_lists or (is_asked and are_attributes)
            return bool(describes) or not (has_one_row_each and is_answer)
        if len(columns) == 2 and vocabulary.possible_ends([table.titles[c] for c in columns]):
            # "id, node1, node2" is an edge list, but "student, friend1, friend2" is a survey.
            is_filled = (table.cells[:, columns] != "").all()
            is_own = self.verdict is Verdict.YES and (self.is_named or not self.people.is_numbered)
            return not has_one_row_each or (is_filled and not (is_asked and is_own))
        # Columns such as "actor, recipient, observer" are an edge list with a third person.
        has_slots = len(by_question(table, columns)) < len(columns) - 1
        return not (has_one_row_each or is_asked or has_slots)

    def _find_nominations(self, free: Sequence[int]) -> None:
        table = self.table
        for columns in by_question(table, free):
            if table.values(columns[0]).is_time:
                continue
            cells = table.cells[:: self.step, columns].tolist()
            found = Nominations(cells, self.own, self.people)
            title = table.titles[columns[0]]
            verdict = found.under(title) if table.has_names else found.without_a_header()
            self.columns[verdict] += columns
            if verdict not in (Verdict.NO, Verdict.UNLIKELY):
                self.has_lists |= found.has_lists
                self.n_matches += len(found.known)

    def _find_rosters(self, asked: dict[int, tuple[str, str]]) -> None:
        """Find the questions that have a column for most respondents, and keep those columns."""
        people, is_numbered = self.people.names, self.people.is_numbered
        questions: dict[str, dict[str, int]] = defaultdict(dict)
        for column, (question, person) in asked.items():
            questions[question].setdefault(person, column)
        for question, column_of in questions.items():
            known = {person: column for person, column in column_of.items() if person in people}
            least = 0.7 * len(people) if is_numbered else len(people) / 4 * (not question)
            if len(known) < max(least, 2 + is_numbered):
                continue
            scale = set().union(*(self.table.values(c).distinct for c in known.values()))
            words = {cell for cell in scale if not is_number(cell)} - known.keys()
            if is_numbered and question and len(words) > max(len(known), 4):
                # These are boxes name_1 to name_5 that five people answered, and not a roster.
                continue
            if is_numbered and question and not vocabulary.mentions(question, vocabulary.RELATION):
                if self._names_themselves(known):
                    # These are items q1 to q20 that twenty people answered, and not a roster.
                    continue
                self.is_roster_guessed = True
            self.roster += [
                column
                for column, (own, person) in asked.items()
                if own == question and (person in known or self._is_absent(column, asked, scale))
            ]
            self.n_matches += len(known) * len(self.own)

    def _names_themselves(self, column_of: dict[str, int]) -> bool:
        rows = self.table.cells[:: self.step]
        own = [row[column_of[p]] for row, p in zip(rows, self.own, strict=True) if p in column_of]
        return bool((strengths(np.array(own, dtype=object))[0] > 0).sum() > len(own) / 10)

    def _is_absent(self, column: int, asked: dict[int, tuple[str, str]], scale: set[str]) -> bool:
        """Whether a column is about someone who did not answer, and not an age or a total."""
        (question, person), values = asked[column], self.table.values(column)
        if self.people.is_numbered or question:
            return person.isdecimal() or not self.people.is_numbered
        if not (self.table.header and self.table.header[column]) or vocabulary.is_attribute(person):
            return False
        is_weight = values.has_none and values.numbers is not None
        return values.distinct <= scale or is_weight
