"""Files that can be read in two ways: what is said, how to choose, and what must stay as it is."""

import io

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.formats import Source, load_network
from privnet_tools.publishing.preference_table import with_preference_table
from tests.helpers.reading import by_node, load, sure, ties


def pairs(network):
    (edges,) = ties(network).values()
    return edges


MATRIX = ",a,b,c,d\na,0,1,0,0\nb,1,0,9,0\nc,0,0,0,1\nd,0,0,1,0\n"
HOUSES = "h1,m1,h2,m2\nP,1,P,2\nQ,1,Q,2\nP,1,Q,2\nP,2,Q,2\n"
SLOTS = "id,a1,a2,a3\n1,2,5,\n2,3,,\n3,1,4,6\n4,5,,\n5,6,,\n6,1,2,\n"


@pytest.mark.parametrize(
    ("data", "cause", "guess", "agreeing", "other", "n_other"),
    [
        (MATRIX, '"9"', {"a-b", "c-d"}, {"missing": 9}, {"missing": False}, 3),
        ("from,to\na,b\nc,NA\n", '"NA"', {"a-b"}, {"missing": ["NA"]}, {"missing": []}, 2),
        (
            '"from","to"\n"a","b"\n"c","NA"\n',
            '"NA"',
            {"a-b", "NA-c"},
            {"missing": []},
            {"missing": "NA"},
            1,
        ),
        (
            "from,to\nUS,NA\nDE,US\n",
            '"NA"',
            {"NA-US", "DE-US"},
            {"missing": []},
            {"missing": "NA"},
            1,
        ),
        (
            'from,to\na,"b, c"\nb,c\n',
            '"b, c"',
            {"a-b", "a-c", "b-c"},
            {"split": ","},
            {"split": False},
            2,
        ),
        (
            "from,to\na,w;x\nb,y;z\n",
            '"w;x"',
            {"a-w;x", "b-y;z"},
            {"split": False},
            {"split": ";"},
            4,
        ),
        (
            "5 3\n1 2\n2 3\n3 4\n",
            '"5 3"',
            {"1-2", "2-3", "3-4"},
            {"sizes": True},
            {"sizes": False},
            4,
        ),
        (
            HOUSES,
            "one column or two",
            {"P 1-P 2", "Q 1-Q 2", "P 1-Q 2", "P 2-Q 2"},
            {"source": ["h1", "m1"], "target": ["h2", "m2"]},
            {"source": "m1", "target": "m2", "layer": False},
            1,
        ),
        (
            "from,to,friends\na,b,1\nb,c,0\nc,d,1\n",
            "could be a weight",
            {"a-b", "b-c", "c-d"},
            {"weight": False},
            {"weight": "friends"},
            2,
        ),
        (
            SLOTS,
            "ids or other answers",
            {"1-2", "1-5", "2-3", "1-3", "3-4", "3-6", "4-5", "5-6", "1-6", "2-6"},
            {"nominations": ["a1", "a2", "a3"]},
            {"source": "id", "target": "a1", "layer": False, "weight": False},
            6,
        ),
    ],
)
def test_a_guess_names_its_cause_and_either_reading_can_be_chosen(
    data, cause, guess, agreeing, other, n_other
):
    loaded = load(data)
    assert pairs(loaded.network) == guess
    assert cause in loaded.report.doubts[0]
    assert pairs(sure(data, **agreeing)) == guess
    assert load(data, **other).network.edge_counts == (n_other,)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ("from,to\nNA,b\nc,NA\n", {"NA-b", "NA-c"}),
        ({"e.csv": "from,to\nb,NA\n", "nodes.csv": "id\nb\nNA\n"}, {"NA-b"}),
        ('"from","to"\n"a","b"\n"c",NA\n', {"a-b"}),
        ("from,to\n1,2\nNA,3\n3,NaN\n", {"1-2"}),
        ("from,to\nBo,Nan\nBo,Na\n", {"Bo-Nan", "Bo-Na"}),
        ("from,to\n1,0\n2,0\n2,99\n", {"0-1", "0-2", "2-99"}),
        (
            'from,to\n"Lee, Ann","Kim, Bo"\n"Lee, Ann","Lee, Cy"\n',
            {"Kim, Bo-Lee, Ann", "Lee, Ann-Lee, Cy"},
        ),
        ("from,to\nMary,Jane\nJane,Mary Jane\n", {"Jane-Mary", "Jane-Mary Jane"}),
        ("from,to\n007,7\n7,8.0\n8,9\n", {"007-7", "7-8", "8-9"}),
        ("id,friend1,friend2\n0,,\n1,0,2\n2,0,\n", {"0-1", "0-2", "1-2"}),
        ("ego,alter,hours\na,b,2\na,c,0\nb,a,1\nb,c,3\nc,a,0\nc,b,0\n", {"a-b", "b-c"}),
        ("ego,alter\nYour name,Name of a colleague\na,b\nb,c\n", {"a-b", "b-c"}),
        ("source,target,from,to\nweb,x,a,b\nweb,x,b,c\nmail,y,c,a\n", {"a-b", "b-c", "a-c"}),
        (
            "1353303380 17 64 P M\n1353303380 17 61 P M\n1353303400 61 64 M M",
            {"17-64", "17-61", "61-64"},
        ),
        ("name,sex,a,b,c\na,1,0,1,0\nb,0,1,0,1\nc,1,0,0,0\n", {"a-b", "b-c"}),
        ("a,b,c,\n0,1,0,a\n1,0,1,b\n0,0,0,c\n", {"a-b", "b-c"}),
        (",1,2,3,4\n1.0,0,1,0,0\n2.0,0,0,0,1\n3.0,0,0,0,0\n", {"1-2", "2-4"}),
        ({"e.csv": "from,to\na,b\n", "x.csv": "id,group\na,b\nb,c\nc,a\n"}, {"a-b"}),
        ("from,to\n1.0,2.0\n", {"1.0-2.0"}),
        ("from,to,weight\na,b,1\nb,c,9\nc,d,99\n", {"a-b", "b-c", "c-d"}),
        (",a,b,c\na,0,-1,0\nb,1,0,-1\nc,0,1,0\n", {"a-b", "b-c"}),
        ("id,node1,node2\n1,2,3\n2,1,3\n3,4,1\n4,2,4\n", {"2-3", "1-3", "1-4", "2-4"}),
        ("ego,alter,alter.1\na,b,c\nb,c,\nc,a,\n", {"a-b", "a-c", "b-c"}),
        ("send,receive,to_all,from_all\n1,2,0,0\n2,3,1,0\n3,4,0,1\n", {"1-2", "2-3", "3-4"}),
        ("ego_first,ego_last,alter_first,alter_last\nA,X,A,Y\nB,X,A,X\n", {"A X-A Y", "A X-B X"}),
        (
            "first name,last name,friend1,friend2\nA,X,A Y,B X\nA,Y,B X,\nB,X,,\n",
            {"A X-A Y", "A X-B X", "A Y-B X"},
        ),
        (
            'name,friends\n"X, A","Y, B, Z, C"\n"Y, B",\n"Z, C","Y, B, X, A"\n',
            {"X, A-Y, B", "X, A-Z, C", "Y, B-Z, C"},
        ),
    ],
)
def test_what_the_file_shows_needs_no_guess(files, expected):
    assert pairs(sure(files)) == expected


