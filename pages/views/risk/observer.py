"""What an observer recovers of the true links: one person's, and everyone's."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.state import results
from pages.views.risk import charts
from pages.views.risk.pair import Pair
from privnet_tools import Case, Scenario
from privnet_tools.risk import Recovery, Roc, percent, score_observers

_WHY = """
The guarantee compares two networks that differ in one link and nothing else, so it limits what a
pair's *own* part of the release reveals. But people in one community, or linked in other layers, or
with friends in common, are more often linked, and a release is meant to keep such patterns. Our
observer uses all these clues, and a better one may exist. The clues would be much the same if this
one link were different.
"""


def observer_view(chosen: Case, pair: Pair) -> str:
    """Draw the view, and return its answer."""
    limit = Roc.limit(*pair.preferences)
    own = everyone = None
    if chosen.has_original:
        own, everyone = _measured(chosen, pair.position), _measured(chosen, None)
    how_to_read = "The nearer a curve bends to the top left, the more an observer recovers."
    if everyone:
        how_to_read += f" Over everyone's links, the observer is right {_score(everyone)}."
    show_chart(charts.roc_chart(limit, own, everyone), how_to_read, key="roc")
    st.expander("Why can an observer do better than the link alone allows?").markdown(_WHY)
    task = f"Asked which of two people is truly linked to {pair.person}"
    if own:
        return f"{task}, an observer is right **{_score(own)}**. Guessing gives 50%."
    lacking = "more of their links" if chosen.has_original else "the original network"
    return (
        f"{task}, an observer who reads only those pairs is right at most "
        f"**{percent(limit.area)}** of the time. Testing other clues needs {lacking}."
    )


def _measured(scenario: Scenario, person: int | None) -> Recovery | None:
    original, flipped = results.original(scenario), results.flipped(scenario)
    memberships = results.detected(scenario, "likelihood").probabilities
    assert memberships is not None
    people = None if person is None else np.array([person])
    return results.step(
        "recovery",
        (scenario, person),
        lambda progress: score_observers(
            original, flipped, memberships, scenario.seed, progress, people=people
        ),
    )


def _score(result: Recovery) -> str:
    return f"{percent(result.all_clues.area)} of the time (± {100 * result.margin:.0f})"
