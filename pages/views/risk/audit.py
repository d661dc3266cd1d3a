"""A check that the code behind real releases flips as often as it states."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import streamlit as st

from pages.state.session import remember
from pages.views.risk.pair import Pair
from privnet_core import edge_epsilon
from privnet_tools import Received, Scenario
from privnet_tools.figures import stated_text
from privnet_tools.risk import CONFIDENCE, audit_release


def audit_panel(chosen: Scenario | Received, pair: Pair) -> None:
    if st.button("Flip again", icon=":material/casino:"):
        st.session_state["risk_draw"] = st.session_state.get("risk_draw", 0) + 1
    key = (pair.preferences, st.session_state.get("risk_draw"))
    audit = remember("audit", key, lambda: audit_release(*pair.preferences))
    low, high = audit.interval()
    verdict = ":green-badge[Agrees]"
    if not low <= edge_epsilon(*pair.preferences) <= high:
        verdict = ":orange-badge[Disagrees] That can be chance, so flip again: a repeat is a fault."
    st.markdown(
        f"Made-up copies of the pair of {pair.person} and {pair.other} went through the code that "
        f"draws real releases. In {audit.trials:,} tries each, an edge was removed "
        f"{audit.removed:,} times and a false one added {audit.added:,} times. Measured so, an "
        f"edge's ε is **{_interval_text(low, high)}** (a {CONFIDENCE:.0%} interval); as stated, "
        f"it is **{stated_text(pair.epsilon())}**. {verdict}"
    )
    if isinstance(chosen, Received):
        st.caption("The publisher's own draw could only be checked against the original.")


def _interval_text(low: float, high: float) -> str:
    start, end = (
        float(Context(prec=4, rounding=outward).create_decimal(bound))
        for bound, outward in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return f"{start:g} or more" if math.isinf(end) else f"{start:g} to {end:g}"
