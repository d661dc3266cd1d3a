"""Every row, column and answer is used, left out for a reason, or raises a doubt."""

from itertools import permutations

import pytest

from privnet_core import PrivNetError
from privnet_tools.formats import LEFT_OUT, UNEXPLAINED
from tests.helpers.reading import by_node, load, sure, ties, workbook
from tests.helpers.tables import (
    ARCS,
    FIRST,
    NEXT,
    N,
    friends,
    layers,
    lines,
    padded,
    planted,
    ticks,
)

NAMED = planted(FIRST.__getitem__)
PAIRS = [(FIRST[a], FIRST[b]) for a, b in ARCS]


def entries(loaded, status):
    return [entry for entry in loaded.report.views[0].account if entry.status == status]


def roster(yes, no, title="Contact - {}"):
    rows = [[FIRST[i], *ticks(i, yes, no)] for i in NEXT]
    return [["Your name", *map(title.format, FIRST)], *rows]


def test_the_summary_counts_rows_and_ties_and_the_entries_show_their_rows():
    loaded = load("Survey\nfrom,to,weight\na,b,1\nb,c,0\n,c,1\nc,d,2\n")
    assert loaded.report.views[0].summary == "4 rows: 2 ties, 1 row unused"
    assert [entry.rows for entry in entries(loaded, UNEXPLAINED)] == [{5: ("", "c", "1")}]
    assert [list(entry.rows) for entry in entries(loaded, LEFT_OUT)] == [[1]]
    assert sure("from,to\na,b\n,c\nc,d\n", skip_lines=3).n_nodes == 4


@pytest.mark.parametrize("save", [lines, lambda rows: workbook({"Sheet1": rows})])
def test_a_source_that_is_written_once_is_filled_down(save):
    rows = [[FIRST[i] if k == 0 else "", name] for i in NEXT for k, name in enumerate(friends(i))]
    data = save([["ego", "alter"], *rows])
    assert layers(sure(data)) == [NAMED]
    assert "12 rows unused" in load(data, fill_down=False).report.doubts[0]


def test_a_wording_that_nobody_classed_is_a_doubt_until_it_is():
    rows = roster("We talk every week", "Never")
    rows[2][1] = rows[3][2] = "By sight alone"
    loaded = load(lines(rows))
    assert loaded.report.views[0].answers == {
        "Never": False,
        "We talk every week": True,
        "By sight alone": None,
    }
    assert '"By sight alone"' in loaded.report.doubts[0]
    assert layers(sure(lines(rows), answers={"By sight alone": False})) == [NAMED]
    assert layers(sure(lines(rows), missing="By sight alone")) == [NAMED]


def test_where_every_pair_has_a_relation_each_must_be_classed():
    rows = [(a, b, "friend" if (a, b) in PAIRS else "a face") for a, b in permutations(FIRST, 2)]
    data = lines([("ego", "alter", "relation"), *rows])
    assert '"a face"' in load(data).report.doubts[0]
    assert ties(sure(data, answers={"friend": True, "a face": False})) == {"friend": NAMED}


def test_a_question_with_several_columns_for_each_person_is_one_layer_or_several():
    titles = [f"Did - {name} - {what}" for name in FIRST for what in ("Teach", "Write")]
    marks = [[w * (n in friends(i)) for n in FIRST for w in ("x", "x" * (i < 3))] for i in NEXT]
    data = lines([["Your name", *titles], *([FIRST[i], *marks[i]] for i in NEXT)])
    loaded = load(data)
    assert ties(loaded.network) == {"Did": NAMED}
    parted = sure(data, **loaded.report.ambiguities[0].readings["A layer for each"])
    assert parted.layers == ("Did Teach", "Did Write") and parted.edge_counts == (25, 6)


def test_unused_titles_that_hold_names_are_a_doubt():
    rows = roster("Yes", "No")
    data = lines(
        [
            row + more
            for row, more in zip(rows, [["Trust Ari", "Trust Bex"], *[["x", ""]] * N], strict=True)
        ]
    )
    assert '"Trust Ari"' in load(data).report.doubts[0]
    assert sure(data, ignore=["Trust Ari", "Trust Bex"]).n_layers == 1


def test_an_unused_column_under_which_pairs_repeat_is_a_doubt_and_a_note_is_none():
    rows = [(a, b, visit, "typed twice" * (a == "Ari")) for a, b in PAIRS for visit in (7, 3)]
    data = lines([("from", "to", "visit", "note"), *rows])
    (doubt,) = load(data).report.doubts
    assert '"visit" went unused' in doubt
    assert sure(data, layer="visit").n_layers == 2 and sure(data, ignore="visit").n_layers == 1