def test_a_stray_word_among_every_pairs_counts_is_reported():
    rows = [f"{a},{b},{a * b % 3},1" for a in range(7) for b in range(7) if a != b]
    assert sure("\n".join(["ego,alter,calls,form", *rows])).edge_counts == (6,)
    with pytest.raises(pn.PrivNetError, match='line 2: "#DIV/0!" under "calls"'):
        load("\n".join(["ego,alter,calls,form", "0,1,#DIV/0!,1", *rows[1:]]))


def test_a_line_of_sizes_declares_the_isolated():
    network = load("6 3\n1 2\n2 3\n3 5\n").network
    assert network.nodes == tuple("123456") and not network.node_list_leaks
    assert load("4 4\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n").network.edge_counts == (2,)


def test_sienas_structural_one_is_an_edge_and_its_zero_is_none():
    rows = ["0 11 0 0 0 0", "0 0 10 0 0 0", "0 0 0 1 0 0", "9 9 9 0 9 9", *["0 0 0 0 0 0"] * 2]
    assert pairs(load("\n".join(rows)).network) == {"0-1", "2-3"}


def test_ids_may_start_again_in_each_school():
    edges = "school,ego,alter\nA,1,2\nB,1,2\nB,3,\n"
    told = load(edges, within="school").network
    assert pairs(told) == {"A 1-A 2", "B 1-B 2"} and told.n_nodes == 5
    table = "id,sex,school\n1,f,A\n2,m,A\n3,f,A\n1,m,B\n2,m,B\n3,f,B\n"
    shown = load({"e.csv": edges, "x.csv": table}).network
    assert pairs(shown) == pairs(told) and shown.n_nodes == 6


