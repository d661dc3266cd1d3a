import streamlit as st

from pages.shell.page import page
from pages.views.lesson import (
    averaging,
    counting,
    deniability,
    flipping,
    hubs,
    noise_limit,
    own_preference,
    pair_budget,
    rays,
    secret,
)
from pages.views.lesson.ending import ending
from pages.views.lesson.screen import LARGE_TEXT, current_step, step_control, teach, way_on

PRIVACY = (secret, flipping, deniability, own_preference)
RECOVERY = (hubs, averaging, rays, counting, noise_limit, pair_budget)
STEPS = [part.STEP for part in (*PRIVACY, *RECOVERY)]
STEP = step_control(STEPS)

with page("Lesson", "Coin flips hide each link, but cancel out over many people."):
    st.html(LARGE_TEXT)
    if step := current_step(STEPS, STEP):
        teach(step)
        way_on(STEPS, STEP)
    else:
        ending(STEPS)
