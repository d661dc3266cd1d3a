"""Made-up files in the layouts of well-known studies, survey sites and statistics packages."""

import io

import pytest

from privnet_core import PrivNetError
from privnet_tools.formats import write_stream
from tests.helpers.reading import load, sure, ties

N = 13
NEXT = {i: [(i + step) % N for step in (1, 3, 5)[: 1 + i % 3]] for i in range(N)}
ARCS = [(a, b) for a, named in NEXT.items() for b in named]
FIRST = ["Ari", "Bex", "Cal", "Dov", "Eli", "Fay", "Gus", "Hal", "Ida", "Jo", "Kit", "Lev", "Mo"]


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def planted(name=str):
    return {"-".join(sorted([name(a), name(b)])) for a, b in ARCS}


def layers(network):
    return list(ties(network).values())


def friends(i):
    return [FIRST[j] for j in NEXT[i]]


@pytest.mark.parametrize("mark", [":", " ->", " =>"])
def test_a_mark_may_stand_between_someone_and_their_list(mark):
    text = "".join(f"{FIRST[i]}{mark} {', '.join(friends(i))}\n" for i in NEXT)
    assert layers(sure(text)) == [planted(FIRST.__getitem__)]


def test_a_list_after_a_tab_may_be_empty():
    network = sure(lines([*((i, lines([NEXT[i]]).strip()) for i in NEXT), (N, "")], "\t"))
    assert (layers(network), network.n_nodes) == ([planted()], N + 1)


def test_a_comment_of_one_word_is_nobody_in_a_list_with_many_lone_names():
    rows = [*([i, *NEXT[i]] for i in NEXT), *([i] for i in range(N, 2 * N))]
    assert sure("#save.py\n" + lines(rows, " ")).n_nodes == 2 * N


def test_a_header_may_be_a_comment_above_numbers():
    rows = [(300 * t, a, b, -60 - t) for t, (a, b) in enumerate(ARCS)]
    rows += [(0, a, nobody, 0) for a in NEXT for nobody in (-1, -2)]
    loaded = load("# timestamp,user_a,user_b,rssi\n" + lines(rows))
    assert (layers(loaded.network), loaded.network.n_nodes) == ([planted()], N)
    assert loaded.report.views[0].roles["source"] == ("user_a",)


def test_an_edge_that_was_commented_out_is_no_header():
    assert layers(sure("# n1,n2\nn2,n3\nn3,n4\n")) == [{"n2-n3", "n3-n4"}]


def test_codes_for_nobody_leave_a_column_of_a_log_its_people():
    rows = [(300 * t, a, b, -60 - t) for t, (a, b) in enumerate(ARCS)]
    rows += [(9000, a, -1 - a % 2, 0) for a in NEXT]
    assert layers(load(lines(rows)).network) == [planted()]


