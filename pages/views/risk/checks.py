"""Two things anyone can measure without the original: the preferences, and the mechanism."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import numpy as np
import streamlit as st

from pages.charts.people import thinning_note
from pages.charts.text import SCALE, stated_text
from pages.shell.frame import show_chart
from pages.state import results
from pages.state.current_scenario import Received
from pages.state.session import remember
from pages.views.risk import charts
from pages.views.risk.pair import choose_pair
from privnet_core import edge_epsilon
from privnet_tools import Scenario
from privnet_tools.risk import CONFIDENCE, Audit, audit_release, preferences_from_degrees


def leak_view(chosen: Scenario | Received) -> None:
    flipped = results.flipped(chosen)
    actual, guessed = flipped.preferences, preferences_from_degrees(flipped.network)
    st.markdown(
        "**Asking for privacy is not itself private.** A private person's entries are nearly coin "
        "tosses, so they seem linked to half of everyone. An observer who only counts each "
        "person's flipped edges can guess their preference."
    )
    with st.container(horizontal=True, border=True, gap="medium"):
        varies = min(np.ptp(actual), np.ptp(guessed)) > 1e-9
        st.metric(
            "Correlation of guess and choice",
            f"{np.corrcoef(actual, guessed)[0, 1]:.2f}" if varies else "undefined",
            help="1 means the guesses follow the choices perfectly. It is undefined when "
            "everyone chooses alike, or gets the same guess.",
            width="content",
        )
        st.metric(
            "A guess is off by",
            f"{np.abs(guessed - actual).mean():.2f}",
            help=f"On average, on the scale where {SCALE}.",
            width="content",
        )
    show_chart(
        charts.preference_guesses(flipped.network.nodes, actual, guessed),
        "Each dot is a person; on the line, the guess is exact. True edges pass for flips, so "
        f"guesses run low in a dense network.{thinning_note(len(actual))}",
        key="guesses",
    )
    st.markdown(
        "The more the preferences differ, the better such guesses get, so a secret list would be "
        "no safeguard. A release publishes it, since debiasing needs it: tell people so before "
        "they choose."
    )


def mechanism_view(chosen: Scenario | Received) -> None:
    st.markdown(
        "**Does the flipping keep its word?** Made-up copies of one pair, linked and not, go "
        "through the code that draws real releases. How often they flip gives a measured ε."
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        pair = choose_pair(results.flipped(chosen))
        if st.button("Flip again", icon=":material/casino:"):
            st.session_state["risk_draw"] = st.session_state.get("risk_draw", 0) + 1
    key = (pair.preferences, st.session_state.get("risk_draw"))
    audits = remember("audit", key, lambda: audit_release(*pair.preferences))
    final, exact = audits[-1], float(edge_epsilon(*pair.preferences))
    low, high = final.interval()
    with st.container(border=True):
        with st.container(horizontal=True, gap="medium"):
            n_layers = results.flipped(chosen).network.n_layers
            st.metric(
                "Stated ε",
                stated_text(pair.epsilon()),
                help=f"Of one entry. The pair's is {stated_text(pair.epsilon(n_layers))}.",
                width="content",
            )
            measured = "unlimited" if math.isinf(final.epsilon) else f"{final.epsilon:.4g}"
            st.metric("Measured ε", measured, width="content")
            st.metric(f"{CONFIDENCE:.0%} interval", _interval_text(low, high), width="content")
        st.markdown(f"For {pair.person} and {pair.other}, {_tally(final)}")
        if low <= exact <= high:
            st.markdown(":green-badge[Agrees] The stated ε lies inside the interval.")
        else:
            st.markdown(
                ":orange-badge[Disagrees] The stated ε lies outside the interval. Chance does this "
                f"up to {1 - CONFIDENCE:.0%} of the time, so flip again; a repeat means a fault."
            )
        st.caption(f"A preference of {SCALE}.")
    show_chart(
        charts.audit_chart(audits, exact),
        "More tries narrow the interval around the true ε. Until a flip of each kind is seen, "
        "it has no upper end, and only its lower end is drawn.",
        key="audit",
    )
    if isinstance(chosen, Received):
        st.caption(
            "This checks the flipping code here, at the release's preferences. Whether its "
            "publisher flipped as stated could only be checked against the original network."
        )


def _tally(audit: Audit) -> str:
    return (
        f"in {audit.trials:,} tries each, an edge was removed {audit.removed:,} times and a false "
        f"one added {audit.added:,} times."
    )


def _interval_text(low: float, high: float) -> str:
    start, end = (
        float(Context(prec=4, rounding=outward).create_decimal(bound))
        for bound, outward in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return f"{start:g} or more" if math.isinf(end) else f"{start:g} to {end:g}"
