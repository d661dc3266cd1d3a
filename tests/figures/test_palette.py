from itertools import combinations

import plotly.graph_objects as go

from privnet_core.support import MAX_COMMUNITIES
from privnet_tools.figures import palette


def test_groups_differ_without_colour_and_none_looks_like_no_group():
    looks = [palette.group(position) for position in range(2 * MAX_COMMUNITIES)]
    assert len(set(looks)) == len(looks)
    assert len({look.symbol for look in looks[:11]}) == 11
    assert len({look.glyph for look in looks[:11]}) == 11
    nobody = palette.group(-1)
    assert all(look.colour != nobody.colour and look.symbol != nobody.symbol for look in looks)


def test_curves_that_share_a_chart_differ_in_dash_and_marker():
    own_methods = [palette.curve("mine", position) for position in range(4)]
    charts = [
        [palette.curve("tucker"), palette.curve("likelihood"), *own_methods],
        [palette.curve("original"), palette.curve("flipped")],
        [palette.curve("added"), palette.curve("removed")],
    ]
    for one, other in (pair for chart in charts for pair in combinations(chart, 2)):
        assert one.dash != other.dash and one.symbol != other.symbol


def test_plotly_and_the_browser_know_every_look():
    drawn = palette.for_browser()
    for position in range(-1, 11):
        for look in (palette.group(position), palette.curve("mine", position)):
            go.Scatter(line=look.line, marker=look.marker)  # raises on an unknown name
            assert look.symbol in drawn["outlines"] and look.dash in drawn["dashes"]
