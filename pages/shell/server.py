"""What PrivNet adds to Streamlit's server: its own routes, and a guard before every request."""

import ctypes
import gc
import socket
import threading
import time
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from pages.shell import downloads, frame_route
from pages.state import access, visits

ROUTES = [downloads.ROUTE, frame_route.ROUTE]

_FREEING_SECONDS = 10
_LEAST_OPEN_FILES = 4096
_M_ARENA_MAX = -8  # This is its number in malloc.h.
_UNKNOWN_NAME = (
    "PrivNet does not answer to this name. Open it at localhost, or let the host allow the name "
    "with STREAMLIT_SERVER_ALLOWED_HOSTS."
)


def routes() -> list[Route]:
    """`ROUTES`, under the path at which the host serves the dashboard."""
    return [Route(_base_path() + one.path, one.endpoint, methods=one.methods) for one in ROUTES]


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def guarded(app: ASGIApp) -> ASGIApp:
    """The application, less the requests that state/access.py refuses."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        refusal = _refusal(HTTPConnection(scope)) if scope["type"] != "lifespan" else ""
        if not refusal:
            await app(scope, receive, send)
        elif scope["type"] == "websocket":
            await WebSocketClose()(scope, receive, send)
        else:
            await PlainTextResponse(refusal, 403)(scope, receive, send)

    return answer


MIDDLEWARE = [Middleware(guarded)]


def _refusal(request: HTTPConnection) -> str:
    # Where the host has listed the server's names, Streamlit itself checks them.
    is_listed = bool(st.get_option("server.allowedHosts"))
    if not is_listed and access.is_rebound(request.scope["server"][0], request.headers):
        return _UNKNOWN_NAME
    peer = request.client.host if request.client else ""
    if request.scope.get("method") == "PUT" and not access.may_upload(peer, request.headers):
        return "This server takes no files."
    return ""


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    """Start what the server does beside its pages."""
    _allow_more_open_files()
    _send_without_delay()
    _call_glibc("mallopt", _M_ARENA_MAX, 1)  # Otherwise each thread keeps what it has freed.
    threading.Thread(target=_keep_freeing_memory, name="visits", daemon=True).start()
    if not st.get_option("server.headless"):
        # Streamlit opens a browser for a plain script, but not for an application.
        threading.Thread(target=webbrowser.open, args=(_own_url(),), daemon=True).start()
    yield


def _own_url() -> str:
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::", "::1") else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{host}:{st.get_option('server.port')}{_base_path()}/"


def _allow_more_open_files() -> None:
    """Each session keeps three descriptors open, and macOS allows a process only 256 at first."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, _LEAST_OPEN_FILES), hard))


def _send_without_delay() -> None:
    """Otherwise each answer's body waits 40 ms for its head to be acknowledged (Nagle's algorithm).

    Connections inherit the option from the listening socket, which Streamlit does not hand out.
    """
    for candidate in gc.get_objects():
        if type(candidate) is socket.socket:
            with suppress(OSError):  # It may be closed, or not be for TCP.
                candidate.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def _keep_freeing_memory() -> None:
    while True:
        time.sleep(_FREEING_SECONDS)
        visits.drop_absent(time.monotonic())
        _call_glibc("malloc_trim", 0)  # This hands freed memory back to the system.


def _call_glibc(name: str, *arguments: int) -> None:
    with suppress(OSError, AttributeError):  # Other C libraries lack these, and do not need them.
        ctypes.CDLL("libc.so.6")[name](*arguments)
