import io
import zipfile

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.formats import write_stream
from privnet_tools.publishing import marked_network, preference_csv
from tests.helpers.app import chosen, held, labelled, metric, open_page, run, words
from tests.helpers.reading import ties

EDGES = "from,to,layer,weight\na,b,work,1\nb,c,work,3\na,c,home,3\nc,d,home,1\n"
NODES = "id,class,sex,preference\na,x,f,0.1\nb,x,m,0.2\nc,y,m,0.3\nd,z,f,0.4\ne,z,f,0.5\n"


def drop(app, files, *more):
    """Make the box hold these files, and no others."""
    named = [item for part in (files, *more) for item in part.items()]
    given = [(n, c.encode() if isinstance(c, str) else c, "text/plain") for n, c in named]
    return run(app.main.file_uploader[0].set_value(given))


def loaded(files):
    return drop(open_page("load"), files)


def come_back(app):
    """Visit another page, which empties the box."""
    return run(run(app.switch_page("pages/release.py")).switch_page("pages/load.py"))


def data(app):
    return held(app).upload.data


def test_files_become_the_network_of_every_page():
    app = loaded({"edges.csv": EDGES, "nodes.csv": NODES})
    figures = [metric(app, label) for label in ("People", "Layers", "Edges", "Known groups")]
    assert figures == ["5", "2", "4", "3"]
    assert "Weights made binary: 2" in words(app)
    assert chosen(app, "source") == "upload"
    # The address holds nothing of the files.
    assert set(app.query_params) <= {"source", "distribution", "low", "high", "seed"}


def test_the_example_loads():
    app = run(labelled(open_page("load").button, "Try it with an example").click())
    assert data(app).edge_counts == pn.sample_network("aucs").edge_counts


def test_choices_apply_and_survive_a_page_change():
    app = loaded({"edges.csv": EDGES, "nodes.csv": NODES})
    run(labelled(app.selectbox, "Known groups").select("sex"))
    run(labelled(app.number_input, "Least weight that is an edge").set_value(2))
    run(labelled(app.number_input, "Minimum degree").set_value(1))
    run(labelled(app.multiselect, "Layers").select("home"))
    run(app.switch_page("pages/layers.py"))
    run(app.switch_page("pages/load.py"))
    assert ties(data(app)) == {"home": {"a-c"}} and data(app).groups.tolist() == ["f", "m"]
    assert labelled(app.selectbox, "Known groups").value == "sex"
    assert labelled(app.number_input, "Minimum degree").value == 1
    run(labelled(app.button, "Undo my choices").click())
    assert data(app).n_nodes == 5


def test_an_ambiguous_mapping_is_shown_and_can_be_changed():
    app = loaded({"net.txt": "1 2 1\n2 3 1\n3 4 2\n4 5 2\n5 1 1\n1 4 2\n"})
    assert "could be layers or weights" in app.warning[0].value and "--" not in words(app)
    run(labelled(app.selectbox, "Layer").set_value(2))
    assert data(app).edge_counts == (3, 3) and not app.warning
    assert labelled(app.selectbox, "Weight").value == -1
    run(labelled(app.selectbox, "Source").set_value(2))  # trades places with the layer
    assert data(app).layers == ("1", "2", "3", "4", "5")


def test_a_failed_load_keeps_the_earlier_network_and_can_be_mended():
    app = loaded({"edges.csv": EDGES})
    earlier = data(app)
    drop(app, {"bad.csv": "from,to,weight\np,q,heavy\n"})
    assert "line 2" in app.error[0].value and data(app) is earlier
    assert "edges.csv** is still loaded" in words(app)
    run(labelled(app.selectbox, "Weight").set_value(-1))
    assert data(app).nodes == ("p", "q") and not app.error


def test_a_node_table_joins_the_edges_already_loaded():
    app = drop(come_back(loaded({"edges.csv": EDGES})), {"nodes.csv": NODES})
    assert (data(app).n_nodes, data(app).edge_counts) == (5, (2, 2))


THIRD_NUMBER = {"net.txt": "1 2 1\n2 3 1\n3 4 2\n4 5 2\n5 1 1\n1 4 2\n"}


def test_adding_a_file_keeps_the_mapping():
    app = loaded(THIRD_NUMBER)
    run(labelled(app.selectbox, "Layer").set_value(2))
    drop(app, THIRD_NUMBER | {"people.csv": "id\n1\n2\n3\n4\n5\n6\n"})
    assert (data(app).n_nodes, data(app).edge_counts) == (6, (3, 3))
    drop(app, THIRD_NUMBER)  # taken out of the box again
    assert (data(app).n_nodes, data(app).edge_counts) == (5, (3, 3))


