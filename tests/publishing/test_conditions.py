"""Each condition of the guarantee, against the three ways to draw: Python, the shell, the page."""

import math
import re
import shutil
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.publishing import ACCEPTANCES
from tests.helpers.app import held, labelled, metric, open_page, run, words
from tests.released.record import DATA

PEOPLE = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lu"]
PAIRS = list(combinations(PEOPLE, 2))
LINKS = "source,target,layer\n" + "".join(
    f"{a},{b},{layer}\n" for layer, step in (("work", 3), ("lunch", 4)) for a, b in PAIRS[::step]
)
BUDGET = {"pair_epsilon": 3}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def links(more=""):
    return write("links.csv", LINKS + more)


def roster(column="team", others="", **own):
    rows = "".join(f"{name},{own.get(name, others)}\n" for name in PEOPLE)
    return write("staff.csv", f"name,{column}\n{rows}")


def graph_file(name, writer):
    writer(nx.Graph(PAIRS[::3]), name)
    return [name]


def saved(network, name, **options):
    pn.write_network(network, name, **options)
    return [name, *options.values()]


def cut():
    return pn.read_network(links(), roster(), min_degree=5)


def filled_template():
    assert main(["release", links(), "--template", "table.csv"]) == 0
    return ["links.csv", write("table.csv", Path("table.csv").read_text().replace(",\n", ",0.5\n"))]


def matrix():
    nx.to_pandas_adjacency(nx.Graph(PAIRS[::3]), dtype=int).to_csv("matrix.csv")
    return ["matrix.csv"]


