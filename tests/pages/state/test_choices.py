"""A control is one declaration, from which its widget and the address follow."""

from dataclasses import fields

import pytest
from streamlit.testing.v1 import AppTest

import privnet_core as pn
from pages.state import controls
from pages.state.choices import CONTROLS, NONSENSE, Number, Numbers, Option, Switch
from privnet_tools import SETTINGS
from tests.helpers.app import chosen, labelled, named, open_page, run, words

SMALL = {"n_nodes": 60, "n_layers": 3, "n_communities": 3, "low": 0.9, "high": 1.0}


@pytest.fixture(autouse=True)
def forget_made_up_controls():
    yield
    for name in [name for name in CONTROLS if name.startswith("made_up")]:
        del CONTROLS[name]


def link(app):
    return {name: "".join(value) for name, value in app.query_params.items()}


@pytest.mark.parametrize(
    ("kind", "arguments", "value", "nonsense"),
    [
        (Number, (0.5, 0.0, 1.0, 0.1), 1e-8, ["nan", "", "1,2"]),
        (Number, (None, 1, 9, 1), 7, ["None", "seven"]),
        (Numbers, ((1, 2, 3), 0, 9, 1), (5, 0, 9), ["", "1,x", "1,2,3,4,5"]),
        (Option, ({0.1: "low", 5: "high"},), 5, ["middle"]),
        (Switch, (False,), True, ["perhaps"]),
    ],
)
def test_each_kind_passes_through_a_link_and_refuses_nonsense(kind, arguments, value, nonsense):
    control = kind("made_up", *arguments)
    assert control.from_link(control.to_link(value)) == value
    for text in nonsense:
        with pytest.raises(NONSENSE):
            control.from_link([text])


def test_a_range_may_be_given_as_a_repeated_parameter():
    assert Numbers("made_up", (0.0, 1.0), 0.0, 1.0, 0.1).from_link(["0.2", "7"]) == (0.2, 1.0)


def test_two_pages_cannot_give_one_name_to_different_controls():
    Switch("made_up", False, page="here")
    with pytest.raises(ValueError, match="made_up"):
        Switch("made_up", False, page="there")


def test_one_declaration_gives_a_widget_and_a_link_parameter():
    def script():
        import streamlit as st

        from pages.shell.widgets import widget
        from pages.state import address
        from pages.state.choices import Switch

        switch = Switch("made_up", False, page="here")
        address.follow("here")
        widget(st.toggle, switch, "On")

    app = AppTest.from_function(script, default_timeout=60)
    app.query_params.update(made_up="true", embed_in="a course")
    assert run(app).toggle[0].value
    assert link(run(app.toggle[0].set_value(False))) == {"seed": "0", "embed_in": "a course"}


def test_every_setting_has_a_control_with_the_scenarios_default():
    defaults = {field.name: field.default for field in fields(pn.Scenario)}
    assert {name: CONTROLS[name].default for name in SETTINGS}.items() <= defaults.items()


def test_bare_addresses_open_on_the_same_draw():
    for page in "layers", "load", "lesson":
        assert link(open_page(page))["seed"] == str(controls.TYPICAL["seed"])


def test_a_picked_level_gives_way_to_any_later_choice_of_k():
    app = open_page("communities", **SMALL, ladder=2)
    assert "Looking for 2 communities" in words(app)
    run(named(app.selectbox, "n_sought").set_value(4))
    assert "Looking for 4 communities" in words(app) and "ladder" not in link(app)
    run(named(app.pills, "ladder").set_value(2))
    assert "Looking for 2 communities" in words(app)
    run(app.switch_page("pages/risk.py"))
    run(labelled(app.button, "Start again").click())
    assert chosen(app, "ladder") is None


def test_a_choice_that_is_no_longer_offered_leaves_the_link_too():
    app = open_page("layers", **SMALL, layer=3)
    assert named(app.selectbox, "layer").value == 3
    run(named(app.selectbox, "merge_at_least").set_value(2))
    assert "layer" not in link(app)
    run(named(app.slider, "n_layers").set_value(1))
    run(named(app.slider, "n_layers").set_value(3))
    assert "merge_at_least" not in link(app) and named(app.selectbox, "merge_at_least").value == 0


def test_a_person_is_in_the_link_unless_an_upload_names_them():
    tensor = pn.sample_network("karate").to_tensor()
    network = pn.Network.from_tensor(tensor, nodes=[f"secret {i}" for i in range(34)])
    app = open_page("risk", upload=network, source="aucs", risk_person="U4")
    assert named(app.selectbox, "risk_person").value == link(app)["risk_person"] == "U4"
    run(named(app.selectbox, "source").set_value("upload"))
    run(named(app.selectbox, "risk_person").set_value("secret 7"))
    assert chosen(app, "risk_person") == "secret 7" and "secret" not in str(link(app))
    run(app.switch_page("pages/load.py"))
    app.query_params["source"] = "aucs"  # as Back does
    assert chosen(run(app), "risk_person") is None


def test_a_widget_is_replaced_only_when_something_else_moves_its_control():
    app = open_page("layers", **SMALL)
    key = named(app.slider, "low").key
    run(named(app.slider, "low").set_value(0.1 + 0.2))
    assert named(app.slider, "low").key == key and link(app)["low"] == "0.3"
    run(labelled(app.button, "Start again").click())
    assert named(app.slider, "low").key != key and named(app.slider, "low").value == 0


def test_a_value_left_in_the_tab_by_an_earlier_server_is_not_shown_as_a_choice():
    app = open_page("release", state={"release_pseudonyms": True}, source="karate")
    assert not named(app.checkbox, "release_pseudonyms").value
    assert not chosen(run(app), "release_pseudonyms")
