"""Find the questions about other people in a table with a row for each respondent.

Under a nomination column the cells name people. Under a roster column they say yes or no, and the
title holds the person. Each column that could name the respondents is tried, and the one whose
names come up most in the answers wins.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.common.options import NOMINATIONS, ROSTER
from privnet_tools.formats.tables import titles
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.propose.nominations import Answers, Respondents, Verdict
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.limits import charge

_SAMPLE_CELLS = 10_000
_MOST_CANDIDATES = 8


def find_survey(proposal: Proposal) -> "Survey | None":
    """The likeliest respondents with their questions, or None if the table has pairs for sure."""
    table, told = proposal.table, proposal.told
    has_pairs = told.target or told.layer_columns or told.weight
    if has_pairs or table.width < 2 or not len(table.cells):
        return None
    if _names_two_ends(table) and not is_told_survey(proposal):
        return None
    about = vocabulary.find(table.header or (), vocabulary.GROUP + vocabulary.PRIVACY)
    free = [column for column in proposal.free if column not in about]
    if table.header and not table.header[0] and not told.source:
        free = sorted({0, *free})  # An unnamed first column may hold a roster's people.
    roles = proposal.roles
    sources = [roles["source"]] if roles.get("source") else _could_be_respondents(table, free)
    if is_told_survey(proposal) and not sources:
        sources = [tuple(free[:1] or [0])]
    asked = [*roles.get("nominations", ()), *roles.get("roster", ())]
    surveys = (Survey(proposal, source, asked or free) for source in sources)
    return max(surveys, key=lambda survey: survey.merit, default=None)


def is_told_survey(proposal: Proposal) -> bool:
    """Whether the user, or the ending of the file's name, says that each row is a respondent's."""
    told, is_list = proposal.told, proposal.grid is not None and proposal.grid.is_list
    return bool(told.nominations or told.roster) or told.kind in (NOMINATIONS, ROSTER) or is_list


def scope_of(table: Table, key: Sequence[int]) -> int | None:
    """The column within which the ids count, where each school or class has its own number 1."""
    n_rows = len(table.cells)
    if table.values(key[0]).numbers is None or len(set(table.joined(key))) > 0.8 * n_rows:
        return None
    for column, title in enumerate((table.header or ())[:30]):
        is_group = vocabulary.mentions(title, vocabulary.SCOPE) and column not in key
        if is_group and len(set(table.joined([column, *key]))) >= 0.95 * n_rows:
            return column
    return None


def _names_two_ends(table: Table) -> bool:
    """Whether it has columns such as "ego" and "alter", with no "alter2" after them."""
    if (ends := vocabulary.sure_ends(table.header or ())) is None:
        return False
    return [ends[1]] in titles.by_question(table, range(ends[1], min(ends[1] + 3, table.width)))


def _could_be_respondents(table: Table, free: Sequence[int]) -> list[tuple[int, ...]]:
    if not table.has_names:
        return [
            (c,) for c in free[:1] if table.values(c).is_distinct and table.values(c).could_be_ids
        ]
    slots = set(chain(*(family for family in titles.by_question(table, free) if family[1:])))
    named, others = [], []
    for column in dict.fromkeys([*free[:25], *free[-5:]]):
        title, values = table.titles[column], table.values(column)
        is_slot = column in slots and bool(table.header and table.header[column])
        if not values.could_be_ids or len(values.distinct) < 2:
            continue
        if vocabulary.names_respondent(title):
            named.append((column,))
        elif not (is_slot or vocabulary.mentions(title, vocabulary.RELATION)):
            others += [(column,)] if values.is_distinct or column == free[0] else []
    parts = [c for c in free if vocabulary.mentions(table.titles[c], vocabulary.NAME_PART)][:2]
    whole_names = [tuple(parts), tuple(parts[::-1])] if len(parts) == 2 else []
    return [*named, *whole_names, *others][:_MOST_CANDIDATES]


class Survey:
    """A table's questions, if the columns `source` name its respondents."""

    def __init__(self, proposal: Proposal, source: tuple[int, ...], free: Sequence[int]) -> None:
        self.proposal, self.source = proposal, source
        self.table = table = proposal.table
        self.free = [column for column in free if column not in source]
        names = table.joined(source)
        self.people = Respondents(names, proposal.context.labels)
        self.step = max(1, min(table.cells.size // _SAMPLE_CELLS, len(names) // 20))
        self.own = [name.removesuffix(".0") for name in names[:: self.step]]
        charge(table.name, words=len(self.own) * table.width, columns=table.width // 2)
        self.is_named = any(vocabulary.names_respondent(table.titles[c]) for c in source)
        self.n_matches, self.has_lists, self.is_guess = 0, False, False
        self.roster: dict[int, titles.Asked] = {}
        self.by_verdict: dict[Verdict, list[int]] = defaultdict(list)

        named = {c: table.titles[c] for c in self.free if table.is_titled(c)}
        self.asked = titles.people_in_titles(named, self.people.names)
        # A column titled with just a name is that person's, whatever its cells hold.
        self._find_rosters({c: asked for c, asked in self.asked.items() if not asked.question})
        self._find_nominations([column for column in self.free if column not in self.roster])
        taken = {*self.by_verdict[Verdict.YES], *self.by_verdict[Verdict.PERHAPS]}
        if not (self.people.is_numbered and self.by_verdict[Verdict.OUTSIDERS]):
            self._find_rosters(
                {c: a for c, a in self.asked.items() if a.question and c not in taken}
            )
        self.nominations = self._surest_nominations()

    def _find_nominations(self, free: Sequence[int]) -> None:
        table = self.table
        for columns in titles.by_question(table, free):
            if not table.values(columns[0]).is_time:
                found = Answers(table.cells[:: self.step, columns].tolist(), self.own, self.people)
                title = table.titles[columns[0]]
                verdict = found.under(title) if table.has_names else found.without_a_header()
                self.by_verdict[verdict] += columns
                if verdict is not Verdict.NO:
                    self.has_lists |= found.has_lists
                    self.n_matches += len(found.known)

    def _surest_nominations(self) -> list[int]:
        sure, perhaps = self.by_verdict[Verdict.YES], self.by_verdict[Verdict.PERHAPS]
        if self.roster:
            return sorted(sure)
        self.is_guess |= bool(perhaps)
        return sorted(sure + perhaps or self.by_verdict[Verdict.OUTSIDERS])

    def _find_rosters(self, asked: dict[int, titles.Asked]) -> None:
        """Find the questions that have a column for many respondents, and keep those columns."""
        people, is_numbered = self.people.names, self.people.is_numbered
        families: dict[str, dict[int, titles.Asked]] = defaultdict(dict)
        for column, each in asked.items():
            families[each.question][column] = each
        for question, family in families.items():
            known = {each.person: c for c, each in family.items() if each.person in people}
            least = (
                0.7 * self.people.count if is_numbered else 0 if question else self.people.count / 4
            )
            if len(known) < max(least, 3 if is_numbered else 2):
                continue
            if is_numbered and question and not vocabulary.mentions(question, vocabulary.RELATION):
                if self._name_themselves(known):
                    continue  # These are items q1 to q20 that twenty people answered.
                self.is_guess = True
            scale = set().union(*(self.table.values(c).distinct for c in known.values()))
            self.roster |= {
                column: each
                for column, each in family.items()
                if each.person in known or self._is_absent(column, each, scale)
            }
            self.n_matches += len(known) * len(self.own)

    def _name_themselves(self, column_of: dict[str, int]) -> bool:
        rows = zip(self.table.cells[:: self.step], self.own, strict=True)
        own = np.array([row[column_of[name]] for row, name in rows if name in column_of], object)
        return bool((Values(own).strengths != 0).sum() > len(own) / 10)

    def _is_absent(self, column: int, asked: titles.Asked, scale: set[str]) -> bool:
        """Whether a column is about someone who did not answer, and not an age or a total."""
        if self.people.is_numbered:
            return asked.person.isdecimal()
        if asked.question:
            return not vocabulary.is_no_person(asked.person)
        values = self.table.values(column)
        is_alike = values.distinct <= scale | {asked.person} or (
            values.numbers is not None and values.has_noes
        )
        return is_alike and not vocabulary.is_attribute(asked.person)

    @property
    def merit(self) -> tuple[int, bool, bool]:
        """A score for this choice of respondents. Numbers rank last, as they match by chance."""
        weight = (2 if self.is_named else 1) * (10 if self.by_verdict[Verdict.YES] else 1)
        return (
            self.n_matches * weight,
            bool(self.nominations or self.roster),
            not self.people.is_numbered,
        )

    @property
    def is_asked(self) -> bool:
        """Whether the title of every nomination column asks about a relation."""
        found = (self.table.titles[column] for column in self.nominations)
        return all(vocabulary.mentions(title, vocabulary.RELATION) for title in found)

    @property
    def is_sure(self) -> bool:
        """Whether it is a survey even beside other files, and no node table with a "manager"."""
        columns = self.nominations
        is_several = self.has_lists or len(titles.by_question(self.table, columns)) < len(columns)
        is_clear = not self.is_guess and (self.roster or self.by_verdict[Verdict.YES])
        is_many = is_several or bool(self.roster) or (self.is_asked and len(columns) > 1)
        return self.is_likely and bool(is_clear) and is_many

    @property
    def is_likely(self) -> bool:
        """Whether it has questions about people, and is no edge list with unusual titles."""
        table, columns = self.table, self.nominations
        if self.roster or not columns or not table.has_names:
            return bool(self.roster or columns)
        has_one_row_each = self._has_one_row_each(self._repeats())
        if len(columns) == 1:  # With one column of names, the other columns may describe a tie.
            others = (table.titles[c] for c in self.free[:30] if c not in columns)
            is_answer = self.has_lists or (
                self.is_asked and all(map(vocabulary.is_attribute, others))
            )
            describes = vocabulary.find(table.columns, vocabulary.LAYER + vocabulary.WEIGHT)
            return has_one_row_each and is_answer and not describes
        if len(columns) == 2 and vocabulary.possible_ends([table.titles[c] for c in columns]):
            # "id, node1, node2" is an edge list, but "student, friend1, friend2" is a survey.
            is_filled = (table.cells[:, columns] != "").all()
            is_own = self.is_named or not self.people.is_numbered
            is_own &= self.is_asked and bool(self.by_verdict[Verdict.YES])
            return has_one_row_each and (is_own or not is_filled)
        # Columns such as "actor, recipient, observer" are an edge list with a third person.
        has_slots = len(titles.by_question(table, columns)) < len(columns) - 1
        return has_one_row_each or self.is_asked or has_slots

    def _repeats(self) -> dict[str, tuple[int, ...]]:
        """The columns that explain a repeated respondent: a wave, or a class with its own ids."""
        table, roles = self.table, {}
        if len(set(table.joined(self.source))) < len(table.cells):
            named = table.waves + vocabulary.find(table.header or (), vocabulary.LAYER)
            values = {c: table.values(c) for c in named if c in self.proposal.free}
            roles["layer"] = tuple(c for c, v in values.items() if v.repeats and v.could_be_layer)[
                :1
            ]
            scope = scope_of(table, self.source + roles["layer"])
            roles["within"] = (scope,) if scope in self.proposal.free else ()
        return roles | {r: c for r, c in self.proposal.roles.items() if r in ("layer", "within")}

    def _has_one_row_each(self, repeats: dict[str, tuple[int, ...]]) -> bool:
        keys = self.table.joined([*self.source, *chain(*repeats.values())])
        return len(set(keys)) >= 0.8 * len(keys)

    def propose(self) -> None:
        """Put the respondents and the questions into the reading."""
        proposal, told = self.proposal, self.proposal.told
        nominations, roster = self.nominations, sorted(self.roster)
        if told.nominations or told.roster:
            nominations, roster = [], []
        elif is_told_survey(proposal) and not (self.table.has_names and (nominations or roster)):
            nominations, roster = ([], self.free) if told.kind == ROSTER else (self.free, [])
        repeats = self._repeats()
        proposal.assign(source=self.source, nominations=nominations, roster=roster, **repeats)
        self._name_the_layers()
        if repeats.get("within"):
            proposal.doubt_roles(
                "the ids start again in each group, so each group's people were kept apart.",
                within=(),
            )
        if self.is_guess and not is_told_survey(proposal):
            proposal.doubt_roles("the numbers could be people's ids or other answers.")
        if not (self._has_one_row_each(repeats) or proposal.reading.ignore or told.source):
            proposal.doubt_roles("many respondents have several rows, which were joined.")

    def _name_the_layers(self) -> None:
        proposal, table = self.proposal, self.table
        roles = proposal.roles
        asked = {
            c: self.asked.get(c, titles.Asked("", table.titles[c])) for c in roles.get("roster", ())
        }
        layer_of = {column: each.question for column, each in asked.items()}
        if proposal.told.answer_layers:
            layer_of = {c: f"{each.question} {each.part}".strip() for c, each in asked.items()}
        uses = Counter((each.question, each.person) for each in asked.values() if each.part)
        if joined := [question for (question, _), count in uses.items() if count > 1]:
            proposal.doubt(
                f"{quoted(joined[:1])} has several columns for each person, which make one layer.",
                "Say whether each is a layer (`answer_layers=True`, `answer_layers=False`).",
                {"One layer": {"answer_layers": False}, "A layer each": {"answer_layers": True}},
            )
            proposal.suggest(answer_layers=False)
        families = titles.by_question(table, roles.get("nominations", ()))
        for family in families:
            layer_of |= dict.fromkeys(
                family, self._layer_name(family, len(families) == 1 and not asked)
            )
        proposal.add("layer_of", {table.columns[c]: layer for c, layer in layer_of.items()})
        proposal.add("person_of", {table.columns[c]: each.person for c, each in asked.items()})
        # Each name may have its relation beside it: "alter1, relation1, alter2, relation2".
        beside = [c + 1 for c in roles.get("nominations", ()) if c + 1 in proposal.free]
        questions = [titles.question_of(table, column) for column in beside]
        if (
            len(vocabulary.find(questions, vocabulary.LAYER))
            == len(roles.get("nominations", ()))
            > 1
        ):
            proposal.assign(relations=beside)

    def _layer_name(self, family: list[int], is_only_question: bool) -> str:
        names = [self.table.titles[column] for column in family]
        if titles.counts_in_runs(names):
            self.proposal.doubt(
                f"{quoted(names[:1])} to {quoted(names[-1:])} could be several questions, and are "
                "one layer.",
                "Name them like friend_w1_1 and friend_w2_1, or give each its layer (`layer_of=`).",
                {"One layer": {"layer_of": {}}},
            )
        if len(family) > 1:
            return titles.question_of(self.table, family[0])
        return "" if is_only_question else names[0]
