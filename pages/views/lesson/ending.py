"""What to remember, and where to go on."""

from collections.abc import Sequence

import streamlit as st

from pages.shell.page import link_to
from pages.state import address
from pages.state.presets import PRESETS
from pages.views.lesson.step import PREDICTIONS, Step
from privnet_tools.figures import counted

_SUMMARY = """\
- **Each link is deniable,** as far as its two people chose, if the list of people was not itself
  taken from the links. Two fully open people get no protection.
- **The communities can survive,** because noise cancels over many people and layers.
- **Budgets add up** over layers, and over repeated releases. Merging layers often helps.
- **Not hidden:** who takes part, their preferences and their communities. A community can itself
  hint at a link.
"""


def ending(steps: Sequence[Step]) -> None:
    summary, scenarios = st.columns([2, 3], gap="large")
    with summary, st.container(key="lesson_words"):
        st.header("What to remember", anchor=False)
        st.markdown(_SUMMARY)
        link_to("risk", "See what an observer can still learn")
        if asked := [step for step in steps if PREDICTIONS.value.get(step.slug)]:
            right = sum(PREDICTIONS.value[step.slug] == step.question().answer for step in asked)
            skipped = len(steps) - len(asked)
            rest = f" You made none at {counted(skipped, 'other step')}." if skipped else ""
            st.markdown(f"Predictions you got right: **{right} of {len(asked)}**.{rest}")
    with scenarios:
        st.header("Try a ready scenario", anchor=False)
        ready = PRESETS[1:]  # the first is "Start again"
        for start in range(0, len(ready), 2):
            for preset, cell in zip(ready[start:], st.columns(2, border=True), strict=False):
                with cell:
                    link_to("overview", f"**{preset.label}**", address.as_query(preset.values))
                    st.markdown(preset.about)
