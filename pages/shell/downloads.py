"""The only way for a file to leave the server. Pictures travel inside the page, as charts.

Streamlit keeps files in one store for all visitors, under a hash that samples the content: a
visitor could get another's file, or confirm a guess at one.
"""

import io
import mimetypes
import secrets
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.shell.text import markdown_text
from pages.state import visits
from privnet_core import Network
from privnet_tools.formats import export_notes, node_table_csv, write_stream


def download(
    label: str,
    content: str | Callable[[], str | bytes],
    file_name: str,
    key: str = "",
    **appearance: Any,
) -> None:
    """A function is called only on a click, and the click does not rerun the page."""
    visit = visits.current()
    # The type goes into the hash, so a random parameter makes the address random.
    kind = mimetypes.guess_type(file_name)[0] or "application/octet-stream"
    mime = f"{kind}; id={secrets.token_hex(16)}"

    def on_click() -> str | bytes:
        made = content() if callable(content) else content
        if visit.is_ended:
            raise RuntimeError("The files were forgotten while this download was being written.")
        visit.stores.hold_download(
            made.encode() if isinstance(made, str) else made, mime, file_name
        )
        return made

    st.download_button(
        label,
        on_click,
        file_name,
        mime,
        key=key or f"download {file_name}",
        on_click="ignore",
        icon=":material/download:",
        **appearance,
    )


def download_network(
    label: str, network: Network, file_name: str, *, node_table: bool = True, **appearance: Any
) -> None:
    """In the format that the file's name ends with, saying what that format changes.

    A CSV holds edges only, so a node table stands beside it, unless the caller lists the people.
    """
    stem, _, format = file_name.rpartition(".")

    def written() -> bytes:
        write_stream(network, stream := io.BytesIO(), format, edges_only=True)
        return stream.getvalue()

    download(label, written, file_name, **appearance)
    if node_table and format == "csv":
        download("Its node table", partial(node_table_csv, network), f"{stem}.nodes.csv")
    if notes := export_notes(network, format, edges_only=True):
        st.caption(markdown_text(" ".join(notes)), width="content")
