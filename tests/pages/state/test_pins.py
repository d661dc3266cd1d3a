import pytest

import privnet_core as pn
from pages.state import choices
from tests.helpers.app import labelled, open_page, run, words

SMALL = {"n_nodes": 40, "n_layers": 2, "n_communities": 2}
# Too many draws to start unasked, so that these tests run no study.
PINNED = {"tradeoffs_view": "Pinned", "tradeoffs_pinned_draws": 100}


def link_of(app):
    return app.session_state[choices.KEY].written


def follow(app, **query):
    app.query_params.clear()
    app.query_params.update(query)
    return run(app)


def test_a_link_carries_a_pin_with_all_its_what_ifs_to_both_pages():
    what_ifs = {"distribution": "histogram", "histogram": "5,0,1", "own_levels": "3:0"}
    app = open_page("tradeoffs", **SMALL, **PINNED, **what_ifs)
    (pin,) = link_of(run(labelled(app.button, "Pin to compare").click()))["pin"]
    assert link_of(open_page("overview", **SMALL, pin=pin))["pin"] == [pin]
    other = open_page("tradeoffs", **PINNED, pin=pin)
    assert "5, 0, 1" in words(other) and "person 3 at 0" in words(other)
    restored = link_of(run(labelled(other.button, "Restore").click()))
    assert {name: restored[name][0] for name in what_ifs} == what_ifs


def test_an_uploads_pin_is_in_no_link():
    app = open_page("tradeoffs", upload=pn.simulate_network(**SMALL), **PINNED)
    run(labelled(app.button, "Pin to compare").click())
    assert "Pin 1" in words(run(labelled(app.selectbox, "Network").set_value("karate")))
    assert "pin" not in link_of(app)


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ([f"seed={seed}" for seed in range(7)], "The link is too long"),
        (["high=" + "0" * 7000], "The link is too long"),
        (["source=upload"], "links never carry"),
    ],
)
def test_a_links_bad_pins_are_left_out_with_a_reason(pins, message):
    app = follow(open_page("tradeoffs", **SMALL, **PINNED), pin=pins, **PINNED)
    assert message in words(app)
    assert "pin" not in link_of(app)