@pytest.mark.parametrize(
    "rows",
    [
        [("person", "event"), *((a + 1, b % 4 + 1) for a, b in ARCS)],
        [("from", "to"), *((FIRST[a], f"Dinner {b % 4}") for a, b in ARCS)],
        [("ego", "alter"), *((i + 1, k + 1) for i in NEXT for k in range(len(NEXT[i])))],
        [
            ("id", "name1", "name2", "name3"),
            *([i, *padded([f"{n}{FIRST[i]}" for n in friends(i)])] for i in NEXT),
        ],
        [("ego", "alter 1", "alter 2"), *((e, a, a + 1) for e in (1, 2, 3) for a in (1, 2, 3, 4))],
    ],
    ids=["numbered events", "named events", "numbered contacts", "slots", "pairs of contacts"],
)
def test_two_mode_and_personal_networks_are_called_so(rows):
    assert any("personal networks" in doubt for doubt in load(lines(rows)).report.doubts)


def test_people_by_events_are_refused_as_two_mode():
    rows = [[name, *("x" * (i % k == 0) for k in (2, 3, 4))] for i, name in enumerate(FIRST)]
    with pytest.raises(PrivNetError, match="two-mode"):
        load(lines([["name", "Tea", "Ball", "Fair"], *rows]))


@pytest.mark.parametrize(
    ("source", "target", "name"),
    [
        (lambda i: f"{i + 1:03}", lambda i: i + 1, lambda i: f"{i + 1:03}"),
        (lambda i: f"{(i + 1) * 10**5}", lambda i: f"{(i + 1) * 1e5:.1e}", None),
        (lambda i: f"{FIRST[i]} Lee", lambda i: f"{FIRST[i]}{' ' * (1 + i % 2)}Lee", None),
    ],
    ids=["zeros", "powers", "spaces"],
)
def test_one_person_in_two_spellings_is_one(source, target, name):
    data = lines([("from", "to"), *((source(a), target(b)) for a, b in ARCS)])
    assert layers(sure(data)) == [planted(name or source)]


def test_zeros_that_differ_within_a_column_are_a_doubt():
    assert "leading zeros" in load("from,to\n07,1\n7,2\n1,2\n").report.doubts[0]


def test_negative_weights_are_a_doubt_until_a_threshold_is_set():
    data = "from,to,weight\na,b,2\nb,c,-1\nc,d,1\n"
    assert "negative" in load(data).report.doubts[0]
    assert sure(data, threshold=0).edge_counts == (2,)
    assert sure(data, threshold=-1).edge_counts == (3,)


def test_a_node_table_may_be_keyed_by_a_column_of_the_survey():
    rows = [
        [*row, id]
        for row, id in zip(roster("Yes", "No"), ["ID", *range(700, 700 + N)], strict=True)
    ]
    staff = [("ID", "group"), *((700 + i, "ab"[i % 2]) for i in reversed(NEXT))]
    network = sure({"survey.csv": lines(rows), "staff.csv": lines(staff)})
    assert by_node(network, network.groups) == {FIRST[i]: "ab"[i % 2] for i in NEXT}


def test_a_node_table_may_give_the_names_of_a_surveys_ids():
    rows = [
        [id, *row[1:]]
        for row, id in zip(roster("Yes", "No"), ["ID", *range(700, 700 + N)], strict=True)
    ]
    staff = [("ID", "name"), *((700 + i, FIRST[i]) for i in NEXT)]
    assert layers(sure({"survey.csv": lines(rows), "staff.csv": lines(staff)})) == [NAMED]


def test_a_node_table_without_ids_goes_by_order_once_that_is_confirmed():
    members = lines([("Handle", "Party"), *((FIRST[i], "ab"[i % 2]) for i in NEXT)])
    files = {"e.dat": lines(ARCS, " "), "m.csv": members}
    assert "in order" in load(files).report.doubts[0]
    assert sure(files, node=False).attributes["Handle"].tolist() == FIRST


def test_a_rule_under_the_header_is_no_layer():
    assert sure("from,to,layer\n---,---,---\na,b,x\nb,c,x\n").layers == ("x",)
    assert sure("from,to,weight\n,,-\na,b,1\nb,c,2\n").edge_counts == (2,)


def test_a_source_may_have_a_row_of_its_own_above_its_targets():
    rows = [row for i in NEXT for row in [(FIRST[i], ""), *(("", name) for name in friends(i))]]
    assert layers(sure(lines([("ego", "alter"), *rows]))) == [NAMED]


