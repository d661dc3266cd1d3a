"""What a survey's column titles hold: a question, and a place in a list or a person's name."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from privnet_core.support.limits import MAX_LAYERS
from privnet_tools.formats.tables.names import bare
from privnet_tools.formats.tables.table import Table
from privnet_tools.support.spreadsheet import is_number

_WORD = re.compile(r"\d+(?:\.0\b)?|[^\W\d_]+")
_ORDINALS = (
    r"first|second|third|fourth|fifth|\d+(st|nd|rd|th)|(ers|zwei|drit|vier|fünf)te[rs]?"
    r"|(primer|segund|tercer|cuart|quint)[ao]?|premi[eè]re?|(deux|trois|quatr|cinqu)ième"
)
_ORDINAL = rf"(?<![^\W_])({_ORDINALS})(?![^\W_])"
# In "wave 2", "t2" and "Q2" the number is part of the question.
_NOT_A_PLACE = r"(?<!wave)(?<!wave[ _])(?<!\b[wtq])(?<!_[wt])"
_PLACE = re.compile(rf"(?i){_ORDINAL}|[ _.][a-j]$|(?<!\d){_NOT_A_PLACE}\d{{1,3}}(?!\d)")
_PUNCTUATION = " _.#:-–=/()[]"
_MOST_WORDS, _MOST_WORDS_IN_NAME = 10, 5


class Asked(NamedTuple):
    """The parts of a title such as "Activities - Ada - Taught together"."""

    question: str
    person: str
    part: str = ""  # what follows the person, if a question has several columns for each


def question_of(table: Table, column: int) -> str:
    """The question of a nomination column: friend2 and "Second friend" both ask for a friend."""
    title, name = table.titles[column][:500] if table.has_names else "", table.columns[column]
    is_one_box = re.search(r"(?i)[_ .]\d+([_ .][a-z]+)?$", name) or title.startswith(name)
    if is_one_box and table.questions and table.questions[column]:
        title = re.split(" [-–] ", title)[0]  # "Name your friends - Friend 2"
    return re.sub(r"([ _.])[ _.]+", r"\1", _PLACE.sub("", title)).strip(_PUNCTUATION)


def by_question(table: Table, columns: Sequence[int]) -> list[list[int]]:
    """The columns, grouped by question. One without a name belongs to the question before it."""
    found, question = defaultdict(list), ""
    for column in columns:
        if table.header and table.header[column]:
            question = question_of(table, column).casefold()
        found[question].append(column)
    return list(found.values())


def _numbers(titles: Sequence[str]) -> list[int]:
    """The last number in each title, or 0."""
    return [int(re.findall(r"\d{1,9}", f"0 {title}")[-1]) for title in titles]


def skips_a_number(titles: Sequence[str]) -> bool:
    """Whether a question's few columns lack one, as friend1, friend3 or friend2, friend3 do."""
    numbers = set(_numbers(titles))
    return len(numbers) > 1 and min(numbers) > 0 and max(numbers) == len(numbers) + 1


def counts_in_runs(titles: Sequence[str]) -> bool:
    """Whether titles run like friend11, friend12, friend21, where the first digit may be a wave."""
    numbers = _numbers(titles)
    is_two_digit = all(re.search(r"(?<![\d_])[1-9]\d$", title) for title in titles)
    return is_two_digit and len(numbers) > 3 and max(numbers) - min(numbers) >= len(numbers)


def people_in_titles(
    table: Table, columns: Sequence[int], people: Collection[str]
) -> dict[int, Asked]:
    """The columns that ask one question about each person: "friend___12", "Trust? [Ada]", "Ada".

    The text around the known people's names gives the forms that also find those who are unknown.
    """
    titles = {column: table.titles[column] for column in columns if table.is_titled(column)}
    spelled = {_folded(name): name for name in people}
    forms: Counter[tuple[str, str]] = Counter()
    for title in titles.values():
        spans = ((a, b) for a, b, name in _spans(title[:500]) if name in spelled)
        forms.update([(title[:start], title[end:]) for start, end in spans])
    least = max(2, max(forms.values(), default=0) / 2)
    shared = [form for form, count in forms.most_common(MAX_LAYERS + 1) if count >= least]
    shared.sort(key=lambda form: -len("".join(form)))
    found = {}
    for column, title in titles.items():
        for lead, tail in shared:
            name = title[len(lead) : len(title) - len(tail)]
            if name and title.startswith(lead) and title.endswith(tail):
                # R writes 12 as X12.
                texts = re.sub(r"(?i)^x$", "", lead).strip(_PUNCTUATION), tail.strip(_PUNCTUATION)
                question, part = texts if texts[0] else texts[::-1]
                person = name if name in people else spelled.get(_folded(name), name)
                found[column] = Asked(question, person, part)
                break
    return found


def _spans(title: str) -> list[tuple[int, int, str]]:
    """The start, end and folded text of each part that could be a name."""
    words = list(_WORD.finditer(title))
    near_an_end = {*range(_MOST_WORDS_IN_NAME), *range(len(words) - _MOST_WORDS, len(words))}
    spans = {
        (first.start(), last.end())
        for i, first in enumerate(words)
        if i in near_an_end
        for last in words[i : i + _MOST_WORDS_IN_NAME]
    }
    return [(start, end, _folded(title[start:end])) for start, end in spans | {(0, len(title))}]


def _folded(name: str) -> str:
    """A name without case and punctuation, which many tools change in a header."""
    if is_number(name):
        return bare(name)
    return re.sub(r"[\W_]", "", name.casefold()) or name
