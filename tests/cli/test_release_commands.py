import io
import math
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main

EDGES = "source,target,layer\nCy,Ada,work\nAda,Bo,work\nBo,=Di,lunch\n"
HEADER = "node,preference\n"
TABLE = HEADER + "Bo,0.2\nAda,0.1\n=Di,0.4\nCy,0.3\n"
RELEASE = "release edges.csv --preferences prefs.csv -o out.zip"


@pytest.fixture
def privnet(tmp_path, monkeypatch, capsys):
    """Runs a command among these files, checks its status, and gives all that it printed."""
    monkeypatch.chdir(tmp_path)

    def privnet(command, status=0, **tables):
        for name, content in ({"edges": EDGES} | tables).items():
            Path(f"{name}.csv").write_text(content, encoding="utf-8")
        # These few links name their people and layers. test_conditions.py covers that.
        accept = "--accept node-list --accept layer-list" if command.startswith("release") else ""
        actual = main(f"{command} {accept}".split())
        printed = "".join(capsys.readouterr())
        assert actual == status, printed
        return printed

    return privnet


def published(path="out.zip"):
    flipped = pn.read_release(path)
    return dict(zip(flipped.network.nodes, flipped.preferences.tolist(), strict=True))


def test_a_table_gives_each_node_its_preference(privnet):
    printed = privnet(RELEASE, prefs=TABLE)
    assert published() == {"=Di": 0.4, "Ada": 0.1, "Bo": 0.2, "Cy": 0.3}
    assert "at most 0.2412" in printed  # log(1.12 / 0.88) is 0.24116


def test_an_epsilon_flag_is_shared_and_an_epsilon_column_is_a_cap(privnet):
    privnet("release edges.csv --epsilon 2 -o shared.zip")
    assert list(published("shared.zip").values()) == pytest.approx([math.tanh(1) ** 0.5] * 4)
    privnet(RELEASE, prefs="name;epsilon\nAda;0,5\nBo;inf\nCy;90\n=Di;1e999\n")
    f = published()
    assert pn.edge_epsilon(f["Ada"], f["Bo"]) == pytest.approx(0.5)
    assert max(f["Cy"], f["=Di"]) < f["Bo"] == 1


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE.replace("Cy,0.3\n", ""), 'No preference is given for "Cy"'),
        (TABLE.replace("0.3", ""), 'for "Cy"'),
        (TABLE + "Bo,0.2\n", 'line 6: "Bo" already has a preference (prefs.csv, line 2)'),
        (TABLE + "Ed,0.2\n", 'line 6: the network has no node "Ed"'),
        (TABLE.replace("0.3", "1.3"), 'line 5: preference 1.3 for "Cy" is outside'),
        (TABLE.replace("0.3", "high"), '"Cy" is not a number'),
        (TABLE.removeprefix(HEADER), "needs a header"),
    ],
)
def test_a_bad_table_is_refused_by_place(privnet, table, message):
    assert message in privnet(RELEASE, 2, prefs=table)
    assert not Path("out.zip").exists()


def test_the_template_is_blank_and_a_default_fills_it_when_asked(privnet):
    privnet("release edges.csv --template prefs.csv")
    assert "and 1 more" in privnet(RELEASE, 2)
    Path("prefs.csv").write_text(Path("prefs.csv").read_text().replace(",\n", ",0.9\n", 1))
    privnet(f"{RELEASE} --default 0.25")
    assert published() == {"=Di": 0.9, "Ada": 0.25, "Bo": 0.25, "Cy": 0.25}


