"""Which step is on screen. The address says it, so every step has its own link."""

from collections.abc import Sequence

import streamlit as st

from pages.parts.lesson.step import Step

_ENDING = "end"


def current_step(steps: Sequence[Step]) -> Step | None:
    """Draw the row of steps, and return the open one; None at the ending."""
    labels = {step.slug: f"{i} {step.slug.capitalize()}" for i, step in enumerate(steps, 1)}
    labels[_ENDING] = "End"
    slugs, state = list(labels), st.session_state
    # A page change empties the address, so a reader who comes back resumes from the session.
    asked = st.query_params.get("step", state.get("lesson_step"))
    slug = state["lesson_step"] = asked if asked in labels else slugs[0]
    if st.query_params.get("step") != slug:
        _go_to(slug)

    place = slugs.index(slug)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.segmented_control(
            "Step",
            slugs,
            format_func=labels.__getitem__,
            required=True,
            key="lesson_step",
            persist_state="session",
            on_change=lambda: _go_to(state["lesson_step"]),
            label_visibility="collapsed",
            wrap=True,
        )
        st.space("stretch")
        st.button("Back", disabled=place == 0, on_click=lambda: _go_to(slugs[place - 1]))
        st.button(
            "Next",
            type="primary",
            disabled=slug == _ENDING,
            on_click=lambda: _go_to(slugs[place + 1]),
        )
    return None if slug == _ENDING else steps[place]


def _go_to(slug: str) -> None:
    st.query_params["step"] = slug
