"""The names of Streamlit, beyond its public interface, that the pages' Python uses.

Each use fails softly: if a version of Streamlit lacks a name, the dashboard still works, and the
comment here says what is lost. A test keeps such names out of every other file.
The scripts and styles in shell/web/ also find parts of the page by Streamlit's classes. Without
those, a slider is followed only once it is let go, and a click can be lost to the next request.
"""

import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as Container
else:
    Container = Any  # This is what st.container returns.

# These are parts of the page, for styles and scripts. Without one, a page is less tidy.
MAIN_BLOCK = '[data-testid="stMainBlockContainer"]'
SIDEBAR_HEADER = '[data-testid="stSidebarHeader"]'
SIDEBAR_OPENER = '[data-testid="stExpandSidebarButton"]'
CAPTION = '[data-testid="stCaptionContainer"]'
MARKDOWN = '[data-testid="stMarkdown"]'
PRIMARY_BUTTON = 'button[kind="primary"]'
# Without this, a tab that reconnects hears only at its next click what the server has lost.
CONNECTION_ATTRIBUTE = "data-test-connection-state"


def _run_context() -> Any:
    with suppress(ImportError, AttributeError):
        return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()


def may_be_back_or_forward() -> bool:
    """False only when this run surely does not come from the browser's Back or Forward.

    Without the flag, a request that crosses the answer to the one before can undo that choice.
    """
    return bool(getattr(_run_context(), "is_history_navigation", True))


def session_purger() -> Callable[[], None]:
    """A function by which any thread can drop Streamlit's own copies of this session's files.

    Streamlit keeps every upload, and what each past widget showed, for as long as the session.
    """
    context = _run_context()

    def purge() -> None:
        try:
            context.uploaded_file_mgr.remove_session_files(context.session_id)
            context.fragment_storage.clear()
            (state := context.session_state._state).clear()
            state._new_widget_state.widget_metadata.clear()
        except (AttributeError, TypeError):
            warnings.warn(
                "This version of Streamlit keeps its copy of a forgotten file in memory until the "
                "tab is closed.",
                stacklevel=1,
            )

    return purge
