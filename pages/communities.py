import streamlit as st

from pages.shell.page import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.views.communities.ladder_panel import choose_level, how_many
from pages.views.communities.placement_panel import who_is_where

with page("Communities", "How many are there, and who was misplaced?"):
    chosen = sidebar()
    await_go_ahead(chosen.size, chosen)
    answer = st.container()
    with (controls := st.container(horizontal=True, vertical_alignment="bottom", gap="medium")):
        level = choose_level(chosen)
    how_many(chosen, level)
    who_is_where(chosen, level, answer, controls)
