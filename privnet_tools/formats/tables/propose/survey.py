"""Find the questions about other people in a table with a row for each respondent.

Under a nomination column the cells name people. Under a roster column they say yes or no, and the
title holds the person. Each column that could name the respondents is tried, and the one whose
names come up most in the answers wins.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import texts
from privnet_tools.formats.tables import titles
from privnet_tools.formats.tables.column_values import Values
from privnet_tools.formats.tables.names import has_mark
from privnet_tools.formats.tables.propose.nominations import Named, Respondents, Verdict
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.limits import charge

_SAMPLE_CELLS = 10_000
_MOST_CANDIDATES = 8


def find_survey(proposal: Proposal) -> "Survey | None":
    """The likeliest respondents with their questions, or None if no column could name them."""
    table, roles = proposal.table, proposal.roles
    about = table.called(vocabulary.ABOUT_PEOPLE)
    free = [column for column in proposal.free if column not in about]
    if not table.is_titled(0) and 0 not in chain(*roles.values()):
        free = sorted({0, *free})  # An unnamed first column may hold a roster's people.
    sources = [roles["source"]] if roles.get("source") else _could_be_respondents(table, free)
    asked = [*roles.get("nominations", ()), *roles.get("roster", ())]
    surveys = [Survey(proposal, source, asked or free) for source in sources if len(table.cells)]
    return max(surveys, key=lambda survey: survey.merit, default=None)


def scope_of(table: Table, key: Sequence[int]) -> list[int]:
    """The column within which the ids count, if each school or class has its own number 1."""
    n_rows = len(table.cells)
    if not key or table.values(key[0]).numbers is None or len(table.distinct(key)) > 0.8 * n_rows:
        return []
    groups = (c for c in range(min(table.width, 30)) if table.mentions(c, vocabulary.SCOPE))
    return [c for c in groups if len(table.distinct([c, *key])) >= 0.95 * n_rows][:1]


def _could_be_respondents(table: Table, free: Sequence[int]) -> list[tuple[int, ...]]:
    usable = [c for c in dict.fromkeys([*free[:25], *free[-5:]]) if table.values(c).could_be_ids]
    if not table.has_names:
        return [(c,) for c in free[:1] if c in usable and table.values(c).is_distinct]
    slots = set(chain(*(family for family in titles.by_question(table, free) if family[1:])))
    slots = {
        c
        for c in usable
        if (c in slots and table.is_titled(c)) or table.mentions(c, vocabulary.RELATION)
    }
    named = [(c,) for c in usable if vocabulary.names_respondent(table.titles[c])]
    parts = tuple(c for c in free if table.mentions(c, vocabulary.NAME_PART))[:2]
    others = [
        (c,) for c in usable if c not in slots and (table.values(c).is_distinct or c == free[0])
    ]
    others = [source for source in others if not _holds_lists(table.values(source[0]))]
    whole_names = [parts, parts[::-1]] if parts[1:] else []
    return list(dict.fromkeys([*named, *whole_names, *others]))[:_MOST_CANDIDATES]


def _holds_lists(values: Values) -> bool:
    """Whether some cells hold several names. If all have a mark, they are like "Lee, Ann"."""
    cells = values.first[:200]
    return 0.2 * len(cells) < sum(map(has_mark, cells)) < 0.9 * len(cells)


class Survey:
    """A table's questions, if the columns `source` name its respondents."""

    def __init__(self, proposal: Proposal, source: tuple[int, ...], free: Sequence[int]) -> None:
        self.table = table = proposal.table
        self.source, self.free = source, [column for column in free if column not in source]
        self.is_named = any(vocabulary.names_respondent(table.titles[c]) for c in source)
        step = max(1, min(table.cells.size // _SAMPLE_CELLS, len(table.cells) // 20))
        self.sample = table.cells[::step]
        self.people = Respondents(table.joined(source), step, proposal.context.labels)
        charge(table.name, words=self.sample.size, columns=table.width // 2)
        self.n_matches = 0  # how often the respondents come up in answers and titles
        self.has_lists = self.is_guess = False
        self.asked = titles.people_in_titles(table, self.free, self.people.names)

        # A column titled with just a name is that person's, whatever its cells hold.
        self.roster = self._rosters([c for c, asked in self.asked.items() if not asked.question])
        found = self._nominations([column for column in self.free if column not in self.roster])
        sure, perhaps, outsiders = (
            found[Verdict.YES],
            found[Verdict.PERHAPS],
            found[Verdict.OUTSIDERS],
        )
        # Beside name1 and name2, the columns tie1 and tie2 are not about respondents 1 and 2.
        if not (self.people.is_numbered and outsiders):
            taken = {*sure, *perhaps}
            self.roster += self._rosters(
                [c for c, a in self.asked.items() if a.question and c not in taken]
            )
        self.nominations = sorted(sure if self.roster else sure + perhaps or outsiders)
        self.is_guess |= bool(perhaps) and not self.roster
        self.is_clear = bool(sure or self.roster) and not self.is_guess
        self.is_asked = all(table.mentions(c, vocabulary.RELATION) for c in self.nominations)
        self.repeats = self._repeats(proposal)
        keys = table.distinct([*source, *chain(*self.repeats.values())])
        self.has_one_row_each = len(keys) >= 0.8 * len(table.cells)

    def _nominations(self, free: Sequence[int]) -> dict[Verdict, list[int]]:
        table = self.table
        found: dict[Verdict, list[int]] = defaultdict(list)
        for columns in titles.by_question(table, free):
            named = Named(self.sample[:, columns].tolist(), self.people)
            verdict = (
                named.under(table.titles[columns[0]])
                if table.has_names
                else named.without_a_header()
            )
            if verdict is not Verdict.NO:
                found[verdict] += columns
                self.has_lists |= named.has_lists
                self.n_matches += len(named.known) * (10 if verdict is Verdict.YES else 1)
        return found

    def _rosters(self, columns: list[int]) -> list[int]:
        """The columns of the questions that have one for many of the respondents."""
        people, families, found = self.people, defaultdict(list), []
        for column in columns:
            families[self.asked[column].question].append(column)
        for question, family in families.items():
            known = {
                self.asked[c].person: c for c in family if self.asked[c].person in people.names
            }
            share = 0.7 if people.is_numbered else 0 if question else 0.25
            if len(known) < max(share * people.count, 3 if people.is_numbered else 2):
                continue
            if people.is_numbered and question:
                rows = zip(self.sample, people.own, strict=True)
                own = Values(texts(row[known[name]] for row, name in rows if name in known))
                is_self_named = (own.strengths != 0).sum() > len(own.cells) / 10
                is_asked = vocabulary.mentions(question, vocabulary.RELATION)
                if is_self_named and not is_asked:
                    continue  # People would name themselves, so these are items q1 to q20.
                self.is_guess |= bool(is_self_named) or not is_asked
            scale = set().union(*(self.table.values(c).distinct for c in known.values()))
            found += [
                c for c in family if self.asked[c].person in known or self._is_absent(c, scale)
            ]
            self.n_matches += len(known) * len(self.sample)
        return found

    def _is_absent(self, column: int, scale: set[str]) -> bool:
        """Whether a column is about someone who did not answer, and not an age or a total."""
        (question, person, _), values = self.asked[column], self.table.values(column)
        if self.people.is_numbered:
            return person.isdecimal()
        if question:
            return not vocabulary.is_no_person(person)
        is_alike = values.distinct <= {*scale, person} or (
            values.numbers is not None and values.has_noes
        )
        return is_alike and not vocabulary.is_attribute(person)

    def _repeats(self, proposal: Proposal) -> dict[str, Sequence[int]]:
        """The columns that explain a repeated respondent: a wave, or a class with its own ids."""
        table, told, free = self.table, proposal.roles, proposal.free
        named = (
            table.waves + table.called(vocabulary.LAYER)
            if len(table.distinct(self.source)) < len(table.cells)
            else []
        )
        waves = [
            c
            for c in named
            if c in free and table.values(c).repeats and table.values(c).could_be_layer
        ]
        layer = told.get("layer", waves[:1])
        within = [column for column in scope_of(table, [*self.source, *layer]) if column in free]
        return {"layer": layer, "within": told.get("within", within)}

    @property
    def merit(self) -> tuple[int, bool, bool]:
        """A score for this choice of respondents. Numbers rank last, as they match by chance."""
        score = self.n_matches * (2 if self.is_named else 1)
        return score, bool(self.nominations or self.roster), not self.people.is_numbered

    @property
    def is_sure(self) -> bool:
        """Whether it is a survey even beside other files, and no node table with a "manager"."""
        n_columns = len(self.nominations)
        has_slots = len(titles.by_question(self.table, self.nominations)) < n_columns
        is_several = self.roster or self.has_lists or has_slots or (self.is_asked and n_columns > 1)
        return self.is_likely and self.is_clear and bool(is_several)

    @property
    def is_likely(self) -> bool:
        """Whether it has questions about people, and is no edge list with unusual titles."""
        table, columns = self.table, self.nominations
        if self.roster or not columns or not table.has_names:
            return bool(self.roster or columns)
        if len(columns) == 1:  # With one column of names, the other columns may describe a tie.
            others = (table.titles[c] for c in self.free[:30] if c not in columns)
            is_answer = self.has_lists or (
                self.is_asked and all(map(vocabulary.is_attribute, others))
            )
            describes_ties = table.called(vocabulary.LAYER + vocabulary.WEIGHT)
            return self.has_one_row_each and is_answer and not describes_ties
        if len(columns) == 2 and vocabulary.possible_ends(table.names(columns)):
            # "id, node1, node2" is an edge list, but "student, friend1, friend2" is a survey.
            is_own = (
                self.is_asked and self.is_clear and (self.is_named or not self.people.is_numbered)
            )
            return self.has_one_row_each and (is_own or (table.cells[:, columns] == "").any())
        # Columns such as "actor, recipient, observer" are an edge list with a third person.
        has_slots = len(titles.by_question(table, columns)) < len(columns) - 1
        return self.has_one_row_each or self.is_asked or has_slots
