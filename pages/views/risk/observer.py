"""What an observer recovers of the true edges, by preference level."""

import streamlit as st

from pages.charts import plots
from pages.charts.text import SCALE, percent, stated_text
from pages.shell.frame import show_chart
from pages.shell.sidebar import needs_original
from pages.state import results
from pages.state.current_scenario import Received
from pages.views.risk import charts
from privnet_tools import Scenario, stated_epsilon
from privnet_tools.risk import LEVELS, MIN_TESTED, Band, Recovery, bands, measure_recovery

_BAND_NAMES = (
    f"Private pairs (under {LEVELS[0]})",
    f"Middle pairs ({LEVELS[0]} to {LEVELS[1]})",
    f"Open pairs ({LEVELS[1]} and up)",
    "Fully open pairs",
)
_WHY = """
**Why can the second observer pass the limit?** The guarantee compares two networks that differ in
one edge and nothing else, and says that their releases look nearly alike. So it caps what an edge's
*own* entry adds to a belief. But edges are not independent. People in one community, or linked in
other layers, or with friends in common, are more often linked, and the release is meant to keep
such patterns. The second observer forms a hunch from them, and would have much the same hunch if
this one edge were different. The edge's own entry then multiplies the odds by no more than the
guarantee allows.
"""


def observer_view(chosen: Scenario | Received) -> None:
    if isinstance(chosen, Received):
        needs_original("Marking an observer's guesses")
        st.markdown(
            "The limits below need only the published preferences. They cap what an observer "
            "recovers from each **flipped entry alone**; a second, using **all clues**, can do "
            "better."
        )
        measured: dict[Band, Recovery | None] = dict.fromkeys(bands(chosen.flipped.preferences))
    else:
        st.markdown(
            "Two observers guess the true edges. One reads each **flipped entry alone**. The other "
            "uses **all clues**: also fitted communities, people's activity, the other layers and "
            "common neighbours. Neither is given the original network."
        )
        measured = _measured(chosen)
    network = results.flipped(chosen).network
    if network.is_merged:
        st.markdown(
            "**The layers are merged,** so a true edge here is a pair linked in the merged "
            "network. No entry speaks of one original layer, and there are no other layers to "
            "take clues from."
        )
    _legend(with_observers=isinstance(chosen, Scenario))
    columns = st.columns(max(len(measured), 2))
    for column, (band, recovery) in zip(columns, measured.items(), strict=False):
        with column:
            chart = charts.roc_chart(band.limit, recovery)
            show_chart(chart, key=f"roc {band.position}", title=_BAND_NAMES[band.position])
            st.markdown(_scores(band, recovery, network.n_layers))
            if isinstance(chosen, Scenario):
                st.caption(_sample_note(recovery))
    st.caption(
        "The nearer a curve bends to the top left, the more is recovered. A score is the area "
        "under it: the chance that a true edge is ranked above a non-edge, where 50% is guessing. "
        f"A pair's level is the geometric mean of its two preferences; {SCALE}. Each limit is for "
        "the largest ε in its band, so the entry alone falls short of it where budgets are mixed, "
        "and crosses it only by chance."
    )
    st.markdown(_WHY)


def _measured(scenario: Scenario) -> dict[Band, Recovery | None]:
    original, flipped = results.original(scenario), results.flipped(scenario)
    memberships = results.detected(scenario, "likelihood").probabilities
    assert memberships is not None
    return results.step(
        "recovery",
        scenario,
        lambda progress: measure_recovery(original, flipped, memberships, scenario.seed, progress),
    )


def _legend(*, with_observers: bool) -> None:
    """One legend for the row of ROC charts."""
    keys = [(plots.GREY, "dashed", "Limit set by ε"), (plots.GREY, "dotted", "Guessing")]
    if with_observers:
        keys = [(plots.BLUE, "solid", "Entry alone"), (plots.ORANGE, "solid", "All clues"), *keys]
    entries = (
        f'<span style="white-space:nowrap"><span style="display:inline-block;width:1.6em;'
        f'vertical-align:middle;border-top:3px {stroke} {colour}"></span> {name}</span>'
        for colour, stroke, name in keys
    )
    st.html(f"<small>{' &emsp; '.join(entries)}</small>")


def _scores(band: Band, recovery: Recovery | None, n_layers: int) -> str:
    epsilon = stated_epsilon(band.strength, 1)
    if epsilon.is_finite():
        of_pair = stated_text(stated_epsilon(band.strength, 1, n_layers))
        lines = [
            f"ε = {stated_text(epsilon)} an edge, {of_pair} a pair",
            f"Limit: **{percent(band.limit.area)}**",
        ]
    else:
        lines = ["No limit: **not protected**"]
    if recovery is not None:
        passes = recovery.all_clues.area - recovery.margin > band.limit.area
        lines += [
            f"Entry alone: **{percent(recovery.entry_alone.area)}**",
            f"All clues: **{percent(recovery.all_clues.area)}**"
            + " :orange-badge[past the limit]" * passes,
        ]
    return "  \n".join(lines)


def _sample_note(recovery: Recovery | None) -> str:
    if recovery is None:
        return f"Not measured: the sample has under {MIN_TESTED} edges or non-edges at this level."
    return (
        f"{recovery.n_edges:,} edges and {recovery.n_non_edges:,} non-edges tested; scores are "
        f"good to about ±{100 * recovery.margin:.1f} points."
    )
