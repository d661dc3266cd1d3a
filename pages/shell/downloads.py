"""The only way for a file to leave the server. web/download.js is the other half of this file."""

import io
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any
from urllib.parse import quote

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from pages.shell.text import markdown_text
from pages.state.offers import Offers
from pages.state.remedies import for_page
from pages.state.workspace import workspace
from privnet_core import Network
from privnet_core.support import PrivNetError
from privnet_tools.formats import export_notes, node_table_csv, write_stream


@dataclass(frozen=True)
class _File:
    name: str
    content: str | Callable[[], str | bytes]


def download(
    label: str,
    content: str | Callable[[], str | bytes],
    file_name: str,
    key: str = "",
    **appearance: Any,
) -> None:
    """A function is called only on a click, and the click does not rerun the page."""
    token = workspace().offers.put(f"download {key or file_name}", _File(file_name, content))
    # Until our script has loaded, Streamlit serves a click from a store of all visitors, under a
    # hash that only samples the content. The random type keeps two visitors' files apart there.
    mime = f"application/octet-stream; id={secrets.token_hex(16)}"
    st.download_button(
        label,
        partial(_written, token),
        file_name,
        mime,
        key=f"download-{token}",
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


def _offered(token: str) -> _File:
    if not isinstance(file := Offers.find(token), _File):
        raise PrivNetError("The server no longer has this file. Reload the page.")
    return file


def _written(token: str) -> str | bytes:
    content = _offered(token).content
    written = content() if callable(content) else content
    _offered(token)  # The visitor may have chosen Forget meanwhile.
    return written


async def _send(request: Request) -> Response:
    token = request.headers.get("token", "")
    try:
        # Most files are zipped already, and compressing a large one would hold up every visitor.
        headers = {"File-Name": quote(_offered(token).name), "Content-Encoding": "identity"}
        return Response(await run_in_threadpool(_written, token), headers=headers)
    except PrivNetError as error:
        return PlainTextResponse(for_page(error), 404)


ROUTE = Route("/download", _send, methods=["POST"])
