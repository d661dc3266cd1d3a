import io
import shlex
import zipfile

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.formats import write_stream
from privnet_tools.publishing import DIRECTION_IS_LOST, marked_network, preference_csv
from tests.helpers.app import chosen, held, labelled, open_page, run, words
from tests.helpers.reading import ties

EDGES = "from,to,layer,weight\na,b,work,1\nb,c,work,3\na,c,home,3\nc,d,home,1\n"
NODES = "id,class,sex,preference\na,x,f,0.1\nb,x,m,0.2\nc,y,m,0.3\nd,z,f,0.4\ne,z,f,0.5\n"
THIRD_NUMBER = {"net.txt": "1 2 1\n2 3 1\n3 4 2\n4 5 2\n5 1 1\n1 4 2\n"}
ROSTER = (
    "name,Contact [Ann],Contact [Bo],Contact [Cy],Contact [Di]\n"
    "Ann,,Weekly,Never,On the bus\nBo,Weekly,,Daily,Never\n"
    "Cy,Never,Daily,,Never\nDi,On the bus,Never,Never,\n"
)
FLIPPED = "These links are already flipped"


def drop(app, files, answer=None):
    given = [(n, c.encode() if isinstance(c, str) else c, "text/plain") for n, c in files.items()]
    run(app.main.file_uploader[0].set_value(given))
    return press(app, answer) if answer else app


def press(app, label):
    return run(labelled(app.button, label.replace(".", "\\.")).click())


def give_role(app, column, role):
    return run(labelled(app.selectbox, f"Role of {column}").set_value(role))


def loaded(files):
    return drop(open_page("load"), files)


def data(app):
    return held(app).upload.data


def test_files_become_the_network_of_every_page():
    app = loaded({"edges.csv": EDGES, "nodes.csv": NODES})
    assert "5 people and 4 ties in 2 layers" in words(app) and "4 rows: 4 ties" in words(app)
    assert chosen(app, "source") == "upload"
    # The address holds nothing of the files.
    assert set(app.query_params) <= {"source", "distribution", "low", "high", "seed"}


def test_the_example_loads():
    app = press(open_page("load"), "Try it with an example")
    assert data(app).edge_counts == pn.sample_network("aucs").edge_counts


def test_choices_apply_and_survive_a_page_change():
    app, least = (
        loaded({"edges.csv": EDGES, "nodes.csv": NODES}),
        "Only people with at least this many ties",
    )
    run(labelled(app.selectbox, "Known groups").select("sex"))
    run(labelled(app.number_input, "Least weight that is a tie").set_value(2))
    run(labelled(app.number_input, least).set_value(1))
    run(labelled(app.multiselect, "Layers").select("home"))
    run(run(app.switch_page("pages/layers.py")).switch_page("pages/load.py"))
    assert ties(data(app)) == {"home": {"a-c"}} and data(app).groups.tolist() == ["f", "m"]
    assert labelled(app.selectbox, "Known groups").value == "sex"
    assert labelled(app.number_input, least).value == 1
    assert data(press(app, "Undo my choices")).n_nodes == 5


def test_a_role_is_changed_above_its_column_and_lasts_as_long_as_the_file():
    app = loaded(THIRD_NUMBER)
    assert data(app).doubts
    give_role(app, "column 3", "layer")
    assert data(app).edge_counts == (3, 3) and not data(app).doubts
    drop(app, {"people.csv": "id\n1\n2\n3\n4\n5\n6\n"})
    assert (data(app).n_nodes, data(app).edge_counts) == (6, (3, 3))
    press(app, "people.csv")
    assert (data(app).n_nodes, data(app).edge_counts) == (5, (3, 3))


def test_both_readings_are_shown_and_an_answer_can_be_changed():
    text = "Observer 1,Observer 2,Focal ID,Association\nK,L,a,b\nL,M,b,c\nM,K,c,d\nK,L,d,a\n"
    app = loaded({"a.csv": text, "b.csv": text})
    sizes = [caption.partition(".")[0] for caption in app.main.radio[0].proto.captions]
    assert sizes == ["3 people, 6 ties in 2 layers", "4 people, 8 ties in 2 layers"]
    readings = list(held(app).files.report.ambiguities[0].readings)
    for reading, n_people in (1, 4), (0, 3):
        run(app.main.radio[0].set_value(readings[reading]))
        assert data(app).n_nodes == n_people and data(app).n_layers == 2


def test_each_wording_is_a_tie_or_no_tie():
    app = loaded({"roster.csv": ROSTER})
    assert labelled(app.segmented_control, "“Never”").value is False
    assert labelled(app.segmented_control, "“On the bus”").value is None and data(app).doubts
    run(labelled(app.segmented_control, "“On the bus”").set_value(True))
    run(labelled(app.segmented_control, "“Daily”").set_value(False))
    assert ties(data(app)) == {"Contact": {"Ann-Bo", "Ann-Di"}} and not data(app).doubts


