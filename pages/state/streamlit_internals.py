"""All that the pages use of Streamlit beyond its public interface, which has no way to do these.

tests/pages/state/test_streamlit_internals.py keeps such names out of every other file, and the
browser tests show whether a new version of Streamlit still has them. The live screens' hooks in
the browser are in shell/web/dashboard.js and dashboard.css.
"""

import sys
from contextlib import suppress
from typing import Any

from streamlit import runtime
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.caching import clear_session_resource_cache
from streamlit.runtime.scriptrunner import get_script_run_ctx

Container = DeltaGenerator  # what st.container returns, which has no public name

# Parts of the page, for styles and scripts. Without one, a page is less tidy but still works.
MAIN_BLOCK = '[data-testid="stMainBlockContainer"]'
SIDEBAR_HEADER = '[data-testid="stSidebarHeader"]'
SIDEBAR_OPENER = '[data-testid="stExpandSidebarButton"]'
CAPTION = '[data-testid="stCaptionContainer"]'
MARKDOWN = '[data-testid="stMarkdown"]'
PRIMARY_BUTTON = 'button[kind="primary"]'
CONNECTION_ATTRIBUTE = "data-test-connection-state"


if sys.platform != "win32":
    import resource

    # Each of up to 128 absent sessions keeps three descriptors open, and macOS starts at 256.
    _soft, _hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 < _soft < 4096:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (4096, _hard))


def may_be_back_or_forward() -> bool:
    """False only when this run surely does not come from the browser's Back or Forward."""
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", True))


class SessionStores:
    """All that Streamlit holds for the running session. Any thread may use it."""

    def __init__(self) -> None:
        context: Any = get_script_run_ctx()
        self.session_id: str = context.session_id
        self.state = context.session_state._state
        self._uploads, self._fragments = context.uploaded_file_mgr, context.fragment_storage
        self._runtime: Any = runtime.get_instance()
        self._media = self._runtime.media_file_mgr

    @property
    def is_connected(self) -> bool:
        return bool(self._runtime.is_active_session(self.session_id))

    def values(self) -> dict[str, Any]:
        """The session state, without the widgets that a page change would reset too."""
        return {
            key: value
            for key, value in self.state.filtered_state.items()
            if (widget := self.state.get_widget_id_from_key(key)) is None
            or self.state._persist_tracker.scope_of(widget) == "session"
        }

    def uploaded_bytes(self) -> list[bytes]:
        """Every file ever given. Streamlit keeps them even after their box is gone."""
        return [file.data for file in self._uploads.file_storage.get(self.session_id, {}).values()]

    def empty(self) -> None:
        """Drop the state, the uploads, the downloads and every function that could hold them."""
        self.state.clear()
        self.state._new_widget_state.widget_metadata.clear()  # the callbacks of past widgets
        self._fragments.clear()
        self._uploads.remove_session_files(self.session_id)
        self._media.clear_session_refs(self.session_id)
        with self._media._lock:
            self._media._remove_orphaned_deferred_callables()
        self._runtime.dataframe_source_mgr.clear_all_for_session(self.session_id)
        clear_session_resource_cache(self.session_id)  # which stops its studies
