"""A check that the code behind real releases flips as often as it states."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import streamlit as st

from pages.state.choices import Control
from pages.state.session import remember
from pages.views.risk.pair import Pair
from privnet_core import edge_epsilon
from privnet_tools import Case
from privnet_tools.figures import stated_text
from privnet_tools.risk import CONFIDENCE, audit_release

_N_FLIPS = Control("risk_flips", 0, page="risk")


def audit_panel(chosen: Case, pair: Pair) -> None:
    if st.button("Flip again", icon=":material/casino:"):
        _N_FLIPS.set(_N_FLIPS.value + 1)
    key = (pair.preferences, _N_FLIPS.value)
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
    if not chosen.has_original:
        st.caption("The publisher's own draw could only be checked against the original.")


def _interval_text(low: float, high: float) -> str:
    start, end = (
        float(Context(prec=4, rounding=outward).create_decimal(bound))
        for bound, outward in ((low, ROUND_FLOOR), (high, ROUND_CEILING))
    )
    return f"{start:g} or more" if math.isinf(end) else f"{start:g} to {end:g}"
