"""The guard before every request, and the way that answers leave. No server is started."""

import asyncio
import gc
import socket
from types import SimpleNamespace

import pytest
from starlette.responses import PlainTextResponse

from pages.shell import downloads, server
from pages.state import offers
from pages.state.session import uploads_allowed
from privnet_tools.cli import main
from tests.helpers.app import held, open_page, run, words

HERE, ELSEWHERE = "127.0.0.1", "192.0.2.7"


@pytest.fixture(autouse=True)
def no_setting(monkeypatch):
    monkeypatch.setenv("PRIVNET_UPLOADS", "")


def ask(app, method="GET", *, path="/", peer=HERE, own=HERE, kind="http", **headers):
    """The messages that an application sends for one request."""
    headers = {"host": "localhost:8501"} | headers
    lines = [(name.replace("_", "-").encode(), text.encode()) for name, text in headers.items()]
    scope = {"type": kind, "path": path, "headers": lines, "client": (peer, 1), "server": (own, 2)}
    sent = []

    async def send(message):
        sent.append(message)

    asyncio.run(app(scope | ({"method": method} if kind == "http" else {}), None, send))
    return sent


def passes(*method, **request):
    return ask(server.guarded(PlainTextResponse("in")), *method, **request)[-1].get("body") == b"in"


VISITORS = {
    "localhost": ({"origin": "http://localhost:8501"}, True),
    "by number": ({"host": "127.0.0.1:8501"}, True),
    "IPv6": ({"peer": "::1", "own": "::1", "host": "[::1]:8501"}, True),
    "IPv4 on a dual socket": ({"peer": "::ffff:127.0.0.1"}, True),
    "another computer": ({"peer": ELSEWHERE, "own": "192.0.2.1", "host": "192.0.2.1"}, False),
    "another computer that claims to be here": ({"peer": ELSEWHERE, "own": "192.0.2.1"}, False),
    "a proxy that says so": ({"x_forwarded_for": ELSEWHERE}, False),
    "a proxy that keeps the name": ({"host": "class.example", "x_real_ip": ELSEWHERE}, False),
    "a silent proxy": ({"host": "127.0.0.1:8501", "origin": "http://class.example"}, False),
}


@pytest.mark.parametrize(("request_", "is_local"), VISITORS.values(), ids=VISITORS)
def test_files_come_only_from_this_computer_unless_the_host_says(request_, is_local, monkeypatch):
    assert passes("GET", **request_)
    for setting, is_taken in ("", is_local), ("on", True), ("off", False):
        monkeypatch.setenv("PRIVNET_UPLOADS", setting)
        assert passes("PUT", **request_) == is_taken


@pytest.mark.parametrize("name", ["other.example", "localhost.other.example:8501", "[", ""])
def test_the_loopback_address_does_not_answer_to_a_strangers_name(name):
    assert not passes(host=name)
    assert ask(server.guarded(None), kind="websocket", host=name)[0]["type"] == "websocket.close"
    assert passes(host=name, peer=ELSEWHERE, own="192.0.2.1")


def test_a_visitor_from_elsewhere_sees_no_box(monkeypatch):
    assert open_page("load").file_uploader
    monkeypatch.setattr(
        "streamlit.context", SimpleNamespace(ip_address=ELSEWHERE, headers={}, url=None)
    )
    app = open_page("load")
    assert not app.file_uploader and "takes no files" in words(app)


@pytest.mark.parametrize(("flag", "is_allowed"), [("--uploads", True), ("--no-uploads", False)])
def test_the_commands_flags_reach_the_pages(flag, is_allowed, monkeypatch):
    monkeypatch.setattr("os.execv", lambda *_: None)
    peer = ELSEWHERE if is_allowed else None
    monkeypatch.setattr("streamlit.context", SimpleNamespace(ip_address=peer, headers={}))
    assert uploads_allowed() != is_allowed
    main([flag])
    assert uploads_allowed() == is_allowed


def fetched(token):
    start, body = ask(downloads.ROUTE.app, "POST", path="/download", token=token)
    return body["body"] if start["status"] == 200 else None


def test_a_download_outlasts_runs_and_ends_with_its_visitor():
    app = open_page("method", n_nodes=40, n_layers=2)
    (button,) = app.get("download_button")
    token = button.key.removeprefix("download-")
    for page in "method", "load", "load":
        run(app.switch_page(f"pages/{page}.py"))
        assert b"nbformat" in fetched(token)
    assert fetched(token[::-1]) is None
    held(app).offers = None
    gc.collect()
    assert fetched(token) is None


def test_an_offer_that_is_no_longer_made_lapses(monkeypatch):
    monkeypatch.setattr(offers, "_STALE_SECONDS", 0)
    own = offers.Offers()
    dropped = own.put("dropped", 1)
    own.begin_run()
    own.begin_run()
    kept = own.put("kept", 2)
    assert (own.find(dropped), own.find(kept)) == (None, 2)


def test_connections_send_an_answers_body_without_waiting():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        server._send_without_delay()
        with socket.create_connection(listening.getsockname()), listening.accept()[0] as accepted:
            assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