def test_exact_pairs_need_the_flag(privnet):
    assert "3 pairs" in privnet(RELEASE, 2, prefs=HEADER + "Ada,1\nBo,1\nCy,1\n=Di,0\n")
    assert "3 pairs" in privnet(f"{RELEASE} --allow-exact")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("release edges.csv --epsilon 1 -o out.zip", "already exists"),
        ("release edges.csv --epsilon 1 -o edges.csv --force", "one of the input files"),
        ("release out.zip --epsilon 1 -o again.zip", "already flipped"),
        ("release edges.csv -o new.zip", "No preference is given"),
        ("release edges.csv --epsilon nan -o new.zip", "epsilon is nan"),
        ("release edges.csv --epsilon 1", "-o release.zip"),
        ("release edges.csv --epsilon 1 -o new.zip --export new.xls", "cannot be exported"),
        ("release edges.csv --epsilon 1 -o new.zip --key key.csv", "Add --pseudonyms"),
        ("release edges.csv --pair-epsilon 1 --merge-at-least 3 -o new.zip", "Give at most 2"),
        ("detect edges.csv", "not a PrivNet release"),
        ("detect out.zip -k 9", "from 1 to 4"),
        ("detect out.zip -o out.zip --force", "one of the input files"),
    ],
)
def test_a_refusal_changes_no_file(privnet, command, message):
    privnet("release edges.csv --epsilon 1 -o out.zip")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert message in privnet(command, 2)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_exports_hold_the_same_draw_under_the_same_pseudonyms(privnet, monkeypatch):
    monkeypatch.setattr("os.urandom", bytes)  # everything flips, so no layer comes out empty
    exports = "--export flipped.csv --export flipped.mpx --export flipped.graphml"
    assert "not anonymity" in privnet(f"{RELEASE} --pseudonyms {exports}", prefs=TABLE)
    flipped = pn.read_release("out.zip")
    for ending in "csv", "mpx", "graphml":
        network = pn.read_network(f"flipped.{ending}", "flipped.preferences.csv")
        assert (network.nodes, network.layers) == (flipped.network.nodes, ("lunch", "work"))
        assert (network.to_tensor() == flipped.network.to_tensor()).all()
        assert (network.preferences == flipped.preferences).all()
    assert sorted(pd.read_csv("out.key.csv")["node"]) == ["'=Di", "Ada", "Bo", "Cy"]


def test_a_recipient_recovers_planted_communities_from_the_zip_or_an_export(privnet):
    network = pn.simulate_network(120, 8, 2, degree_spread=0)
    pn.release(network, epsilon=3).save("out.zip", exports=["flipped.csv"])
    privnet("detect out.zip -k 2 -o found.csv")
    found = pd.read_csv("found.csv").sort_values("node")
    assert list(found) == ["node", "community", "confidence"]
    assert set(found["community"]) == {1, 2}
    assert pn.hamming_error(found, network) < 0.05

    privnet("detect flipped.csv --preferences flipped.preferences.csv -k 2 -o again.csv")
    assert Path("again.csv").read_bytes() == Path("found.csv").read_bytes()
    table, _, summary = privnet("detect out.zip --method tucker").partition("Found ")
    assert pd.read_csv(io.StringIO(table)).shape == (120, 2)
    assert "among 120 people" in summary
    assert "guesses" not in summary


def test_detect_says_when_labels_are_guesses(privnet):
    pn.release(pn.simulate_network(60, 2), epsilon=0).save("out.zip")
    assert "labels are guesses" in privnet("detect out.zip -k 3")


def test_slips_are_answered_with_the_flag_that_mends_them(privnet):
    assert "add --export" in privnet("release edges.csv --epsilon 1 -o out.csv", 2)
    privnet("release edges.csv --epsilon 1 -o out.zip")
    assert "-k is 100" in privnet("detect out.zip -k 100", status=2)
    assert "--preferences" in privnet("detect edges.csv", status=2)


CONDITION = "only if the list of people and the list of layers were fixed without looking at"


def test_the_condition_reaches_publisher_and_recipient(privnet):
    printed = privnet("release edges.csv --epsilon 1 -o out.zip")
    with zipfile.ZipFile("out.zip") as archive:
        readme = archive.read("README.txt").decode()
    for text in printed, readme, privnet("inspect out.zip"), privnet("inspect out.zip --json"):
        assert CONDITION in " ".join(text.split())


