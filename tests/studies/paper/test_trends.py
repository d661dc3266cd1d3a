import pandas as pd
import pytest

from privnet_tools.studies.paper.trends import Trend, judge, worse_cells


def table_of(*curves, method="tucker"):
    return pd.DataFrame(
        {"n_nodes": 100 * (i + 1), "n_layers": layers, "method": method, "mean_error": error}
        for layers, curve in enumerate(curves)
        for i, error in enumerate(curve)
    ).assign(std_error=0.01)


@pytest.mark.parametrize(
    ("curves", "verdict"),
    [
        ([[0.5, 0.3, 0.1], [0.4, 0.41, 0.2]], "holds"),
        ([[0.5, 0.3, 0.1], [0.4, 0.4, 0.39]], "holds in part"),
        ([[0.5, 0.1, 0.3]], "holds in part"),
        ([[0.1, 0.3, 0.5]], "does not hold"),
        ([[0.01, 0.0, 0.0]], "not visible"),
    ],
)
def test_only_changes_beyond_noise_decide_a_trend(curves, verdict):
    falls = Trend("falls", "n_nodes", ["n_layers"])
    rises = Trend("rises", "n_nodes", ["n_layers"], rises=True)
    table = table_of(*curves)
    assert judge(falls, table, "tucker").verdict == verdict
    assert judge(rises, table.assign(mean_error=1 - table.mean_error), "tucker").verdict == verdict


def test_a_method_is_worse_only_beyond_noise():
    table = pd.concat([table_of([0.2, 0.2, 0.2]), table_of([0.1, 0.21, 0.3], method="likelihood")])
    assert worse_cells(table, "likelihood", than="tucker").n_nodes.tolist() == [300]
    assert worse_cells(table, "tucker", than="likelihood").n_nodes.tolist() == [100]
