import numpy as np
import pandas as pd
import pytest

from privnet_tools.figures import frontier_figure, readable_frontier


def test_intervals_wait_for_three_draws_and_stay_between_none_and_all():
    table = pd.DataFrame(
        {"pair_epsilon": [1, 2, 3, 4], "mean_error": [0.5, 0.5, 0.95, 0.05], "std_error": 0.1}
    ).assign(
        replications=[1, 2, 3, 3],
        merge_at_least=0,
        guess_error=0.7,
        real_share=0.5,
        observer_score=np.nan,
        is_best=True,
    )
    bars = frontier_figure(table).data[1].error_y
    assert list(bars.array) == pytest.approx([0, 0, 0.05, 0.4303], abs=1e-4)  # t(2) is 4.303
    assert list(bars.arrayminus) == pytest.approx([0, 0, 0.4303, 0.05], abs=1e-4)
    assert list(readable_frontier(table).Misplaced[1:3]) == ["50.0%", "95.0% ± 43.0"]