def test_a_file_that_replaced_others_can_join_them_instead():
    app = loaded(THIRD_NUMBER)
    run(labelled(app.selectbox, "Layer").set_value(2))
    drop(app, {"more.csv": "from,to\n1,3\n"})
    assert data(app).edge_counts == (1,)
    run(next(button for button in app.button if button.label.startswith("Add to")).click())
    assert data(app).edge_counts == (3, 3, 1)


def test_a_doubt_stays_with_its_network_and_ends_when_it_is_settled():
    app = loaded({"net.csv": "from,to\na,b\nc,NA\n"})
    assert "read as nobody" in app.warning[0].value and data(app).n_nodes == 3
    drop(app, {"bad.csv": "from,to,weight\np,q,heavy\n"})
    assert "NA" in held(app).files_in_use.report.doubts[0]
    drop(app, {"net.csv": "from,to\na,b\nc,NA\n"})
    run(labelled(app.selectbox, "Codes for missing").select("There are none"))
    assert "NA" in data(app).nodes and not app.warning
    assert held(app).files_in_use.report.doubts == []


def test_a_log_is_cut_by_day_and_stays_cut():
    app = loaded({"log.txt": "20 a b\n40 b c\n86440 a c\n"})
    run(labelled(app.selectbox, "Cut by time").select("A layer for each day"))
    run(labelled(app.selectbox, "Source").set_value(2))  # trades places with the target
    assert ties(data(app)) == {"day 1": {"a-b", "b-c"}, "day 2": {"a-c"}}


def test_a_surveys_questions_can_be_changed():
    app = loaded({"s.csv": "name,friend1,friend2,boss\na,b,c,z\nb,c,,z\nc,,,y\n"})
    assert data(app).layers == ("friend",)
    run(labelled(app.multiselect, "Columns whose cells name people").select("boss"))
    assert ties(data(app))["boss"] == {"a-z", "b-z", "c-y"}
    run(labelled(app.selectbox, "Read as").select("edge list"))
    assert labelled(app.selectbox, "Target").value is not None


def test_two_columns_can_name_one_person_and_sizes_can_be_an_edge():
    app = loaded({"net.csv": "village,from,to,p,q\nA,1,2,x,y\nB,1,2,x,y\n"})
    run(labelled(app.selectbox, "Ids start again in each").set_value(0))
    for end, column in ("source", "p"), ("target", "q"):
        run(labelled(app.multiselect, f"Columns that together name the {end}").select(column))
    assert ties(data(app)) == {"net": {"A 1 x-A 2 y", "B 1 x-B 2 y"}}
    drop(app, {"net.txt": "4 3\n1 2\n2 3\n1 3\n"})
    run(labelled(app.checkbox, "It gives the sizes").uncheck())
    assert data(app).edge_counts == (4,)


def test_a_network_past_the_limit_can_be_cut_down(monkeypatch):
    monkeypatch.setattr("privnet_core.support.limits.MAX_NODES", 3)
    app = loaded({"edges.csv": EDGES})
    assert "the limit is 3" in words(app)
    run(labelled(app.number_input, "Best-connected").set_value(3))
    assert data(app).nodes == ("a", "b", "c")


def test_two_sessions_with_files_of_one_name_stay_apart():
    first, second = loaded({"net.csv": "from,to\na,b"}), loaded({"net.csv": "from,to\nx,y"})
    assert (data(run(first)).nodes, data(run(second)).nodes) == (("a", "b"), ("x", "y"))
    run(labelled(first.button, "Forget these files").click())
    assert held(first).upload is None and held(first).files is None


@pytest.fixture(scope="module")
def release():
    return pn.release(pn.simulate_network(n_nodes=20, n_layers=2), np.linspace(0.1, 0.9, 20))


def test_a_release_opens_as_flipped(release):
    app = loaded({"release.zip": release.to_bytes()})
    assert data(app).network == release.flipped.network and "never flipped again" in words(app)
    drop(app, {"cut.zip": release.to_bytes()[:-30]})
    assert app.error and data(app).network == release.flipped.network


def test_a_flipped_edge_list_needs_its_preferences_and_stays_flipped(release):
    network, preferences = release.flipped.network, release.flipped.preferences
    write_stream(network, stream := io.BytesIO(), "csv")
    app = loaded({"flipped.csv": stream.getvalue()})
    run(labelled(app.toggle, "These edges are already flipped").set_value(True))
    assert "without preferences" in app.error[0].value
    assert held(app).upload is None  # or the what-ifs would flip it again
    rows = "".join(f"{node},{f}\n" for node, f in zip(network.nodes, preferences, strict=True))
    drop(app, {"preferences.csv": "node,preference\n" + rows})
    assert "was turned off" in words(app) and "If this is a release's export" in words(app)
    run(labelled(app.toggle, "These edges are already flipped").set_value(True))
    run(labelled(app.button, "Undo my choices").click())
    assert isinstance(data(app), pn.FlippedNetwork) and data(app).network == network
    np.testing.assert_array_equal(data(app).preferences, preferences)


