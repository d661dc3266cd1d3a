"""What surrounds every page: the title, error messages and a progress bar."""

import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

import streamlit as st
from threadpoolctl import threadpool_limits

from pages.shell import scripts
from pages.shell.buttons import approved
from pages.shell.progress_bar import ProgressBar
from pages.shell.tab_note import loss_notice, read_tab_note, write_tab_note
from pages.shell.text import markdown_text, on_screen
from pages.shell.widgets import take_changes
from pages.state import address, controls, session, visits
from pages.state.choices import own_choices
from pages.state.current_scenario import correct_controls
from pages.state.results import progress_display
from pages.state.scheduler import working
from pages.state.streamlit_internals import (
    CAPTION,
    MAIN_BLOCK,
    PRIMARY_BUTTON,
    SIDEBAR_HEADER,
    SIDEBAR_OPENER,
)
from pages.state.workspace import workspace
from privnet_core.support import PrivNetError
from privnet_tools.figures import counted, palette
from privnet_tools.support import ASSETS, is_live

# Every session has its own thread. BLAS threads on top of those only fight for the cores.
threadpool_limits(1)

_ICON = str(ASSETS / "icon.svg")
# No one blue reads both as text on the dark theme and under a button's white letters.
_BUTTON = palette.THEMES["light"]["primary"]
_STYLE = f"""<style>
{MAIN_BLOCK} {{padding-top: 4rem; padding-bottom: 3rem; max-width: 90rem}}
@media (min-width: 48rem) {{{MAIN_BLOCK} {{padding-inline: 2.5rem}}}}
.st-key-tab_note, :has(> .st-key-page_scripts), .st-key-page_scripts {{display: none}}
{SIDEBAR_HEADER} {{margin-bottom: 0}}
{CAPTION} {{opacity: 0.75}}
{SIDEBAR_OPENER} {{width: auto; white-space: nowrap}}
{SIDEBAR_OPENER}::after {{content: "Settings"; padding-inline: 0.3rem}}
@media (max-width: 48rem) {{{SIDEBAR_OPENER}::after {{content: "Pages and settings"}}}}
{PRIMARY_BUTTON}:enabled:not(:hover, :active) {{background: {_BUTTON}; border-color: {_BUTTON}}}
[class*=st-key-download-][aria-busy] button {{opacity: 0.5; cursor: progress}}
[class*=st-key-download-][data-problem]::after {{content: attr(data-problem); color: #D55E00}}
[class*=st-key-chart-tools-] {{position: relative; top: -1.1rem}}
</style>"""


@contextmanager
def page(title: str, question: str) -> Iterator[None]:
    """Wrap a page's script, whose name is the title's letters. A `PrivNetError` inside is shown."""
    st.set_page_config(page_title=f"{title} · PrivNet", page_icon=_ICON, layout="wide")
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(_STYLE)
    script_box = st.container(key="page_scripts")
    read_tab_note()
    workspace().offers.begin_run()
    take_changes()
    is_opening = not own_choices().page
    address.follow(title.lower().replace("-", ""))
    is_upload_missing = controls.SOURCE.value == "upload" and session.upload() is None
    correct_controls()
    if st.context.url is not None:  # There is no address without a browser, as in tests.
        with script_box:
            # Streamlit's first write would come before this script, and add a history entry.
            first_query = address.hand_over() if is_opening else None
            scripts.page(key="page", data={"first_query": first_query, "run": time.time()})
    address.write(always=not is_opening)
    write_tab_note()
    if is_upload_missing and not visits.current().lost:
        st.toast("Links never carry uploaded files. Showing a simulated network instead.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(title, anchor=False, width="content")
        st.markdown(f":gray[{question}]")
    # The bar's place is always there, so that a bar never shifts and so redraws the charts below.
    slot = st.empty()
    _refusals()
    loss_notice()
    earlier = progress_display.set(ProgressBar(slot).shown)
    try:
        with working(), errors_shown():
            yield
    finally:
        progress_display.reset(earlier)  # A fragment's rerun may follow on this thread.


def _refusals() -> None:
    if refusals := own_choices().refusals:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning("  \n".join(map(markdown_text, refusals[:5])), icon=":material/link_off:")
            st.button("Carry on", on_click=refusals.clear)


def link_to(name: str, label: str, query: address.Query | None = None) -> None:
    """A link to another page. Without its arrow it would pass for plain text."""
    st.page_link(
        f"pages/{name}.py", label=label, icon=":material/arrow_forward:", query_params=query
    )


def communities_link() -> None:
    link_to("communities", "Find the release's communities")


@contextmanager
def errors_shown() -> Iterator[None]:
    """Show a `PrivNetError` in place and carry on after the block."""
    try:
        yield
    except PrivNetError as error:
        st.error(on_screen(error), icon=":material/error:")


def await_go_ahead(size: tuple[int, int], work: Hashable) -> None:
    """Past the live size, end the page at a button until it is pressed for this `work`."""
    if is_live(*size):
        return
    with (box := st.empty()).container():
        st.info(
            f"{size[0]:,} people in {counted(size[1], 'layer')} are too many to follow every "
            "slider move. Choose your settings, then compute."
        )
        if not approved("Compute", work, type="primary"):
            st.stop()
    box.empty()