# Each case makes its files, and gives the conditions that they do not meet.
CASES = {
    "a roster": (lambda: [links(), roster()], []),
    "a matrix": (matrix, []),
    "bare links": (lambda: [links()], ["node-list"]),
    "a name off the roster": (
        lambda: [links("Ann,Max,work\n"), roster()],
        ["reading", "node-list"],
    ),
    "GraphML": (lambda: graph_file("g.graphml", nx.write_graphml), ["node-list"]),
    "Pajek": (lambda: graph_file("g.net", nx.write_pajek), ["node-list"]),
    "cut and saved": (lambda: saved(cut(), "cut.csv", node_table="who.csv"), ["node-list"]),
    "a template as the roster": (filled_template, ["node-list"]),
    "a doubt": (lambda: [links("ann,Bo,work\n")], ["reading", "node-list"]),
    "one affair": (lambda: [links("Ann,Bo,affair\n"), roster()], ["layer-list"]),
    "a declared affair": (lambda: [links(",,affair\nAnn,Bo,affair\n"), roster()], []),
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("privnet_tools.support.limits.LIVE_ENTRIES", 1)  # Nothing is simulated.
    monkeypatch.setattr("warnings.warn", lambda *_, **__: None)


def in_python(files, accept=(), **budget):
    try:
        return pn.release(pn.read_network(*files), accept=accept, **budget).flipped
    except pn.PrivNetError:
        return None


def in_the_shell(files, accept=(), **budget):
    flags = [f"--accept={name}" for name in accept]
    flags += [f"--{name.replace('_', '-')}={value}" for name, value in budget.items()]
    status = main(["release", *files, *flags, "-o", "out.zip"])
    assert Path("out.zip").exists() == (status == 0)
    return None if status else pn.read_release("out.zip")


def loaded(files):
    app = open_page("load")
    given = [(Path(name).name, Path(name).read_bytes(), "text/csv") for name in files]
    return run(app.main.file_uploader[0].set_value(given))


def on_the_page(files, accept=(), **budget):
    app = run(loaded(files).switch_page("pages/release.py"))
    for radio in app.main.radio if budget else ():
        run(radio.set_value("pair_epsilon"))
    for name in accept:
        for box in [box for box in app.checkbox if box.label == ACCEPTANCES[name]]:
            run(box.check())
    for button in [b for b in app.button if b.label == "Draw the release" and not b.disabled]:
        run(button.click())
    return (drawn := held(app).draws.latest) and drawn.flipped


ways = pytest.mark.parametrize("draw", [in_python, in_the_shell, on_the_page])


@ways
@pytest.mark.parametrize("case", CASES)
def test_nothing_is_drawn_until_each_unmet_condition_is_accepted(draw, case):
    make, unmet = CASES[case]
    files = make()
    for left in unmet:
        assert draw(files, ACCEPTANCES.keys() - {left}, **BUDGET) is None
    assert draw(files, unmet, **BUDGET) is not None


@ways
def test_pairs_who_are_both_fully_open_must_be_accepted(draw):
    files = [links(), roster("preference", 0.5, Ann=1, Bo=1)]
    assert draw(files) is None
    assert draw(files, ["exact"]) is not None


@ways
@pytest.mark.parametrize(
    ("column", "own"),
    [("preference", 0.25), ("epsilon", math.tanh(0.125)), ("pair_epsilon", math.tanh(0.0625))],
)
def test_a_shared_budget_is_a_ceiling(draw, column, own):
    flipped = draw([links(), roster(column, Ann=0, Bo=0.25, Cy=1 if own == 0.25 else 9)], **BUDGET)
    assert flipped.preferences == pytest.approx([0, own] + [math.tanh(0.75) ** 0.5] * 10)


@ways
@pytest.mark.parametrize("name", ["flipped.csv", "flipped.graphml", "stored"])
def test_an_export_is_refused_whatever_is_accepted(draw, name):
    files = [str(DATA / "flipped.csv"), str(DATA / "flipped.preferences.csv")]
    if name != "stored":
        pn.release(pn.read_network(links(), roster()), epsilon=1).save("a.zip", exports=[name])
        files = [name, Path("flipped.preferences.csv").rename("people.csv").name]
    assert draw(files, ACCEPTANCES, **BUDGET) is None


@ways
def test_a_node_table_that_ranks_the_degrees_is_refused(draw):
    aucs = pn.sample_network("aucs")
    pn.write_network(aucs, "links.csv", node_table="unused.csv")
    table = {"name": aucs.nodes, "preference": pn.preferences.private_hubs(aucs, 0.2, 0.9)}
    pd.DataFrame(table).to_csv("staff.csv", index=False)
    assert draw(["links.csv", "staff.csv"], ACCEPTANCES) is None


def test_preferences_that_rank_the_degrees_are_refused_after_a_merge_or_a_cut():
    aucs = pn.sample_network("aucs")
    f = list(pn.preferences.private_hubs(aucs, 0.2, 0.9))
    merged = pn.merge_layers(replace(aucs, preferences=f))
    backwards = pn.Network.from_tensor(merged.to_tensor()[::-1, ::-1], nodes=merged.nodes[::-1])
    reordered = replace(merged, nodes=backwards.nodes, bits=backwards.bits, preferences=f[::-1])
    one_layer = pn.prepare(replace(aucs, preferences=f), layers=["work"])
    cut = pn.prepare(merged, min_degree=3)
    for network in merged, pn.merge_layers(merged), cut, reordered, one_layer:
        with pytest.raises(pn.PrivNetError, match="were made from the true links"):
            pn.release(network, accept=["node-list"])


def test_the_degrees_from_before_a_merge_stay_with_the_original():
    merged = pn.merge_layers(pn.sample_network("aucs"))
    assert sum(merged.earlier_degrees[0].values()) == 2 * 620
    for flipped in pn.flip(merged, [0.5] * 61), pn.release(merged, epsilon=1).flipped:
        assert not flipped.network.earlier_degrees


def test_preferences_of_a_release_or_another_network_go_to_their_owners():
    network = pn.simulate_network(30, 2)
    f = pn.preferences.uniform(30, 0, 0.9)
    earlier = pn.release(network, f).flipped
    assert earlier.preferences.tolist() != f.tolist()  # A release sorts its people.
    table = replace(earlier.network, preferences=earlier.preferences)
    for given in earlier.preferences, table.preferences, pn.preferences.from_node_table(table):
        assert pn.preview_release(network, given).preferences.tolist() == f.tolist()
        assert pn.flip(network, given).preferences.tolist() == f.tolist()
    with pytest.raises(pn.PrivNetError, match="which the network does not have"):
        pn.release(network, pn.release(network, f, pseudonyms=True).flipped.preferences)


def test_strict_says_why_a_doubt_cannot_be_accepted(capsys):
    flags = [
        "--strict",
        "--accept",
        "reading",
        "--accept",
        "node-list",
        "--epsilon",
        "1",
        "--dry-run",
    ]
    assert main(["release", links("ann,Bo,work\n"), *flags]) == 2
    assert "--strict refuses" in capsys.readouterr().err


@pytest.mark.parametrize("as_given", [lambda f: f, lambda f: 0.9 * f, list])
def test_preferences_made_from_the_data_are_refused(as_given):
    karate = pn.sample_network("karate")
    by_group = pn.preferences.by_group(karate, {"Officer": 0.1}, others=0.8)
    for f in pn.preferences.private_hubs(karate, 0.2, 0.9), by_group:
        with pytest.raises(pn.PrivNetError, match="were made from the true links"):
            pn.release(karate, as_given(f), accept=ACCEPTANCES)


def test_peoples_own_choices_are_not_taken_for_made_ones():
    karate, rng = pn.sample_network("karate"), np.random.default_rng(0)
    for _ in range(100):
        assert not pn.preview_release(karate, rng.choice([0.1, 0.9], 34, p=[0.1, 0.9])).unmet


@pytest.mark.parametrize(
    ("sample", "given"), [("karate", {"epsilon": 3}), ("aucs", {"default": 0.9})]
)
def test_a_renamed_export_of_an_earlier_version_is_refused(sample, given, capsys):
    pn.release(pn.sample_network(sample), **given).save("old.zip", exports=["ties.csv"])
    table = pd.read_csv("ties.preferences.csv", dtype=str)[["node", "preference"]]
    table.to_csv("people.csv", index=False)  # Version 0.3 wrote no mark.
    assert in_the_shell(["ties.csv", "people.csv"], ACCEPTANCES) is None
    assert in_the_shell(["ties.csv"], ACCEPTANCES, preferences="people.csv") is None
    assert capsys.readouterr().err.count("already flipped") == 2
    table.rename(columns={"node": "name"}).to_csv("people.csv", index=False)
    assert in_the_shell(["ties.csv", "people.csv"]) is not None


def test_flipped_links_stay_refused_through_every_operation():
    flipped = pn.release(pn.sample_network("aucs"), epsilon=1).flipped.network
    copies = [flipped, pn.merge_layers(flipped), pn.prepare(flipped, min_degree=1)]
    copies += [pn.from_networkx(pn.to_networkx(flipped))]
    copies += [pn.read_network(*saved(flipped, f"x.{end}")) for end in ("csv", "mpx", "graphml")]
    for copy in copies:
        with pytest.raises(pn.PrivNetError, match="already flipped"):
            pn.release(copy, epsilon=1, accept=ACCEPTANCES)


@pytest.mark.parametrize("ending", ["csv", "mpx", "graphml"])
def test_conditions_and_choices_outlast_cutting_and_saving(ending):
    network = pn.read_network(links("ann,Bo,affair\n"), roster("pair_epsilon", Ann=0.5))
    again = pn.read_network(*saved(pn.prepare(network, min_degree=1), f"x.{ending}"))
    plan = pn.preview_release(again, **BUDGET)
    assert [one.name for one in plan.unmet] == ["reading", "node-list", "layer-list"]
    assert plan.preferences[again.nodes.index("Ann")] == pytest.approx(math.tanh(0.5 / 6))
    merged = pn.preview_release(pn.merge_layers(again), **BUDGET)
    assert [one.name for one in merged.unmet] == ["reading", "node-list"]


def test_the_error_names_every_condition_in_its_readers_words(capsys):
    files = [links("Ann,Bo,affair\n")]
    with pytest.raises(pn.PrivNetError, match=re.escape('accept=["node-list", "layer-list"]')):
        pn.release(pn.read_network(*files), **BUDGET)
    in_the_shell(files, **BUDGET)
    said = capsys.readouterr().err
    assert "--accept node-list --accept layer-list" in said
    assert "Merge the layers (--merge-layers)" in said
    with pytest.raises(pn.PrivNetError, match='no condition "nodes"'):
        pn.release(pn.sample_network("karate"), epsilon=1, accept=["nodes"])


def test_a_default_fills_only_gaps_and_a_table_opens_nobody_further():
    files = [links(), roster("preference", Ann=0, Bo=0.2, Cy=0.6)]
    table = write("table.csv", "node,preference\nBo,0.9\nCy,0.3\nDi,0.7\n")
    flipped = in_the_shell(files, preferences=table, default=0.5)
    assert flipped.preferences.tolist() == [0, 0.2, 0.3, 0.7] + [0.5] * 8


def test_a_series_that_does_not_say_who_is_who_is_refused():
    network = pn.read_network(links(), roster())
    staff = pd.DataFrame({"name": PEOPLE[::-1], "pref": [0.5] * 11 + [0.0]})
    with pytest.raises(pn.PrivNetError, match="who is who"):
        pn.release(network, staff["pref"])
    assert pn.release(network, staff.set_index("name")["pref"]).flipped.preferences[0] == 0


@pytest.mark.parametrize("others", ["", 6])
def test_loaded_files_and_scenarios_start_from_peoples_own_caps(others, monkeypatch):
    monkeypatch.setattr("privnet_tools.support.limits.LIVE_ENTRIES", 10**6)
    files = [links(), roster("pair_epsilon", others, Ann=1)]
    scenario = pn.Scenario(network=pn.read_network(*files), merge_at_least=1)
    assert scenario.build_preferences(scenario.build_network())[0] == pytest.approx(math.tanh(0.5))
    app = run(loaded(files).switch_page("pages/risk.py"))
    assert labelled(app.selectbox, "Person").value == "Ann"
    assert float(metric(app, "Pair budget (ε)")) <= 1


def test_a_survey_is_said_to_lose_its_direction():
    files = sorted(map(str, (DATA.parents[2] / "assets/tutorial").glob("*.csv")))
    assert "reciprocity" in words(run(loaded(files).switch_page("pages/release.py")))
    assert "reciprocity" not in str(pn.preview_release(pn.sample_network("aucs"), epsilon=1))


@pytest.mark.parametrize("language", ["sh", "python"])
def test_the_manuals_first_example_works_as_written(language):
    top = DATA.parents[2]
    shutil.copytree(top / "assets/tutorial", "assets/tutorial")
    manual = (top / "docs/publish.md").read_text(encoding="utf-8")
    example = re.search(f"```{language}\n(.*?)```", manual, re.DOTALL)[1]
    main(example.split()[1:]) if language == "sh" else exec(example, {})
    assert pn.read_release("release.zip").network.layers == ("merged",)
