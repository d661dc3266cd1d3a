import json

import pytest

import privnet_core as pn
from privnet_tools.cli import main


@pytest.fixture
def inspect(tmp_path, capsys):
    path = tmp_path / "net.txt"
    path.write_text("1 2 1\n2 3 1\n3 1 2\n3 4 2\n2 1 1\n4 4 1\n5 4 1\n")

    def inspect(*flags, path=path):
        status = main(["inspect", str(path), *flags])
        printed = capsys.readouterr()
        return status, printed.out + printed.err

    return inspect


def test_shows_the_mapping_the_changes_and_the_doubts(inspect):
    status, text = inspect()
    assert status == 0
    for expected in (
        'weight: "column 3"',
        "5 people",
        "Self-loops dropped: 1",
        "layers or weights",
    ):
        assert expected in text


def test_flags_change_the_mapping(inspect):
    facts = json.loads(inspect("--layer", "3", "--json")[1])
    assert (facts["nodes"], facts["edges"], facts["doubts"]) == (5, {"1": 3, "2": 2}, [])
    assert facts["counts"] == {"self_loops": 1, "directions_merged": 1}
    facts = json.loads(inspect("--layer", "3", "--layers", "1", "--giant-components", "--json")[1])
    assert (facts["nodes"], facts["edges"]) == (3, {"1": 2})
    assert json.loads(inspect("--no-layer", "--threshold", "2", "--json")[1])["edges"] == {"net": 2}


def test_bad_input_exits_2(inspect):
    status, text = inspect("--source", "9")
    assert status == 2 and 'no column "9"' in text


def test_names_cannot_drive_the_terminal(inspect, tmp_path):
    (tmp_path / "x.csv").write_text("from,to,layer\n\x1b[31ma,b,\x1b[2J\n")
    assert "\x1b" not in inspect(path=tmp_path / "x.csv")[1]


def test_describes_a_release(inspect, tmp_path):
    path = tmp_path / "release.zip"
    pn.release(pn.simulate_network(n_nodes=20, n_layers=2), [0.5] * 20).save(path)
    facts = json.loads(inspect("--json", path=path)[1])
    assert facts["flipped"] and facts["preferences"] == {"nodes": 20, "lowest": 0.5, "highest": 0.5}
    assert "already flipped" in inspect(path=path)[1]


@pytest.mark.parametrize(
    ("text", "flags", "edges"),
    [
        ("20 a b\n40 b c\n86420 a c\n", "--time 1 --period day", [2, 1]),
        ("x,y,z\n1,2,-9\n2,3,1\n3,7,-9\n", "--source x --nominations y z --missing -9 7", [2, 1]),
        ("x,y,z\na,b,1\nb,c,-9\n", "--weight z --no-missing --threshold -9", [2]),
        ("from,to\na,b/c\n", "--split /", [2]),
        ("h,m,g,n\nP,1,P,2\nP,1,Q,1\n", "--source-columns h m --target-columns g n", [2]),
        ("4 3\n1 2\n2 3\n1 3\n", "--no-sizes", [4]),
        ("1 2 3\n2 3 4\n", "--kind nominations", [4]),
        ("who,b,c\na,1,0\nd,1,1\nb,0,0\nc,0,0\n", "--roster b c", [3]),
    ],
)
def test_flags_for_surveys_and_logs(inspect, tmp_path, text, flags, edges):
    (path := tmp_path / "survey.csv").write_text(text)
    facts = json.loads(inspect(*flags.split(), "--json", path=path)[1])
    assert list(facts["edges"].values()) == edges and facts["doubts"] == []


def test_strict_refuses_a_doubt_and_names_the_flag_that_settles_it(inspect):
    status, text = inspect("--strict")
    assert status == 2 and "--layer" in text and "=`" not in text
    assert inspect("--strict", "--layer", "3")[0] == 0