def test_a_log_is_cut_by_its_seconds_and_not_by_its_day_of_the_month():
    rows = [(t, 7000 * t, 22 + 7000 * t // 86_400, *arc) for t, arc in enumerate(ARCS)]
    network = sure(",contact_time,day,id1,id2\n" + lines(rows), period="day")
    assert (network.layers, network.edge_counts) == (("day 1", "day 2"), (13, 12))


def test_counted_times_that_all_fall_in_one_period_are_a_doubt():
    data = "t,i,j\n1,a,b\n2,b,c\n3,a,c\n"
    (doubt,) = load(data, period="day").report.doubts
    assert "one period" in doubt and "`period=`" in doubt
    assert sure(data, period=1).n_layers == 3


@pytest.mark.parametrize("mark", ",.")
def test_thousands_marks_in_times_are_read_or_doubted(mark):
    data = "time;from;to\n20;a;b\n86,400;b;c\n200,000;c;d\n".replace(",", mark)
    (doubt,) = load(data, period="day").report.doubts
    assert f'times such as "86{mark}400"' in doubt
    network = sure(f"{data}1{mark}000{mark}000;a;c\n", period="day")
    assert network.layers == ("day 1", "day 2", "day 3", "day 12")


def test_what_a_logger_says_of_itself_is_no_layer():
    rows = [(f"2026-03-02 09:{t:02}", *arc, t % 2 * 4, 90 - t) for t, arc in enumerate(ARCS * 2)]
    assert layers(sure("datetime,scanner,seen,power,battery\n" + lines(rows))) == [planted()]


def test_contacts_with_a_start_and_an_end_are_neither_people_nor_a_stack_of_matrices():
    starts = [1000 + 37 * (7 * t % 30) for t in range(30)]  # five times as many rows as columns
    rows = [(*arc, t, t + 100, 1, t % 7 * 900) for t, arc in zip(starts, ARCS * 2, strict=False)]
    assert layers(load(lines(rows)).network) == [planted()]


def test_every_pair_may_have_a_row_for_each_question():
    pairs = [(a, b) for a in NEXT for b in NEXT if a != b]
    rows = [(a, q, b, "Yes" if b in NEXT[a] else "No") for q in ("trust", "help") for a, b in pairs]
    network = sure("respondent,question,nominee,answer\n" + lines(rows))
    assert ties(network) == {"trust": planted(), "help": planted()}


def padded(cells, width=3, blank=""):
    return [*cells, *[blank] * width][:width]


def monkey(questions, parts, answers):
    """The site's own columns, and two header rows."""
    own = ["Respondent ID", "Collector ID", "Start Date", "End Date", "IP Address"]
    rows = [[*own, "Your name", *questions], [*[""] * 5, "Open-Ended Response", *parts]]
    return rows + [[900 + i, 7, "3/2/2026", "3/2/2026", "", FIRST[i], *answers(i)] for i in NEXT]


def ticks(i, yes, no):
    return [yes or name if name in friends(i) else no for name in FIRST]


SURVEYS = {
    "boxes under one question": monkey(
        padded(["Name your friends"]), ["1.", "2.", "3."], lambda i: padded(friends(i))
    ),
    "checkboxes under one question": monkey(
        padded(["Who are your friends?"], N), FIRST, lambda i: ticks(i, "", "")
    ),
    "ratings under one question": monkey(
        padded(["How often do you talk?"], N), FIRST, lambda i: ticks(i, "Daily", "Never")
    ),
    "merged cells": [
        ["Name", *padded(["Friends"])],
        ["", "1st", "2nd", "3rd"],
        *([FIRST[i], *padded(friends(i))] for i in NEXT),
    ],
    "a question repeated for each person": [
        ["Q1", *(f"{i + 1}_Q2" for i in NEXT)],
        ["Your name", *(f"{name} - How often do you talk?" for name in FIRST)],
        ['{"ImportId":"QID1"}'] * (N + 1),
        *([FIRST[i], *ticks(i, "Daily", "Never")] for i in NEXT),
    ],
    "places in German": [
        ["Name", "Erste Wahl", "Zweite Wahl", "Dritte Wahl"],
        *([FIRST[i], *padded(friends(i))] for i in NEXT),
    ],
    "checkboxes that repeat their names": [
        ["#", "What is your name?", *FIRST],
        *([f"k{i}", FIRST[i], *ticks(i, "", "")] for i in NEXT),
    ],
    "spaces between names": [
        ["respondent", "friends"],
        *([FIRST[i], " ".join(friends(i))] for i in NEXT),
    ],
    "a list and its checkboxes": [
        ["respondent", "lend", *(f"lend/{name}" for name in FIRST)],
        *([FIRST[i], " ".join(friends(i)), *ticks(i, 1, 0)] for i in NEXT),
    ],
}


@pytest.mark.parametrize("layout", SURVEYS)
def test_a_surveys_one_question_is_one_layer_of_its_people(layout):
    network = sure(lines(SURVEYS[layout]))
    assert (layers(network), network.n_nodes) == ([planted(FIRST.__getitem__)], N)


def test_one_name_made_of_two_peoples_names_stays_whole():
    rows = [[FIRST[i], *padded(friends(i))] for i in NEXT]
    network = sure(lines([["name", "friend1", "friend2", "friend3"], *rows, ["Nia", "Jo Kit"]]))
    assert "Jo Kit" in network.nodes


def test_names_with_a_comma_may_be_listed_with_semicolons():
    names = [f"Lee, {name}" for name in FIRST]
    rows = [(names[i], "".join(f"{names[j]};" for j in NEXT[i])) for i in NEXT]
    network = sure(lines([("Your name", "Who do you work with?"), *rows], "\t"))
    assert layers(network) == [planted(names.__getitem__)]


@pytest.mark.parametrize("code", ["#NULL!", ".a", "Refused", 99999999, 77777777])
def test_each_packages_code_for_no_answer_is_nobody(code):
    rows = [[90_000_000 + i, *padded([90_000_000 + j for j in NEXT[i]], 3, code)] for i in NEXT]
    assert sure("id,friend1,friend2,friend3\n" + lines(rows)).n_nodes == N


def test_any_other_word_among_numbered_people_is_a_doubt():
    (doubt,) = load("from,to\n" + lines([*ARCS, (3, "moved")])).report.doubts
    assert 'a number but "moved"' in doubt and "`missing=`" in doubt


def test_columns_numbered_by_wave_and_place_are_a_doubt_with_a_remedy_that_works():
    rows = lines([FIRST[i], *padded(friends(i)), *padded(friends(i))] for i in NEXT)

    def header(form):
        return lines([["name", *(form.format(w, k) for w in (1, 2) for k in (1, 2, 3))]])

    (doubt,) = load(header("friend{}{}") + rows).report.doubts
    assert "could be several questions" in doubt
    assert sure(header("friend_w{}_{}") + rows).n_layers == 2


@pytest.mark.parametrize("second", ["id,group\na,x\n", "participant,kind\na,x\n"])
def test_a_second_table_under_the_first_is_a_doubt(second):
    (doubt,) = load(f"from,to\na,b\nb,c\n\n{second}").report.doubts
    assert "line 5" in doubt and "second table" in doubt


def test_relations_before_lists_are_known_without_their_file_ending():
    rows = [[FIRST[i], relation, *friends(i)] for relation in ("likes", "helps") for i in NEXT]
    edges = planted(FIRST.__getitem__)
    assert ties(sure(lines(rows, " "))) == {"likes": edges, "helps": edges}


def test_json_may_have_an_edge_on_each_line():
    text = "".join(f'{{"source": {a}, "target": {b}}}\n' for a, b in ARCS)
    assert layers(sure(text)) == [planted()]


def test_a_dl_label_may_hold_the_keyword_for_data():
    text = "DL N=2 FORMAT=edgelist1\nLABELS:\nOn data:a reply\nA rejoinder\nDATA:\n1 2\n"
    assert sure(text).nodes == ("On data:a reply", "A rejoinder")


@pytest.mark.parametrize(
    "files",
    [
        "*Node data\nID sex\na f\n*Tie data\nfrom to\na b\n",
        "nodedef>name VARCHAR,sex VARCHAR\na,f\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n",
        "digraph G {\na -> b;\n}\n",
        {"a.tgf": "1 Ari\n2 Bex\n#\n1 2\n"},
    ],
)
def test_formats_that_would_pass_for_a_table_are_refused(files):
    with pytest.raises(PrivNetError, match=r"does not read\. Export it as an edge list"):
        load(files)


@pytest.mark.parametrize(
    ("form", "mark"), [("{{{}}}", ","), ('["{}"]', '", "'), ('c("{}")', '", "'), ("{}", "┋")]
)
def test_a_list_in_a_cell_may_be_spelled_as_any_language_prints_it(form, mark):
    rows = [(FIRST[i], form.format(mark.join(friends(i)))) for i in NEXT]
    assert layers(sure(lines([("user", "friends"), *rows], "\t"))) == [planted(FIRST.__getitem__)]


@pytest.mark.parametrize(
    ("yes", "no", "neither"),
    [(1, 0, ".d"), ("1. Yes", "0. No", ""), ("Yes", "No", "Refused"), ("WAHR", "FALSCH", "")],
)
def test_a_pair_may_be_marked_in_any_packages_words(yes, no, neither):
    pairs = [(a, b) for a in NEXT for b in NEXT if a != b]
    rows = [(a, b, yes if b in NEXT[a] else no if (a + b) % 5 else neither) for a, b in pairs]
    assert layers(sure("ego,alter,friend\n" + lines(rows))) == [planted()]


@pytest.mark.parametrize(
    ("start", "code"), [("", 6), (f"dl n={N}\ndata:\n", -99), (f"*Vertices {N}\n*Matrix\n", 9)]
)
def test_a_row_of_codes_in_a_matrix_of_any_format_is_no_edges(start, code):
    rows = [[code if a == 0 else int(b in NEXT[a]) for b in NEXT] for a in NEXT]
    loaded = load(start + lines(rows, " "))
    assert loaded.network.edge_counts == (len(ARCS) - 1,)
    assert f'"{code}" counted as no edge' in loaded.report.doubts[0]
    assert load(start + lines(rows, " "), missing=False).network.edge_counts[0] > len(ARCS)


def test_a_matrix_may_have_its_numbers_as_floats_above_and_whole_beside():
    rows = [[a, *(int(b in NEXT[a]) for b in NEXT)] for a in NEXT]
    assert layers(sure(lines([["id", *map(float, NEXT)], *rows]))) == [planted()]


def test_a_list_may_start_with_its_length():
    assert layers(sure(lines(([i, len(NEXT[i]), *NEXT[i]] for i in NEXT), " "))) == [planted()]


@pytest.mark.parametrize("clock", ["", "0930", "093000"])
def test_dates_without_separators_are_no_unix_times(clock):
    network = sure(f"time,from,to\n20260316{clock},a,b\n20260317{clock},b,c\n", period="day")
    assert network.layers == ("2026-03-16", "2026-03-17")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("".join(f"{arc}\n" for arc in ARCS), "half of a pair of brackets"),
        (
            lines([("from", "to"), *((FIRST[i], n) for i in NEXT for n in (i % 3, *friends(i)))]),
            'a name but "0", "1", "2"',
        ),
        (
            "name,friend1,friend2\nAri Lee,Bex Kim,Cal\nBex Kim,Ari Lee,Cal Diaz\nCal Diaz,Ari Lee",
            '"Cal" could be "Cal Diaz"',
        ),
        (
            'Who helps you?,Who do you help?\n"Ed, Flo",Gus\nGus,"Hal, Gus"\n"Hal, Gus",Ed\n',
            '"Ed, Flo", "Hal, Gus" hold other people',
        ),
    ],
)
def test_names_that_look_left_over_are_a_doubt(text, cause):
    (doubt,) = load(text).report.doubts
    assert cause in doubt


