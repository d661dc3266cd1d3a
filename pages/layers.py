import streamlit as st

from pages.shell.notices import warn_if_no_structure
from pages.shell.page import await_go_ahead, page
from pages.shell.sidebar import sidebar
from pages.shell.widgets import choose_view
from pages.state import results
from pages.state.choices import Option
from pages.views.layers.counts import counts_view
from pages.views.layers.pictures import drawing_view, matrix_view, stack_view

VIEWS = {
    "Matrices": matrix_view,
    "Drawing": drawing_view,
    "All layers": stack_view,
    "Counts": counts_view,
}
VIEW = Option("view", list(VIEWS), page="layers")

with page("Layers", "What did flipping do to each layer?"):
    chosen = sidebar()
    await_go_ahead(chosen.size, chosen)
    view = choose_view(VIEW)
    VIEWS[view](chosen)
    if not chosen.has_original and view != "Counts":
        warn_if_no_structure(results.detected(chosen, "likelihood"))
    if chosen.merge_at_least:
        st.caption(
            "The layers are merged before flipping: two people are linked if they were in at least "
            f"{chosen.merge_at_least} of the {chosen.apart().size[1]}."
        )
