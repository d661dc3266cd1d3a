import streamlit as st

from pages.parts.frame import page
from pages.parts.lesson import choosing, deniability, flipping, hubs, limits, more, rays, secret
from pages.parts.lesson.ending import ending
from pages.parts.lesson.layout import LARGE_TEXT, teach
from pages.parts.lesson.navigation import current_step

STEPS = [part.STEP for part in (secret, flipping, deniability, choosing, hubs, more, rays, limits)]

with page("Lesson", "Why does this work?"):
    st.html(LARGE_TEXT)
    if step := current_step(STEPS):
        teach(step)
    else:
        ending(STEPS)
