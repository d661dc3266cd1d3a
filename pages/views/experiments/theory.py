"""Theorem 1 beside the prediction, and its assumptions, for the sidebar's simulated scenario."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from pages.shell import background
from pages.shell.figures import show_chart
from pages.state import results
from pages.views.experiments.charts import rate_chart
from privnet_tools import Scenario, predict, why_unpredictable
from privnet_tools.figures import percent
from privnet_tools.studies import sweep_study
from privnet_tools.studies.paper import theory
from privnet_tools.support import is_live

_SIZES = np.geomspace(25, 25 * 2**10, 41).round().astype(int)
_THEOREM = r"""Theorem 1's rate is

$$
\Big(\sum_k v_k\Big)^{1/2}\frac{\sqrt{\varphi_n\log n}}{\sqrt{nL}\,s_n\overline\psi}
$$

where $v_k$ sums $1/(f_i d_i)^2$ over a community, for preference $f_i$ and activity $d_i$. So one
very private person can inflate it, though they add only one mistake. By Corollary 1, the error
vanishes if similar preferences stay far above $(\log n / nLs_n^2)^{1/4}$, or if a share $\beta$
choose $\alpha$ and $\beta / \alpha^2 (1 - \beta)$ stays far below $nLs_n^2 / \log n$. These and
the assumptions describe ever larger networks, so a single network can neither pass nor fail them.
"""


def theory_view(scenario: Scenario) -> None:
    if not (model := scenario.planted_model()):
        st.info("The theory needs the simulated network, with its layers apart. See the sidebar.")
        return
    st.markdown(
        "The paper's Theorem 1 says how fast the error shrinks as a network grows. Its constant is "
        "unknown, so only PrivNet's prediction says where recovery fails."
    )
    is_by_links = scenario.distribution == "hubs"
    people = results.original(scenario) if is_by_links else scenario.without_edges()
    found = theory.theory_of(model, scenario.build_preferences(people), scenario.sparsity)
    with (numbers := st.container(horizontal=True)):
        st.metric("Theorem 1's rate (no unit)", _number(found.rate), width=200)
    if obstacle := why_unpredictable(scenario):
        st.caption(obstacle)
    else:
        numbers.metric("Predicted error", percent(predict(scenario).error))
        _curves(scenario.changed(own_levels=()))
    with st.expander("The theorem and its assumptions"):
        st.markdown(_THEOREM)
        _assumptions(found)


def _curves(scenario: Scenario) -> None:
    here, n_nodes = predict(scenario), scenario.n_nodes
    # With the same mix of people, the rate moves with the root of log n over n.
    rate = np.sqrt(np.log(_SIZES) / _SIZES * n_nodes / math.log(n_nodes))
    predicted = [predict(scenario, n_nodes=size).error for size in _SIZES.tolist()]
    lines = pd.DataFrame({"Predicted": predicted, "Theorem 1's rate": here.error * rate}, _SIZES)
    # The signal grows in step with the number of people.
    threshold = n_nodes / here.signal[0] if here.signal.any() else math.inf

    def draw(job: background.Job) -> None:
        show_chart(
            rate_chart(lines, job.table(), threshold),
            "The rate is scaled to meet the prediction at the sidebar's number of people. The "
            "points are simulated, with 95% bands.",
            key="rate",
        )

    sizes = [n for n in _SIZES[::4].tolist() if n <= 2 * n_nodes and is_live(n, scenario.size[1])]
    study = sweep_study(scenario, {"n_nodes": sizes}, replications=6)
    background.follow_unasked("rate", study, draw)


def _assumptions(found: theory.Theory) -> None:
    rows = {
        "1 · No community is tiny": (
            "Largest over smallest community",
            found.size_ratio,
            "stay bounded; 1 is even",
        ),
        "2 · No community is far more hidden": (
            "Largest over smallest sum of $(f_i d_i)^2$",
            found.effective_size_ratio,
            "stay bounded; 1 is even",
        ),
        "2 · No one person dominates": (
            "Greatest $(f_i d_i)^2$ over its community's mean",
            found.largest_weight,
            "stay bounded; 1 is even",
        ),
        "3 · Enough links survive the noise": (
            r"Density $s_n$ over $\sqrt{\varphi_n \log n / nL}\,/\,\overline\psi$",
            found.density_margin,
            "grow far above 1",
        ),
        "4 · The layers' patterns are distinct": (
            r"Their weakest singular value over $\sqrt{L}\,s_n$",
            found.layer_signal,
            "stay away from 0",
        ),
    }
    worded = {name: (what, _number(value), aim) for name, (what, value, aim) in rows.items()}
    st.table(pd.DataFrame(worded, index=["Quantity", "Here", "As n grows it must"]).T)


def _number(value: float) -> str:
    return "infinite" if math.isinf(value) else f"{value:,.0f}" if value >= 100 else f"{value:.2g}"