def test_the_separator_the_rows_to_skip_and_filling_down():
    app = loaded({"net.csv": "x;y\nfrom;to\na;b\n;c\nb;d\n"})
    run(labelled(app.selectbox, "Separator").select("Comma"))
    assert app.error and held(app).upload is None
    run(labelled(app.selectbox, "Separator").select("Semicolon"))
    run(labelled(app.number_input, "Rows to skip").set_value(1))
    run(labelled(app.multiselect, "Fill down").set_value([]))
    assert ties(data(app)) == {"net": {"a-b", "b-d"}}
    run(labelled(app.multiselect, "Fill down").select("from"))
    assert ties(data(app)) == {"net": {"a-b", "a-c", "b-d"}}


def test_no_choice_makes_its_own_control_vanish():
    app = loaded({"edges.csv": EDGES})
    for label in "Read as", "Separator", "Cut by time", "First row gives the sizes":
        for option in labelled(app.selectbox, label).options:
            assert labelled(run(labelled(app.selectbox, label).select(option)).selectbox, label)
        press(app, "Undo my choices")
    run(labelled(app.number_input, "Rows to skip").set_value(99))
    assert app.error and labelled(app.number_input, "Rows to skip").value == 99
    press(app, "Undo my choices")
    for role in "ignore", "weight", "time", "target", "source":
        assert labelled(give_role(app, "from", role).selectbox, "Role of from").value == role


def test_the_account_shows_the_rows_to_look_at():
    app = loaded({"net.csv": "from,to\na,b\nb,c\n,d\nc,a\nd,a\n"})
    run(labelled(app.multiselect, "Fill down").set_value(["to"]))
    assert app.dataframe[0].value.loc[4].tolist() == ["", "d"]


def test_the_command_and_the_python_repeat_the_reading(tmp_path, monkeypatch, capsys):
    app = give_role(loaded(THIRD_NUMBER), "column 3", "layer")
    run(labelled(app.multiselect, "Layers").select("2"))
    (tmp_path / "net.txt").write_text(THIRD_NUMBER["net.txt"])
    monkeypatch.chdir(tmp_path)
    command, python = (code.value for code in app.code)
    exec(python, names := {"pn": pn})
    assert names["network"] == data(app) and data(app).edge_counts == (3,)
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    assert '"2"' in capsys.readouterr().out


def test_direction_is_said_to_be_lost_only_where_there_was_one():
    assert DIRECTION_IS_LOST in words(
        loaded({"roster.csv": ROSTER.replace("Bo,Weekly", "Bo,Never")})
    )
    assert DIRECTION_IS_LOST not in words(loaded({"net.csv": "node1,node2\na,b\nb,c\n"}))


def test_a_log_is_cut_by_day_and_codes_can_be_typed():
    app = loaded({"log.txt": "20 a b\n40 b c\n86440 a c\n"})
    run(labelled(app.selectbox, "Cut by time").select("A layer for each day"))
    assert ties(data(app)) == {"day 1": {"a-b", "b-c"}, "day 2": {"a-c"}}
    drop(app, {"net.csv": "from,to\na,b\nc,NA\n"}, "Replace")
    run(labelled(app.selectbox, "Codes for missing").select("There are none"))
    assert "NA" in data(app).nodes and not data(app).doubts


@pytest.mark.parametrize(
    ("answer", "n_people", "counts"),
    [
        ("Replace", 2, (1,)),
        ("Replace only edges.csv", 5, (1,)),
        ("Add", 5, (2, 2, 1)),
        ("Cancel", 5, (2, 2)),
    ],
)
@pytest.mark.parametrize("name", ["edges.csv", "spring.csv"])
def test_new_ties_wait_for_replace_or_add(answer, n_people, counts, name):
    app = loaded({"edges.csv": EDGES, "nodes.csv": NODES})
    earlier = data(app)
    drop(app, {name: "from,to\na,e\n"})
    assert app.subheader[0].value == "Replace or add?" and data(app) is earlier
    press(app, answer)
    assert (data(app).n_nodes, data(app).edge_counts) == (n_people, counts)


def test_a_new_terms_ties_are_not_joined_to_the_last_ones_by_the_same_staff_list():
    app = loaded({"autumn.csv": EDGES, "staff.csv": NODES})
    drop(app, {"spring.csv": "from,to\na,e\n", "staff.csv": NODES}, "Replace")
    assert ties(data(app)) == {"spring": {"a-e"}} and data(app).n_nodes == 5