def test_a_surveys_ids_may_start_again_in_each_class():
    rows = ['1,"2, 3"', "2,4", "3,NA", "4,1", "5,"]
    data = "class,id,friends\n" + "".join(f"{c},{row}\n" for c in "AB" for row in rows)
    loaded = load(data)
    own = {"{0} 1-{0} 2", "{0} 1-{0} 3", "{0} 2-{0} 4", "{0} 1-{0} 4"}
    assert pairs(loaded.network) == {edge.format(c) for c in "AB" for edge in own}
    assert loaded.network.groups.tolist() == [*"AAAAABBBBB"]
    assert "start again" in loaded.report.doubts[0]
    assert sure(data, within="class") == loaded.network
    assert load(data, within=False).network.n_nodes == 5


def test_a_question_that_is_left_out_is_named():
    rows = [f"{i},{i % 20 + 1},{(i + 5) % 20 + 1},{i % 3 + 1}" for i in range(1, 21)]
    loaded = load("\n".join(["id,friend1,friend2,advice", *rows]))
    assert loaded.network.layers == ("friend",)
    assert '"advice" could name people too' in loaded.report.doubts[0]


def test_each_nomination_may_have_its_own_relation():
    data = "ego,alter1,relation1,alter2,relation2\na,b,kin,c,work\nb,c,kin,,\nc,a,work,,\n"
    assert ties(sure(data)) == {"kin": {"a-b", "b-c"}, "work": {"a-c"}}


def test_waves_and_questions_multiply():
    data = (
        "record_id,redcap_event_name,friend_1,friend_2,advice_1\n"
        "a,one,b,c,b\nb,one,c,,a\nc,one,,,a\na,two,c,,c\nb,two,,,c\nc,two,a,,\n"
    )
    assert ties(sure(data)) == {
        "friend one": {"a-b", "a-c", "b-c"},
        "friend two": {"a-c"},
        "advice_1 one": {"a-b", "a-c"},
        "advice_1 two": {"a-c", "b-c"},
    }


SURVEY = "name,class,preference,friend1,friend2\na,x,0.1,b,d\nb,x,0.2,,\nc,y,0.3,a,b\n"


def test_a_surveys_other_columns_describe_its_respondents_but_do_not_list_everyone():
    network = sure(SURVEY)
    assert by_node(network, network.groups) == {"a": "x", "b": "x", "c": "y", "d": None}
    np.testing.assert_array_equal(network.preferences, [0.1, 0.2, 0.3, np.nan])
    assert network.node_list_leaks
    assert not sure({"s.csv": SURVEY, "class.csv": "name\na\nb\nc\nd\ne\n"}).node_list_leaks
    with pytest.raises(pn.PrivNetError, match='two values under "preference"'):
        load(SURVEY + "d,y,0.5,a,\na,x,0.9,c,\n")


def test_a_survey_in_a_data_frame():
    assert pn.from_pandas(pd.read_csv(io.StringIO(SURVEY))) == sure(SURVEY)


def test_a_node_table_with_a_column_of_people_stays_a_node_table():
    files = {"e.csv": "from,to\na,b\nb,c\n", "x.csv": "id,team,advisor\na,x,c\nb,x,c\nc,y,b\n"}
    assert sure(files).layers == ("e",)


@pytest.mark.parametrize(("in_edges", "in_table"), [("", ".0"), (".0", "")])
def test_names_and_preferences_follow_ids_saved_as_decimals(in_edges, in_table):
    table = f"id,name,preference\n3{in_table},Cy,0.3\n1{in_table},Ann,0.1\n2{in_table},Bo,0.2\n"
    edges = f"from,to\n1{in_edges},2{in_edges}\n"
    network = sure({"e.csv": edges, "p.csv": table})
    assert pairs(network) == {"Ann-Bo"}
    assert by_node(network, network.preferences) == {"Cy": 0.3, "Ann": 0.1, "Bo": 0.2}
    given = Source("p.csv", f"node,preference\n2{in_table},0.2\n1{in_table},0.1\n".encode())
    assert with_preference_table(sure(edges), given).preferences.tolist() == [0.1, 0.2]


def test_one_list_can_hold_both_spellings():
    assert sure({"e.csv": "from,to\n1,2\n1.0,2\n", "nodes.csv": "id\n1\n1.0\n2\n"}).n_nodes == 3


def test_a_node_table_names_people_by_two_columns():
    table = "house,member,group\nQ,2,b\nP,1,a\nP,2,a\nQ,1,b\n"
    network = load({"e.csv": HOUSES, "people.csv": table}).network
    assert by_node(network, network.groups) == {"Q 2": "b", "P 1": "a", "P 2": "a", "Q 1": "b"}


