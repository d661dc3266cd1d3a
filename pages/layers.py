import streamlit as st

from pages.parts import results
from pages.parts.choice import Received
from pages.parts.frame import await_go_ahead, choose_view, page
from pages.parts.layers.counts import counts_view
from pages.parts.layers.views import drawing_view, matrix_view, stack_view
from pages.parts.notices import warn_if_no_structure
from pages.parts.sidebar import sidebar

VIEWS = {
    "Matrices": matrix_view,
    "Drawing": drawing_view,
    "All layers": stack_view,
    "Counts": counts_view,
}

with page("Layers", "What did flipping do to each layer?"):
    chosen = sidebar()
    await_go_ahead(chosen.size, chosen)
    view = choose_view(VIEWS, key="view")
    if isinstance(chosen, Received) and view != "Counts":
        st.caption(
            "This is a release. The original, the difference and the added and removed edges need "
            "the original network, which it does not hold. Communities here are detected ones."
        )
        warn_if_no_structure(results.detected(chosen, "likelihood"))
    VIEWS[view](chosen)