@pytest.mark.parametrize("order", [1, -1])
def test_a_node_table_and_ties_join_without_a_question(order):
    first, second = [{"edges.csv": EDGES}, {"nodes.csv": NODES}][::order]
    app = drop(loaded(first), second)
    assert (data(app).n_nodes, data(app).edge_counts) == (5, (2, 2))


def test_an_error_goes_with_its_file_and_a_network_with_its_files():
    app = drop(loaded({"edges.csv": EDGES}), {"bad.csv": 'from,to\np,"q\n'}, "Add")
    assert "line 2" in app.error[0].value and held(app).upload is None
    assert not press(app, "bad.csv").error and data(app).n_nodes == 4
    press(app, "edges.csv")
    assert held(app).upload is None and chosen(app, "source") == "simulated"


def test_forget_is_offered_while_a_release_of_removed_files_is_held():
    app = loaded({"edges.csv": EDGES})
    held(app).draws.latest = pn.release(pn.sample_network("karate"), epsilon=1)
    press(press(app, "edges.csv"), "Forget all that came from my files")
    assert held(app).draws.latest is None
    assert not any("Forget" in button.label for button in app.button)


def test_a_network_past_the_limit_can_be_cut_down(monkeypatch):
    monkeypatch.setattr("privnet_core.support.limits.MAX_NODES", 3)
    app = loaded({"edges.csv": EDGES})
    assert "the limit is 3" in words(app)
    run(labelled(app.number_input, "Only this many of the best connected").set_value(3))
    assert data(app).nodes == ("a", "b", "c")


def test_two_sessions_with_files_of_one_name_stay_apart():
    first, second = loaded({"net.csv": "from,to\na,b"}), loaded({"net.csv": "from,to\nx,y"})
    assert (data(run(first)).nodes, data(run(second)).nodes) == (("a", "b"), ("x", "y"))
    press(first, "Forget these files")
    assert held(first).upload is None and held(first).files is None


@pytest.fixture(scope="module")
def release():
    return pn.release(pn.simulate_network(n_nodes=20, n_layers=2), np.linspace(0.1, 0.9, 20))


def test_a_release_opens_as_flipped(release):
    app = loaded({"release.zip": release.to_bytes()})
    assert data(app).network == release.flipped.network and "never flipped again" in words(app)
    drop(app, {"cut.zip": release.to_bytes()[:-30]}, "Replace")
    assert app.error and held(app).upload is None


def test_a_flipped_edge_list_needs_its_preferences_and_stays_flipped(release):
    network, preferences = release.flipped.network, release.flipped.preferences
    write_stream(network, stream := io.BytesIO(), "csv")
    app = loaded({"flipped.csv": stream.getvalue()})
    run(labelled(app.toggle, FLIPPED).set_value(True))
    assert "without preferences" in app.error[0].value
    assert held(app).upload is None  # or the what-ifs would flip it again
    rows = "".join(f"{node},{f}\n" for node, f in zip(network.nodes, preferences, strict=True))
    drop(app, {"preferences.csv": "node,preference\n" + rows})
    assert "were undone" in words(app) and "If this is a release's export" in words(app)
    run(labelled(app.toggle, FLIPPED).set_value(True))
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
    run(labelled(app.toggle, FLIPPED).set_value(True))
    assert isinstance(data(app), pn.FlippedNetwork)
    drop(app, SURVEY, "Add")
    assert "cannot be one network" in words(app)
    # Joined to a flipped layer, true edges no longer stand out by being too few.
    late = f"from,to,layer\n0,1,{release.flipped.network.layers[0]}\n"
    drop(press(app, "survey.csv"), {"late.csv": late}, "Add")
    assert "cannot be one network" in words(app)


@pytest.mark.parametrize("format", ["graphml", "mpx"])
def test_a_marked_export_opens_as_flipped_and_only_alone(release, format):
    app = loaded(exported(release, format))
    assert data(app).network == release.flipped.network
    np.testing.assert_array_equal(data(app).preferences, release.flipped.preferences)
    drop(app, SURVEY, "Add")
    assert "cannot be one network" in words(app) and held(app).upload is None


def test_an_unpacked_release_opens(release):
    with zipfile.ZipFile(io.BytesIO(release.to_bytes())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    app = loaded(files | {".DS_Store": "x"})
    assert data(app).network == release.flipped.network
    assert "opens on its own" in words(drop(app, SURVEY, "Add"))


def test_a_pair_epsilon_column_counts_as_preferences():
    app = loaded({"edges.csv": EDGES, "nodes.csv": "id,pair_epsilon\na,1\nb,2\nc,\nd,3\n"})
    assert "a preference of their own: 3" in words(app)
