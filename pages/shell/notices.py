"""Sentences that several pages must say in the same way."""

import pandas as pd
import streamlit as st

from privnet_core.detection import Detection
from privnet_tools import Truth
from privnet_tools.figures import counted


def scoring_note(truth: Truth) -> str:
    """What errors are measured against."""
    sought = f"Looking for {counted(truth.n_sought, 'community', 'communities')}."
    if not truth.is_known:
        return (
            f"{sought} This network has no known groups, so errors are **scored against "
            "the communities found without flipping**. They show disagreement "
            "with that result, which may itself be wrong."
        )
    unknown = int(pd.isna(truth.groups).sum())
    unscored = (
        f", leaving out {counted(unknown, 'person', 'people')} without one" if unknown else ""
    )
    return f"{sought} Errors are scored against the known groups{unscored}."


def warn_if_no_structure(found: Detection, errors: tuple[float, float] | None = None) -> None:
    """Where there is a truth, `errors` are that of these labels and that of guessing."""
    if found.has_structure:
        return
    remedy = "More open preferences, more layers or more people would help."
    if errors and errors[0] < errors[1] * 2 / 3:
        st.info(
            f"These labels beat guessing, which would misplace {errors[1]:.0%}. But **a recipient "
            "could not know that**: without the truth, the pattern is too faint to tell from "
            f"noise. {remedy}"
        )
    else:
        st.warning(
            "**No community structure is detectable in this flipped network.** Any labels are "
            f"guesses, not a finding. {remedy}"
        )


def warn_if_nothing_to_find(truth: Truth) -> None:
    """Or an error of 0% would pass for privacy at no cost."""
    if truth.n_sought == 1 and not truth.is_known:
        st.warning(
            "**With one community and no known groups, every error is 0% and means nothing.** "
            "Set K under “Communities and seed” in the sidebar, or load a node table with groups."
        )
