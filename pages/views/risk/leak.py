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


def leak_view(chosen: Case, pair: Pair) -> None:
    flipped, person = results.flipped(chosen), pair.person.position
    actual, guessed = flipped.preferences, preferences_from_degrees(flipped.network)
    st.markdown(
        "**Asking for privacy is not itself private.** A release publishes the preferences, since "
        f"recipients need them: tell people so before they choose. **{GROUP_CHOICE}**"
    )
    st.markdown(
        "A secret list would hide little. A private person's entries are nearly coin tosses, "
        f"so counting flipped edges gives a guess: {guessed[person]:.2f} for {pair.person}. Over "
        f"everyone, the guess is off by {np.abs(guessed - actual).mean():.2f} on average."
    )
    show_chart(
        charts.preference_guesses(flipped.network.nodes, actual, guessed, person),
        "Each dot is a person; on the line, the guess is exact. True edges pass for flips, so "
        f"guesses run low in a dense network.{thinning_note(len(actual))}",
        key="guesses",
    )
