"""A check that the code behind real releases flips as often as it states."""

import streamlit as st

from pages.shell.buttons import clicked
from pages.views.risk.pair import Pair
from privnet_core import edge_epsilon
from privnet_tools import stated_epsilon
from privnet_tools.figures import stated_text
from privnet_tools.risk import CONFIDENCE, audit_release


def audit_panel(pair: Pair) -> None:
    st.markdown("Made-up copies of this pair go through the code that draws real releases.")
    if not clicked("Run the audit"):
        return
    audit = audit_release(*pair.preferences)
    low, high = audit.interval()
    verdict = ":green-badge[Agrees]"
    if not low <= edge_epsilon(*pair.preferences) <= high:
        verdict = ":orange-badge[Disagrees] That can be chance, but a repeat is a fault."
    measured = f"{low:.3g} or more" if high == float("inf") else f"{low:.3g} to {high:.3g}"
    st.markdown(
        f"In {audit.trials:,} tries each, a link was hidden {audit.removed:,} times and one was "
        f"invented {audit.added:,} times. That measures a link's budget as **{measured}** (a "
        f"{CONFIDENCE:.0%} interval). The stated one is "
        f"**{stated_text(stated_epsilon(*pair.preferences))}**. {verdict}"
    )
