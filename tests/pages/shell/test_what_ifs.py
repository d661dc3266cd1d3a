"""The what-ifs, from a link or the sidebar to the scenario, and back to a link."""

from dataclasses import replace

import pytest

import privnet_core as pn
from pages.state import choices
from tests.helpers.app import chosen, labelled, open_page, run, words

SMALL = {"n_nodes": 40, "n_layers": 2, "n_communities": 2}
WHAT_IFS = {
    "distribution": "histogram",
    "histogram": "5,0,1,4",
    "own_levels": "17:0,3:0.25",
    "noise_layers": "2",
    "analyst_knows": "mean",
    "misreport": "0.1",
}


def link_of(app):
    return {name: texts[-1] for name, texts in app.session_state[choices.KEY].written.items()}


def test_a_link_keeps_every_what_if_and_says_which_are_on():
    app = open_page("layers", **SMALL, **WHAT_IFS)
    assert WHAT_IFS.items() <= link_of(app).items()
    assert labelled(app.selectbox, "Layer").options == ["1", "2", "noise 1", "noise 2"]
    assert "person 17 at 0; person 3 at 0.25; 2 noise layers; the recipient knows" in words(app)
    run(labelled(app.button, "Switch off").click())
    assert WHAT_IFS.keys() & link_of(app).keys() == {"distribution", "histogram"}


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"histogram": "0,0"}, "The histogram holds nobody"),
        ({"histogram": "1,-1"}, "Bar 2 of the histogram is -1"),
        ({"histogram": "1," * 500 + "1"}, "501 bars; the most is 50"),
        ({"own_levels": "Zoe:0"}, "Nobody in this network is named “Zoe”"),
        ({"own_levels": "3"}, "could not be read"),
        ({"analyst_knows": "all"}, "could not be read"),
    ],
)
def test_a_bad_link_says_what_was_left_out_and_opens_all_the_same(link, message):
    app = open_page("load", **SMALL, **link)
    assert message in words(app)
    assert not link.keys() & link_of(app).keys()
    assert message not in words(run(labelled(app.button, "Carry on").click()))


def test_pasted_numbers_become_the_histogram_unless_they_are_bad():
    app = open_page("layers", **SMALL)
    for text in "5 0 1 4", "0 0":
        app.text_area[0].set_value(text)
        run(labelled(app.button, "As counts").click())
        assert (chosen(app, "distribution"), chosen(app, "histogram")) == (
            "histogram",
            (5, 0, 1, 4),
        )
    assert "The histogram is unchanged" in words(app)


def test_choosing_ones_own_histogram_starts_from_the_bars_on_show():
    app = open_page("layers", **SMALL, distribution="polarised", private_share=0.25)
    run(labelled(app.selectbox, "How people choose").set_value("histogram"))
    assert chosen(app, "histogram") == (10, *[0] * 18, 30)


def test_an_uploads_names_stay_out_of_the_link():
    network = replace(pn.simulate_network(40, 2), nodes=tuple(f"Ana {i}" for i in range(40)))
    app = open_page("layers", upload=network)
    app.session_state[choices.KEY].values["own_levels"] = (("Ana 3", 0.0),)
    assert "person Ana 3 at 0" in words(run(app))
    assert "Ana" not in str(link_of(app))


def test_a_release_is_refused_until_the_what_ifs_are_off():
    app = open_page("release", **SMALL, noise_layers=1, own_levels="3:0")
    assert "only makes sense in a simulation:** person 3 at 0; 1 noise layer" in words(app)
    assert not app.radio
    assert run(labelled(app.button, "Switch it off and carry on").click()).radio
