"""Names in several spellings, and cells that only look like names."""

import pytest

from privnet_core import PrivNetError
from tests.helpers.reading import load, sure, ties
from tests.helpers.tables import ARCS, FIRST, NEXT, friends, lines


def test_one_list_can_hold_both_spellings():
    assert sure({"e.csv": "from,to\n1,2\n1.0,2\n", "nodes.csv": "id\n1\n1.0\n2\n"}).n_nodes == 3


def test_any_other_word_among_numbered_people_is_a_doubt():
    (doubt,) = load("from,to\n" + lines([*ARCS, (3, "moved")])).report.doubts
    assert 'a number but "moved"' in doubt and "`missing=`" in doubt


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
    assert any(cause in doubt for doubt in load(text).report.doubts)


@pytest.mark.parametrize(
    "text",
    [
        "Al Lee Bo Lee\nBo Lee Cy Wu\nCy Wu Al Lee\nDi Wu Al Lee\nBo Lee Di Wu\n",
    ],
)
def test_halves_of_names_do_not_become_people_without_a_word(text):
    assert "may hold a space" in load(text).report.doubts[0]


def all_pairs(network):
    return set().union(*ties(network).values())


def test_spaced_names_in_a_networkx_list():
    with pytest.raises(PrivNetError, match="hold spaces"):
        load("Ann Lee Bo Kim {}\nBo Kim Cy {}\n")
    assert all_pairs(sure("Ann Lee\tBo Kim\t{}\n")) == {"Ann Lee-Bo Kim"}
