"""What an observer recovers of the true edges: one person's, and everyone's."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.shell.sidebar import needs_original
from pages.state import results
from pages.views.risk import charts
from pages.views.risk.pair import Pair
from privnet_tools import Case, Scenario, stated_epsilon
from privnet_tools.figures import percent, stated_text
from privnet_tools.risk import MIN_TESTED, Recovery, Roc, most_open_other, score_observers

_WHY = """
The guarantee compares two networks that differ in one edge and nothing else, so it caps what an
edge's *own* entry adds to a belief. But people in one community, or linked in other layers, or with
friends in common, are more often linked, and a release is meant to keep such patterns. They give
the observer a hunch, which would be much the same if this one edge were different.
"""


def observer_view(chosen: Case, pair: Pair) -> None:
    flipped, person = results.flipped(chosen), pair.person.position
    f = flipped.preferences
    weakest = f[person], f[most_open_other(f)[person]]
    limit = Roc.limit(*weakest)
    own = everyone = None
    if not chosen.has_original:
        needs_original("Marking an observer's guesses")
    else:
        own, everyone = _measured(chosen, person), _measured(chosen, None)
    picture, scores = st.columns([3, 2], gap="medium")
    with picture:
        how_to_read = "The nearer a curve bends to the top left, the more is recovered."
        show_chart(charts.roc_chart(limit, own, everyone), how_to_read, key="roc")
    lines = [
        f"The edges of {pair.person}:",
        f"Limit on an entry alone, at their largest edge budget "
        f"({stated_text(stated_epsilon(*weakest))}): **{percent(limit.area)}**, a guarantee",
    ]
    if own:
        passes = " :orange-badge[past the limit]" * (own.all_clues.area - own.margin > limit.area)
        lines += [
            f"Entry alone: **{percent(own.entry_alone.area)}**, measured",
            f"All clues: {_score(own)}{passes}",
        ]
    elif chosen.has_original:
        lines.append(f"Not measured: they have under {MIN_TESTED} edges or non-edges.")
    scores.markdown("\n- ".join(lines))
    if everyone:
        scores.markdown(f"Everyone's edges, with all clues: {_score(everyone)}")
    scores.caption(
        "A score is the chance that a true edge is ranked above a non-edge; 50% is guessing. "
        "One observer reads each flipped entry alone. The other uses all clues in the release: "
        "communities, activity, any other layers and common neighbours. A better one may exist."
        + " The layers are merged, so an edge is a merged one."
        * flipped.network.is_merged
    )
    scores.expander("Why can all clues pass the limit?").markdown(_WHY)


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
    return (
        f"**{percent(result.all_clues.area)}**, measured on {result.n_edges:,} edges and good to "
        f"±{100 * result.margin:.0f} points"
    )
