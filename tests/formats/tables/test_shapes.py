"""One planted network, saved in each shape that surveys and sensors give it."""

import csv
import io
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest

from tests.helpers.reading import load, ties, workbook

FIRST = re.findall(r"[A-Z][a-z]+", "AriBexCalDovEliFayGusHalIdaJoKitLevMoNiaOzPiaQuinRoSamTam")
LAST = ["Lee", "Kim", "Diaz", "Novak", "Okafor"]
NAMES = {
    "first names": lambda i: FIRST[i % 20] + "a" * (i // 20),
    "full names": lambda i: f"{FIRST[i // 5]} {LAST[i % 5]}",
    "from 1": lambda i: str(i + 1),
    "badges": lambda i: str(1100 + 7 * i),
    "codes": lambda i: f"S{i + 1:02}",
}


@dataclass
class Study:
    """Who names whom. Some people name nobody, and the last few did not answer."""

    people: list
    respondents: list
    friend: dict
    advice: dict
    rng: np.random.Generator

    @classmethod
    def planted(cls, names, n_people=14, seed=0):
        rng = np.random.default_rng(seed)
        people = [NAMES[names](i) for i in range(n_people)]
        absent = rng.choice(n_people - 1, n_people // 7, replace=False) + 1
        respondents = [p for i, p in enumerate(people) if i not in absent]

        def question(most):
            counts = [most, 0, *rng.integers(1, most + 1, len(respondents) - 2)]
            return {
                p: rng.choice([q for q in people if q != p], count, replace=False).tolist()
                for p, count in zip(respondents, counts, strict=True)
            }

        return cls(people, respondents, question(4), question(2), rng)

    def slots(self, person, pad=""):
        return (self.friend[person] + [pad] * 4)[:4] + (self.advice[person] + [pad] * 2)[:2]

    def says(self, question, a, b, yes=1, no=0):
        return yes if b in getattr(self, question).get(a, ()) else no

    def arcs(self, question="friend"):
        return [(a, b) for a, named in getattr(self, question).items() for b in named]

    def edges(self, question):
        return {"-".join(sorted(arc)) for arc in self.arcs(question)}

    def likert(self, n):
        return self.rng.integers(1, 6, n).tolist()

    def contacts(self):
        """(seconds, one, other), each friendship a few times over three days."""
        arcs = self.arcs() * 3
        seconds = np.sort(self.rng.integers(3 * 4320, size=len(arcs))) * 20
        return [
            (t, *arcs[i]) for t, i in zip(seconds, self.rng.permutation(len(arcs)), strict=True)
        ]


def table(header, rows, **dialect):
    writer = csv.writer(text := io.StringIO(), lineterminator="\n", **dialect)
    writer.writerows([header.split(",") if isinstance(header, str) else header] * bool(header))
    writer.writerows(rows)
    return text.getvalue()


def spaced(rows):
    return table("", rows, delimiter=" ")


def clock(seconds, form="%Y-%m-%d %H:%M:%S"):
    return (datetime(2026, 3, 16) + timedelta(seconds=int(seconds))).strftime(form)


def qualtrics(s, codes, questions, answers, n_headers=3):
    own = ["StartDate", "EndDate", "Status", "Progress", "Finished", "ResponseId", "UserLanguage"]
    words = ["Start Date", "End Date", "Response Type", "Progress", "Finished", "Response ID", "L"]
    ids = [f'{{"ImportId":"{code}"}}' for code in own + codes]
    rows = [
        [clock(i * 99), clock(i * 99 + 60), 0, 100, 1, f"R_{i}x", "EN", *row]
        for i, row in enumerate(answers)
    ]
    return [*[own + codes, words + questions, ids][:n_headers], *rows]


def qualtrics_slots(s, n_headers=3):
    questions = [f"Name your friends - Friend {i}" for i in range(1, 5)]
    questions += [f"Whom do you ask for advice? - {i}" for i in (1, 2)]
    codes = ["Q1", "Q2_1", "Q2_2", "Q2_3", "Q2_4", "Q3_1", "Q3_2", "Q4"]
    rows = [[p, *s.slots(p), *s.likert(1)] for p in s.respondents]
    return qualtrics(
        s, codes, ["What is your name?", *questions, "Are you happy?"], rows, n_headers
    )


def marks(s, person, questions=("friend", "advice"), yes=1, no=0):
    return [s.says(q, person, other, yes, no) for q in questions for other in s.people]


def matrix(s, corner="", yes=1, no=0, absent=None):
    rows = [
        [p, *(marks(s, p, ["friend"], yes, no) if p in s.friend else [absent] * len(s.people))]
        for p in (s.respondents if absent is None else s.people)
    ]
    return table([corner, *s.people], rows)


def dyads(s, header, cells, pairs=None):
    return table(header, [[a, b, *cells(a, b)] for a, b in pairs or permutations(s.people, 2)])


def both(s, yes=1, no=0):
    return lambda a, b: [s.says(question, a, b, yes, no) for question in ("friend", "advice")]


SLOTS = "friend1,friend2,friend3,friend4,advice1,advice2"
ONE, TWO = ["friend"], ["friend", "advice"]
SHAPES = {
    # A row for every pair
    "pairs, 0 or 1": (ONE, lambda s: dyads(s, "ego,alter,q7", lambda a, b: both(s)(a, b)[:1])),
    "pairs, ticks": (TWO, lambda s: dyads(s, "from,to,friend,advice", both(s, "x", ""))),
    "pairs, yes or no": (TWO, lambda s: dyads(s, "rater,ratee,A,B", both(s, "Yes", "No"))),
    "pairs, counts": (TWO, lambda s: dyads(s, "i,j,calls,texts", both(s, 3.5, 0))),
    "pairs, no header": (TWO, lambda s: dyads(s, "", both(s))),
    "pairs, blank weights": (
        ONE,
        lambda s: dyads(s, "source,target,weight", lambda a, b: both(s, 2, "")(a, b)[:1]),
    ),
    "pairs, called a relationship": (
        ONE,
        lambda s: dyads(s, "ego,alter,relationship", lambda a, b: both(s)(a, b)[:1]),
    ),
    "pairs, a relation or none": (
        ONE,
        lambda s: dyads(s, "ego,alter,type", lambda a, b: both(s, "friend", "none")(a, b)[:1]),
    ),
    "pairs, with covariates": (
        TWO,
        lambda s: dyads(
            s,
            "ego,alter,friend,advice,same_sex,ego_smokes,smoker",
            lambda a, b: [*both(s)(a, b), s.rng.integers(2), 0, s.people.index(a) % 2],
            product(s.people, s.people),
        ),
    ),
    "pairs, codes for missing": (
        TWO,
        lambda s: dyads(
            s, "ego,alter,friend,advice", lambda a, b: both(s)(a, b) if a in s.friend else [9, -99]
        ),
    ),
    "pairs, a scale from never": (
        ONE,
        lambda s: dyads(
            s,
            "ego,alter,frequency",
            lambda a, b: [s.says("friend", a, b, s.rng.choice(["Daily", "Weekly"]), "Never")],
        ),
    ),
    # Nominations
    "slots": (TWO, lambda s: table(f"id,{SLOTS}", [[p, *s.slots(p)] for p in s.respondents])),
    **{
        f"slots, padded with {pad}": (
            TWO,
            lambda s, pad=pad: table(f"ego,{SLOTS}", [[p, *s.slots(p, pad)] for p in s.friend]),
        )
        for pad in ("NA", "0", "-99", "999", ".")
    },
    "slots, among other answers": (
        TWO,
        lambda s: table(
            f"row,student,age,sex,q1,q2,q3,n_friends,{SLOTS}",
            [
                [i, p, 11 + i % 3, "FM"[i % 2], *s.likert(3), len(s.friend[p]), *s.slots(p)]
                for i, p in enumerate(s.respondents, 500)
            ],
        ),
    ),
    "slots, in another language": (
        ONE,
        lambda s: table(
            "Schüler,Wahl 1,Wahl 2,Wahl 3,Wahl 4", [[p, *s.slots(p)[:4]] for p in s.friend]
        ),
    ),
    "slots, abbreviated": (
        TWO,
        lambda s: table(
            "pid,grade,bf1,bf2,bf3,bf4,bf5,help1,help2",
            [[p, 7, *s.slots(p)[:4], 999, *s.slots(p)[4:]] for p in s.friend],
        ),
    ),
    "slots, by ordinal": (
        ONE,
        lambda s: table(
            "Pupil,First choice,Second choice,Third choice,Fourth choice",
            [[p, *s.slots(p)[:4]] for p in s.friend],
        ),
    ),
    "slots, under one name": (
        ONE,
        lambda s: table("name,friends", [[p, *named] for p, named in s.friend.items()]),
    ),
    "slots, through pandas": (
        TWO,
        lambda s: pd.read_csv(io.StringIO(SHAPES["slots"][1](s))).to_csv(),
    ),
    "slots, Qualtrics": (TWO, lambda s: table("", qualtrics_slots(s))),
    "slots, Qualtrics workbook": (TWO, lambda s: workbook({"Sheet0": qualtrics_slots(s, 2)})),
    "slots, a wave a row": (
        TWO,
        lambda s: table(
            "id,wave,alter1,alter2,alter3,alter4",
            [[p, 1, *s.slots(p)[:4]] for p in s.friend]
            + [[p, 2, *s.slots(p)[4:], "", ""] for p in s.friend],
        ),
    ),
    "adjacency list": (ONE, lambda s: spaced([p, *named] for p, named in s.friend.items())),
    "adjacency list, commas": (
        ONE,
        lambda s: table("", [[p, *named] for p, named in reversed(s.friend.items())]),
    ),
    "adjacency list, colons": (
        ONE,
        lambda s: "".join(f"{p}: {', '.join(named)}\n" for p, named in s.friend.items()),
    ),
    # Several in a cell
    **{
        f"form, {mark!r} between names": (
            TWO,
            lambda s, mark=mark: table(
                "Timestamp,Who are your friends?,Who gives you advice?,Lunch,Your name",
                [
                    [clock(i), mark.join(s.friend[p]), mark.join(s.advice[p]), "Soup, Pie", p]
                    for i, p in enumerate(s.respondents)
                ],
            ),
        )
        for mark in (", ", ";", "\n")
    },
    "lists, with a layer": (
        TWO,
        lambda s: table(
            "source,target,layer",
            [[p, "|".join(getattr(s, q)[p]), q] for q in TWO for p in s.respondents],
        ),
    ),
    "lists, from pandas": (
        ONE,
        lambda s: pd.DataFrame(s.friend.items(), columns=["name", "friends"]).to_csv(index=False),
    ),
    "several relations": (
        TWO,
        lambda s: dyads(
            s,
            "from,to,relation",
            lambda a, b: ["; ".join(q for q in TWO if s.says(q, a, b))],
            dict.fromkeys(s.arcs() + s.arcs("advice")),
        ),
    ),
    "long, with NA for nobody": (
        TWO,
        lambda s: table(
            "from,to,type",
            [[p, b, q] for q in TWO for p in s.friend for b in getattr(s, q)[p] or ["NA"]],
        ),
    ),
    # Rosters and matrices
    "matrix, rows missing": (ONE, matrix),
    "matrix, rows missing, ticks": (ONE, lambda s: matrix(s, "Respondent", "x", "")),
    **{
        f"matrix, {code} for missing": (ONE, lambda s, code=code: matrix(s, absent=code))
        for code in (9, -1, -99, 99, "NA")
    },
    "matrix, ratings and 9": (ONE, lambda s: matrix(s, yes=3, absent=9)),
    "roster, a form's grid": (
        TWO,
        lambda s: table(
            ["Timestamp", "Name", *(f"{q}? [{p}]" for q in TWO for p in s.people)],
            [[clock(i), p, *marks(s, p, TWO, "Yes", "")] for i, p in enumerate(s.respondents)],
        ),
    ),
    "roster, Qualtrics": (
        ONE,
        lambda s: table(
            "",
            qualtrics(
                s,
                ["Q1", *(f"Q2_{i}" for i in range(1, len(s.people) + 1))],
                ["Who are you?", *(f"How close are you? - {p}" for p in s.people)],
                [[p, *marks(s, p, ONE, 2, "")] for p in s.respondents],
            ),
        ),
    ),
    "REDCap checkboxes": (
        TWO,
        lambda s: table(
            [
                *["record_id", "race___1", "race___2", "race___3"],
                *(
                    f"{q}___{p.lower().replace(' ', '_') if p in s.friend else p}"
                    for q in TWO
                    for p in s.people
                ),
                "network_complete",
            ],
            [[p, *s.rng.integers(2, size=3), *marks(s, p), 2] for p in s.respondents],
        ),
    ),
    "REDCap labels": (
        ONE,
        lambda s: table(
            ["Record ID", *(f"Your friends (choice={p})" for p in s.people), "Complete?"],
            [[p, *marks(s, p, ONE, "Checked", "Unchecked"), "Complete"] for p in s.respondents],
        ),
    ),
    "REDCap repeating instrument": (
        TWO,
        lambda s: table(
            "record_id,redcap_repeat_instrument,redcap_repeat_instance,age,alter_id,"
            "rel___1,rel___2,alters_complete",
            [
                row
                for p in s.respondents
                for row in [[p, "", "", 30, "", "", "", ""]]
                + [
                    [p, "alters", i, "", b, *both(s)(p, b), 2]
                    for i, b in enumerate(dict.fromkeys(s.friend[p] + s.advice[p]), 1)
                ]
            ],
        ),
    ),
    # A first line of sizes
    "sizes": (ONE, lambda s: spaced([[len(set(np.ravel(s.arcs()))), len(s.arcs())], *s.arcs()])),
    # Contact logs
    "log": (ONE, lambda s: spaced(s.contacts())),
    "log, with classes": (
        ONE,
        lambda s: table(
            "",
            [[t, a, b, *("AB"[s.people.index(p) % 2] for p in (a, b))] for t, a, b in s.contacts()],
            delimiter="\t",
        ),
    ),
    "log, numbered classes": (
        ONE,
        lambda s: spaced(
            [t + 1_700_000_000, a, b, *(s.people.index(p) % 3 for p in (a, b))]
            for t, a, b in s.contacts()
        ),
    ),
    "log, time last": (ONE, lambda s: spaced([a, b, t] for t, a, b in s.contacts())),
    "log, date and clock": (
        ONE,
        lambda s: spaced([*clock(t).split(), a, b] for t, a, b in s.contacts()),
    ),
    "log, unknown names": (
        ONE,
        lambda s: table(
            "seen at,tag,other tag,rssi",
            [[clock(t, "%d/%m/%Y %H:00"), a, b, -60 - t % 7] for t, a, b in s.contacts()],
        ),
    ),
    # Names against values
    "from and to are times": (
        ONE,
        lambda s: table(
            "from,to,who,whom", [[clock(t), clock(t + 20), a, b] for t, a, b in s.contacts()]
        ),
    ),
    "start and end are seconds": (
        ONE,
        lambda s: table("start,end,tag,seen", [[t, t + 20, a, b] for t, a, b in s.contacts()]),
    ),
    "sexes named like ends": (
        ONE,
        lambda s: table(
            "sex1,sex2,kid,mate",
            [[*("FM"[s.people.index(p) % 2] for p in arc), *arc] for arc in s.arcs()],
        ),
    ),
}


def misreading(shape, study):
    questions, write = SHAPES[shape]
    network = load(write(study)).network
    if strangers := set(network.nodes) - set(study.people):
        return f"invented {strangers}"
    found, expected = ties(network), [study.edges(question) for question in questions]
    if sorted(map(sorted, found.values())) != sorted(map(sorted, expected)):
        return f"{network.layers} have {network.edge_counts}, not {list(map(len, expected))}"
    return None


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_planted_edges(shape):
    for seed, names in enumerate(["full names", "from 1"]):
        assert misreading(shape, Study.planted(names, seed=seed)) is None, names
