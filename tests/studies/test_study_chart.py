import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import privnet_core as pn

SMALL = pn.Scenario(n_nodes=40, n_layers=2, n_communities=2)
METHODS = {"tucker": "tucker", "<b>mine": lambda flipped, k, seed: flipped.preferences > 0.3}


def table_of(vary):
    table = pn.sweep(SMALL, vary, methods=METHODS, replications=3, workers=1)
    return pd.read_csv(io.StringIO(table.to_csv()))


def test_one_setting_gives_a_curve_and_band_for_each_method():
    table = table_of({"high": [0.9, 0.5]})
    figure = pn.plot_sweep(table)
    chance, band, curve, _, mine = figure.data
    assert all(0.35 < error < 0.5 for error in chance.y)  # two groups of about 20
    rows = table[table.method == "tucker"].sort_values("high")
    assert (curve.name, mine.name) == ("Algorithm 1", "&lt;b&gt;mine")
    assert (list(curve.x), list(curve.y)) == ([0.5, 0.9], list(rows.mean_error))
    assert band.y[:2] == pytest.approx(rows.mean_error + stats.t.ppf(0.975, 2) * rows.std_error)
    assert curve.line.dash != mine.line.dash
    assert figure.layout.xaxis.title.text == "Highest preference (0 private, 1 open)"
    assert figure.layout.template.layout.plot_bgcolor == "white"


def test_two_settings_give_maps_with_a_boundary_and_the_first_along_x():
    table = table_of({"high": [0.5, 0.7, 0.9], "n_layers": [2, 1]})
    cells, *_ = pn.plot_sweep(table).data
    assert (cells.x, cells.y) == (("0.5", "0.7", "0.9"), ("1", "2"))
    corner = table.eval("method == 'tucker' and high == 0.9 and n_layers == 1")
    assert cells.z[0][2] == table.mean_error[corner].item()
    table["mean_error"] = np.where(corner, 0.2, 0.3)
    scale = pn.plot_sweep(table).layout.coloraxis
    assert (scale.cmin, scale.cmax) == (0, 0.3)
    around_the_corner, nowhere = pn.plot_sweep(table, boundary=0.25).layout.shapes
    assert around_the_corner.path == "M1.5,-0.5L1.5,0.5" + "M1.5,0.5L2.5,0.5"
    assert "L" not in nowhere.path
    assert not pn.plot_sweep(table, boundary=None).layout.shapes


def test_what_cannot_be_drawn_is_explained():
    table = table_of({"high": [0.5]})
    for given, options, message in (
        (table.drop(columns="method"), {}, "the table that sweep returns"),
        (pd.concat([table, table]), {}, "Select the rows of one sweep"),
        (table, {"of": "own_error"}, "Choose from: error, private_error, open_error"),
        (table, {"boundary": 10}, "boundary is 10"),
    ):
        with pytest.raises(pn.PrivNetError, match=message):
            pn.plot_sweep(given, **options)