HEAD = ("from", "to")
SLOTS = [[FIRST[i], *padded(friends(i))] for i in NEXT]


def beside_a_roster(titles):
    header, *rows = roster("Yes", "No")
    return [[*header, *titles], *([*row, *reversed(row[1:])] for row in rows)]


UNEXPLAINED_TABLES = {
    "hints under the header": (
        [HEAD, ("who asks", "who is asked"), *PAIRS],
        "line 2: 1 row unlike",
    ),
    "a count below": ([HEAD, *PAIRS, ("Count", 25)], "1 row unlike"),
    "a remark below a survey": ([("name", "f1", "f2", "f3"), *SLOTS, (), ["By Kim"]], "row unlike"),
    "ditto marks": ([HEAD, *PAIRS, ("〃", "Ari")], "repeats the name above"),
    "a new word for nobody": ([HEAD, *PAIRS, ("Ari", "no one else")], "may stand for nobody"),
    "a blanked target": ([HEAD, *PAIRS, ("Ari", "")], "for lack of a target"),
    "a slot under another title": ([("name", "best", "friend2", "friend3"), *SLOTS], "is missing"),
    "a relation that denies": (
        [
            (*HEAD, "relation"),
            *((a, b, "never met" if a < "C" else "ally" if a < "G" else "kin") for a, b in PAIRS),
        ],
        '"ally", "kin" counted as a tie',
    ),
    "a word in most cells": (roster(" ", "A blank face"), '"A blank face" counted as a tie'),
    "dislikes under any title": (
        [(*HEAD, "affect"), *((a, b, -1 if a < "C" else 1) for a, b in PAIRS)],
        "could be dislikes",
    ),
    "a roster under codes": (beside_a_roster(f"Q2_{i + 1}" for i in NEXT), "like the roster's"),
    "names inside titles": (
        beside_a_roster(f"Q{i} ({name}) {i}" for i, name in enumerate(FIRST)),
        "parts of people's names",
    ),
    "an attribute beside a roster": (
        [["", *FIRST, "smoker"], *([FIRST[i], *ticks(i, 1, 0), i % 2] for i in NEXT)],
        '"smoker" had a column and no row',
    ),
    "people by their clubs": (
        [("Name", "Club 1", "Club 2"), *((FIRST[i], "wxyz"[i % 4], "xyzw"[i % 3]) for i in NEXT)],
        "two-mode",
    ),
}


@pytest.mark.parametrize("case", UNEXPLAINED_TABLES)
def test_what_could_change_the_network_is_a_doubt_that_names_it(case):
    rows, cause = UNEXPLAINED_TABLES[case]
    assert any(cause in doubt for doubt in load(lines(rows)).report.doubts)


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, *PAIRS, ("Ann van Dam", "Bo")],
        [
            (*HEAD, "slot"),
            *((FIRST[i], n, k) for i in NEXT for k, n in enumerate(padded(friends(i)), 1)),
        ],
        [
            (*HEAD, "Vermerk"),
            *((*pair, f"x{i}" if i % 6 == 1 else "") for i, pair in enumerate(PAIRS)),
        ],
    ],
    ids=["a pair apart", "spare rows", "a few notes"],
)
def test_what_is_ordinary_is_no_doubt(rows):
    (edges,) = layers(sure(lines(rows)))
    assert edges - {"Ann van Dam-Bo"} == NAMED


@pytest.mark.parametrize("slip", ["Ari_Lee", "AriLee", "Arí Lee", "\u200eAri Lee"])
def test_a_name_that_differs_only_in_its_marks_is_a_doubt(slip):
    assert "differ only" in load(f"from,to\nAri Lee,Bo\nCy,{slip}\n").report.doubts[0]


def test_a_surveys_answers_may_have_lost_their_leading_zeros():
    rows = [[f"{i + 1:03}", *padded([j + 1 for j in NEXT[i]])] for i in NEXT]
    network = sure("id,friend1,friend2,friend3\n" + lines(rows))
    assert layers(network) == [planted(lambda i: f"{i + 1:03}")]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("badge,floor,years", lambda i: (i, i % 3, 5 * i % N)),
        ("badge,wave1,wave2", lambda i: (i, i % 3, 5 * i % N)),
        ("sex,office", lambda i: ("FM"[i % 2], "xyz"[i % 3])),
    ],
)
def test_a_table_with_a_row_for_each_person_is_no_layer(header, row):
    loaded = load({"e.txt": lines(ARCS, " "), "x.csv": f"{header}\n" + lines(map(row, NEXT))})
    assert layers(loaded.network) == [planted()] and loaded.report.doubts