@pytest.mark.parametrize(
    ("flags", "layers", "edges"),
    [
        ("", ("lunch", "work"), (2, 2)),
        ("--merge-layers", ("merged",), (3,)),
        ("--merge-at-least 2", ("merged",), (1,)),
        ("--merge-layers --merge-at-least 2", ("merged",), (1,)),
    ],
)
def test_a_pair_budget_covers_the_layers_published(privnet, monkeypatch, flags, layers, edges):
    monkeypatch.setattr("os.urandom", lambda size: b"\xff" * size)  # nothing flips
    privnet(
        f"release edges.csv --pair-epsilon 3 {flags} -o out.zip", edges=EDGES + "Ada,Bo,lunch\n"
    )
    flipped = pn.read_release("out.zip")
    assert (flipped.network.layers, flipped.network.edge_counts) == (layers, edges)
    assert flipped.preferences**2 == pytest.approx([math.tanh(1.5 / len(layers))] * 4)
    assert ("merged before flipping" in privnet("inspect out.zip")) == bool(flags)


@pytest.mark.parametrize("given", ["--preferences prefs.csv", "prefs.csv"])
@pytest.mark.parametrize(("flags", "n_layers"), [("", 2), ("--merge-layers", 1)])
def test_a_pair_epsilon_column_caps_each_persons_pairs(privnet, given, flags, n_layers):
    table = "node;Pair epsilon\nAda;0,5\nBo;inf\nCy;1e999\n=Di;\n"
    privnet(f"release edges.csv {given} {flags} --default 0.25 -o out.zip", prefs=table)
    f = published()
    assert 0.4999 < n_layers * pn.edge_epsilon(f["Ada"], f["Bo"]) <= 0.5
    assert f["=Di"] == 0.25 < f["Cy"] < f["Bo"] == 1


@pytest.mark.parametrize("given", ["--preferences prefs.csv", "prefs.csv"])
@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("node,pair_epsilon\nAda,1\nBo,-1\nCy,1\n=Di,1\n", '"Bo": pair_epsilon -1 is not'),
        ("node,pair_epsilon\nAda,1\nBo,yes\nCy,1\n=Di,1\n", '"Bo": pair_epsilon yes is not'),
    ],
)
def test_a_bad_pair_epsilon_column_is_refused(privnet, given, table, message):
    assert message in privnet(f"release edges.csv {given} -o out.zip", 2, prefs=table)


def test_strict_refuses_a_doubt_even_if_it_is_accepted(privnet):
    command, edges = (
        "release edges.csv --epsilon 1 -o out.zip --accept reading",
        EDGES + "ada,Cy,work\n",
    )
    assert "letter case" in privnet(f"{command} --strict", 2, edges=edges)
    privnet(command, edges=edges)


def test_the_command_lists_what_leaves_and_stops_at_a_persons_name(privnet):
    edges, command = EDGES.replace("lunch", "Bo's list"), "release edges.csv --epsilon 1"
    printed = privnet(f"{command} --dry-run", edges=edges)
    assert all(f'"{name}"' in printed for name in ("Ada", "Bo", "Cy", "=Di", "work", "Bo's list"))
    command += " --pseudonyms -o out.zip"
    assert "(--rename-layer), number them (--number-layers)" in privnet(command, 2, edges=edges)
    assert [path.name for path in Path().iterdir()] == ["edges.csv"]
    printed = privnet(f"{command} --rename-layer Bo lunch", edges=EDGES.replace("lunch", "Bo"))
    assert printed.index('"lunch" (in place of "Bo")') < printed.index("Wrote")
    assert pn.read_release("out.zip").network.layers == ("lunch", "work")
    privnet(f"{command} --number-layers --force", edges=edges)
    assert pn.read_release("out.zip").network.layers == ("layer 1", "layer 2")


class Failing:
    encoding = "utf-8"

    def __init__(self, error):
        self.error, self.buffer = error, self

    def write(self, *_):
        raise self.error

    flush = fileno = write


@pytest.mark.parametrize("error", [None, BrokenPipeError(), OSError(28, "No space left")])
def test_lost_output_is_one_line_that_says_what_was_saved(privnet, monkeypatch, error):
    status = 141 if isinstance(error, BrokenPipeError) else 1
    commands = "inspect out.zip", "detect out.zip", "--help"
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", error and Failing(error))
        released = privnet("release edges.csv n.csv -o out.zip", status, n=TABLE + "Ed,0.5\n")
        others = [privnet(command, status) for command in commands]
    assert "out.zip was already saved" in released
    assert published()["Ed"] == 0.5
    for printed in released, *others:
        assert printed.startswith("privnet: standard output")
        assert printed.count("\n") == 1