@pytest.mark.parametrize("name", ["nobody", "Refused", "b、c", "b+c"])
def test_a_name_like_a_code_or_a_list_is_written_so_that_it_reads_back(name):
    network = sure(f"from,to\nA,b\nA,c\nA,{name}\n", missing=False, split=False)
    write_stream(network, stream := io.BytesIO(), "csv")
    assert sure(stream.getvalue()) == network


def test_thousands_beside_row_numbers_are_no_lists_of_people():
    rows = [(t, f"{1000 + 7 * t:,}", *arc) for t, arc in enumerate(ARCS * 8)]
    assert layers(sure(lines([("", "contact_time", "id1", "id2"), *rows], ";"))) == [planted()]


def test_answers_without_a_respondent_are_a_doubt():
    (doubt,) = load(
        "pick1,pick2,pick3\n" + lines(padded(friends(i), 3, "Mo") for i in NEXT)
    ).report.doubts
    assert "no column says who answered" in doubt


def test_a_name_spelled_one_way_above_a_roster_and_another_beside_it_is_a_doubt():
    rows = [[FIRST[i].replace("Cal", "Kal"), *ticks(i, 1, 0)] for i in NEXT]
    (doubt,) = load(lines([["", *FIRST], *rows])).report.doubts
    assert '"Kal" had a row but no column, and "Cal"' in doubt