def exported(release, format):
    write_stream(marked_network(release.flipped), stream := io.BytesIO(), format, edges_only=True)
    return {f"ties.{format}": stream.getvalue()}


SURVEY = {"survey.csv": "from,to,layer\n1,2,trust\n2,3,trust\n"}


def test_true_edges_beside_an_export_are_never_offered_as_a_release(release):
    export = exported(release, "csv") | {"people.csv": preference_csv(release.flipped)}
    app = loaded(export)
    assert "If this is a release's export" in words(app)
    run(labelled(app.toggle, "These edges are already flipped").set_value(True))
    assert isinstance(data(app), pn.FlippedNetwork)
    drop(app, export, SURVEY)
    assert "cannot be one network" in words(app)
    # Joined to a flipped layer, true edges no longer stand out by being too few.
    drop(app, export, {"late.csv": f"from,to,layer\n0,1,{release.flipped.network.layers[0]}\n"})
    assert "cannot be one network" in words(app)


@pytest.mark.parametrize("format", ["graphml", "mpx"])
def test_a_marked_export_opens_as_flipped_and_only_alone(release, format):
    app = loaded(exported(release, format))
    assert data(app).network == release.flipped.network
    np.testing.assert_array_equal(data(app).preferences, release.flipped.preferences)
    drop(app, exported(release, format), SURVEY)
    assert "cannot be one network" in words(app) and data(app).network.n_layers == 2


def test_an_unpacked_release_opens(release):
    with zipfile.ZipFile(io.BytesIO(release.to_bytes())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    app = loaded(files | {".DS_Store": "x"})
    assert data(app).network == release.flipped.network
    assert "opens on its own" in words(drop(app, files, SURVEY))


@pytest.mark.parametrize("after_a_page_change", [False, True])
def test_a_file_of_the_same_name_replaces_the_old_one(after_a_page_change):
    files = {"edges.csv": EDGES, "nodes.csv": NODES}
    corrected = {"edges.csv": EDGES.replace("c,d,home", "c,e,home")}
    app = run(labelled(loaded(files).number_input, "Minimum degree").set_value(2))
    drop(come_back(app), corrected) if after_a_page_change else drop(app, files, corrected)
    assert ties(data(app)) == {"work": {"a-b", "b-c"}, "home": {"a-c", "c-e"}}
    assert data(app).n_nodes == 5 and not app.warning
    assert "edges.csv replaced the earlier file" in words(app) and "were undone" in words(app)


def test_an_error_goes_with_its_file_and_a_network_with_its_files():
    good, bad = {"edges.csv": EDGES}, {"bad.csv": "from,to,weight\np,q,heavy\n"}
    assert not drop(loaded(bad), {}).error
    app = run(labelled(loaded(good).number_input, "Minimum degree").set_value(2))
    assert drop(app, good, bad).error
    assert not drop(app, good).error and data(app).n_nodes == 3
    assert drop(come_back(app), bad).error
    assert "this is the network from before" in words(run(app.switch_page("pages/release.py")))
    run(labelled(run(app.switch_page("pages/load.py")).button, "bad\\.csv").click())
    assert not app.error and metric(app, "People") == "3"
    run(labelled(app.button, "edges\\.csv").click())
    assert held(app).upload is None and chosen(app, "source") == "simulated"


def test_a_pair_epsilon_column_counts_as_preferences():
    app = loaded({"edges.csv": EDGES, "nodes.csv": "id,pair_epsilon\na,1\nb,2\nc,\nd,3\n"})
    assert metric(app, "With a preference") == "3"


def test_both_readings_of_a_table_are_shown_and_one_click_picks_either():
    text = "coder1,coder2,focal,partner\nK,L,a,b\nL,M,b,c\nM,K,c,d\nK,L,d,a\n"
    app = loaded({"a.csv": text, "b.csv": text})
    assert "3 people, 6 edges in 2 layers" in words(app)
    assert "4 people, 8 edges in 2 layers" in words(app) and "`" not in words(app)
    run(labelled(app.button, "Read it this way").click())
    assert ties(data(app)) == dict.fromkeys("ab", frozenset({"a-b", "b-c", "c-d", "a-d"}))
    assert not app.warning
