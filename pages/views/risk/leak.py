"""What the preferences themselves give away."""

import numpy as np
import streamlit as st

from pages.shell.figures import show_chart
from pages.state import results
from pages.views.risk import charts
from pages.views.risk.pair import Pair
from privnet_tools import Case
from privnet_tools.figures import thinning_note
from privnet_tools.risk import GROUP_CHOICE, preferences_from_degrees


def leak_view(chosen: Case, pair: Pair) -> str:
    """Draw the view, and return its answer."""
    flipped = results.flipped(chosen)
    actual, guessed = flipped.preferences, preferences_from_degrees(flipped.network)
    show_chart(
        charts.preference_guesses(flipped.network.nodes, actual, guessed, pair.position),
        "Each dot is a person; on the line, the guess is exact. True links pass for flips, so "
        f"guesses run low in a dense network.{thinning_note(len(actual))}",
        key="guesses",
    )
    st.markdown(f"{GROUP_CHOICE} Tell people so before they choose.")
    return (
        "**Asking for privacy is not itself private:** a release publishes the preferences, and "
        f"counting flipped links would guess them to within {np.abs(guessed - actual).mean():.2f} "
        "on average anyway."
    )
