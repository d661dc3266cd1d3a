import re
import shlex
from html import unescape

import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.screens import OVERVIEW

SMALL = "--n-nodes 30 --n-layers 2"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def share(words):
    return main(["share", *shlex.split(words)])


def recipe(page):
    return shlex.split(unescape(re.search("<pre>(.*)</pre>", page, re.DOTALL)[1]))


@pytest.mark.parametrize(
    "words",
    [
        f"{SMALL} --vary high=0.4:1:0.1 --seed 4 -k 3 --title 'A \"b\"' --note '<c> & d'",
        "--sample karate --vary group_0=0,1 --vary noise_layers=0,2 --analyst-knows mean",
    ],
)
def test_the_page_credits_the_paper_and_its_recipe_makes_it_again(words, tmp_path, capsys):
    assert share(f"{words} -o first.html") == 0
    assert "Wrote first.html" in capsys.readouterr().err
    page = (tmp_path / "first.html").read_text(encoding="utf-8")
    assert "arXiv 2406.14772" in page and "no private release" not in page
    assert main(recipe(page)[1:]) == 0
    assert (tmp_path / "demo.html").read_text(encoding="utf-8") == page


def test_an_own_network_needs_the_confirmation_and_the_page_says_what_it_is(tmp_path, capsys):
    (tmp_path / "home").mkdir()
    pn.write_network(pn.simulate_network(30, 2), tmp_path / "home" / "net.mpx")
    words = "home/net.mpx --layers 0 --vary high=0.5,1 -o page.html"
    assert share(words) == 2 and "--this-network-is-public" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        share(f"{words} --this")
    assert share(f"{words} --this-network-is-public") == 0
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "This is no private release" in page
    assert recipe(page)[2:6] == ["net.mpx", "--layers", "0", "--this-network-is-public"]


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("--vary high=0:1:0.001", "625 values of high would do"),
        ("--vary high=0:1:0.01 --vary low=0:1:0.01", "25 values of high and of low"),
        ("--vary n_nodes=100:3000:100 --n-layers 20", "11 values of n_nodes"),
        ("--vary high=0,1 --n-nodes 30000", "too large to share"),
        ("--vary high=0:1:1e-9", "at most 625 frames"),
        ("--vary epsilon=1,inf", "finite"),
        ("--vary high=0.5", "two or more values"),
        ("--vary high=0.5,7", "high"),
        ("--vary high=0.5,1 -o kept.html", "--force"),
        ("--vary high=0.5,1 --method tucker", "no use for --method"),
        ("--vary high=0.5,1 -o /proc/page.html", "/proc"),
        ("--vary high=0.5,1 -o missing/page.html", "does not exist"),
    ],
)
def test_what_cannot_be_written_is_refused_before_any_work(
    words, told, tmp_path, capsys, monkeypatch
):
    monkeypatch.delattr(type(OVERVIEW), "text")
    (kept := tmp_path / "kept.html").write_text("mine")
    assert share(f"-o new.html {words}") == 2
    assert told in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [kept] and kept.read_text() == "mine"
