"""What a survey's column titles hold: a question, and a place in a list or a person's name."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from privnet_core.support.limits import MAX_LAYERS
from privnet_tools.support.spreadsheet import is_number

_WORD_START = re.compile(r"(?<![^\W_])[^\W_]|(?<=[^\W\d_])\d")
_ORDINALS = (
    r"first|second|third|fourth|fifth|\d+(st|nd|rd|th)|(ers|zwei|drit|vier|fünf)te[rs]?"
    r"|(primer|segund|tercer|cuart|quint)[ao]?|premi[eè]re?|(deux|trois|quatr|cinqu)ième"
)
_ORDINAL = rf"(?<![^\W_])({_ORDINALS})(?![^\W_])"
# In "wave 2", "t2" and "Q2" the number is part of the question.
_NOT_A_PLACE = r"(?<!wave)(?<!wave[ _])(?<!\b[wtq])(?<!_[wt])"
_PLACE = re.compile(rf"(?i){_ORDINAL}|[ _.][a-j]$|(?<!\d){_NOT_A_PLACE}\d{{1,3}}(?!\d)")


def without_place(title: str) -> str:
    """The question of a nomination column: friend2 and "Second friend" both ask for a friend."""
    return re.sub(r"([ _.])[ _.]+", r"\1", _PLACE.sub("", title[:500])).strip(" _.#:-()[]")


def counts_in_runs(titles: Sequence[str]) -> bool:
    """Whether titles run like friend11, friend12, friend21, where the first digit may be a wave."""
    places = [re.sub(r"\D", "", "".join(p[0] for p in _PLACE.finditer(t[:500]))) for t in titles]
    numbers = [int(place[:9] or 0) for place in places]
    return len(numbers) > 3 and min(numbers) > 10 and max(numbers) - min(numbers) >= len(numbers)


def questions_and_people(
    titles: Mapping[int, str], people: Collection[str]
) -> dict[int, tuple[str, str]]:
    """The question and the person of each column, where a question is asked about several people.

    As in "friend___12", "Who do you trust? [Ada]", or just "Ada".
    """
    spelled = {_folded(name): name for name in people} | {name: name for name in people}

    def person(title: str, lead: str) -> str:
        text = title[len(lead) :]
        if text.endswith((")", "]")) and re.search(r"[(\[][^)\]]{0,20}$", lead):
            text = text[:-1]
        return spelled.get(text) or spelled.get(_folded(text)) or text

    leads: Counter[str] = Counter()
    for title in titles.values():
        starts = [0, *[match.start() for match in _WORD_START.finditer(title[:500])][-8:]]
        leads.update([title[:i] for i in starts if person(title, title[:i]) in spelled][:1])
    least = max(2, max(leads.values(), default=0) / 2)
    shared = {lead for lead, count in leads.most_common(MAX_LAYERS + 1) if count >= least}
    lengths = sorted(set(map(len, shared)), reverse=True)
    found = {}
    for column, title in titles.items():
        lead = next((title[:n] for n in lengths if n < len(title) and title[:n] in shared), None)
        if lead is not None:
            question = re.sub(r"(?i)^x$", "", lead).strip(" _.:-–=([/")  # R writes 12 as X12
            found[column] = question, person(title, lead)
    return found


def _folded(name: str) -> str:
    """A name without case and punctuation, which many tools change in a header."""
    if is_number(name):
        return name.removesuffix(".0")
    return re.sub(r"[\W_]", "", name.casefold()) or name