@pytest.mark.parametrize("numbers", [[""] * 6, ["03", "01", "02", "06", "05", "04"]])
def test_attributes_without_a_header_beside_a_matrix(numbers):
    matrix = "\n".join(" ".join(map(str, row)) for row in np.eye(6, k=1, dtype=int))
    order = [int(n or i + 1) for i, n in enumerate(numbers)]
    table = "".join(f"{n} {i % 2} {i + 1}\n" for n, i in zip(numbers, order, strict=True))
    network = load({"w.dat": matrix, "x.dat": table}).network
    assert network.edge_counts == (5,)
    ages = by_node(network, list(network.attributes.values())[-1])
    assert ages == {str(i): str(i + 2) for i in range(6)}


def test_attributes_without_a_header_whose_ages_look_like_ids():
    edges = "".join(f"{i} {i % 30 + 1}\n{i} {(i + 4) % 30 + 1}\n" for i in range(1, 31))
    table = "".join(f"{i} {31 - i} {i % 2} {i % 3}\n" for i in range(1, 31))
    assert load({"a.txt": edges, "b.txt": table}).network.edge_counts == (60,)


LOG = [
    (20, "a", "b"),
    (7220, "b", "c"),
    (86_420, "a", "c"),
    (86_440, "a", "b"),
    (700_000, "c", "d"),
]
MONDAY = pd.Timestamp("2026-03-16")


@pytest.mark.parametrize(
    ("time", "first_day"),
    [
        (lambda t: t, "day 1"),
        (lambda t: int(MONDAY.timestamp()) + t, "2026-03-16"),
        (lambda t: (int(MONDAY.timestamp()) + t) * 1000, "2026-03-16"),
        (lambda t: f"{MONDAY + pd.Timedelta(seconds=t):%Y-%m-%dT%H:%M:%S}+09:00", "2026-03-16"),
        (lambda t: f"{MONDAY + pd.Timedelta(seconds=t):%d.%m.%Y,%H:%M}", "2026-03-16"),
        (lambda t: f"{MONDAY + pd.Timedelta(seconds=t):%m/%d/%Y %I:%M %p}", "2026-03-16"),
    ],
)
def test_a_log_is_cut_into_periods(time, first_day):
    data = "".join(f"{time(t)},{a},{b}\n" for t, a, b in LOG)
    assert sure(data).edge_counts == (4,)
    days = ties(sure(data, period="day"))
    assert list(days.values()) == [{"a-b", "b-c"}, {"a-c", "a-b"}, {"c-d"}]
    assert next(iter(days)) == first_day
    assert sure(data, period="week").edge_counts == (3, 1)
    assert sure(data, period="90min").edge_counts == (1, 1, 2, 1)


def test_a_comma_in_times_that_may_mark_thousands_is_a_doubt():
    data = b't,i,j\n"12,580",a,b\n"14,200",b,c\n"98,020",a,c\n'
    (doubt,) = load_network([Source("log.csv", data)], period="day").report.doubts
    assert 'times such as "12,580"' in doubt


def test_periods_in_the_logs_own_unit_and_beside_a_layer():
    data = "t,i,j,type\n1,a,b,call\n2,b,c,text\n11,a,c,call\n"
    assert sure(data, period=10).layers == ("call period 1", "text period 1", "call period 2")


def test_a_logs_classes_are_its_known_groups():
    network = sure("".join(f"{t} {a} {b} {int(a > 'b')}X {int(b > 'b')}X\n" for t, a, b in LOG))
    assert by_node(network, network.groups) == {"a": "0X", "b": "0X", "c": "1X", "d": "1X"}
    assert network.node_list_leaks


def test_a_date_that_reads_both_ways_is_a_doubt():
    loaded = load("when,from,to\n01/05/2026 09:00,a,b\n02/05/2026 09:00,b,c\n", period="day")
    assert loaded.network.layers == ("2026-05-01", "2026-05-02")
    assert "day or the month first" in loaded.report.doubts[0]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("from,to\na,b\n", {"period": "day"}, "no column of times"),
        ("t,i,j\n1,a,b\n", {"period": "fortnight"}, "Give hour, day"),
        ("t,i,j\n1,a,b\n", {"period": 0}, "Give hour, day"),
        ("t,i,j\n1,a,b\n", {"period": "month"}, "no dates"),
        ("time,i,j\n1,a,b\n2,a,b\nsoon,b,c\n", {"period": 5, "time": 1}, 'line 4: "soon"'),
        ("from,to\na,b\n", {"split": ""}, "Give a separator"),
        ("from,to\na,b\n", {"kind": "survey"}, '"nominations"'),
        ("from,to\na,b\n", {"source": [1, 2]}, "no source and target"),
        ("a,b\nx,1\n", {"source": [1, 2], "kind": "nominations"}, "no column of answers"),
        (SLOTS, {"target": "a1", "nominations": ["a2"]}, "one or the other"),
    ],
)
def test_wrong_options_are_refused(data, options, message):
    with pytest.raises(pn.PrivNetError, match=message):
        load(data, **options)
