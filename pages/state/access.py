"""Who may reach the server, and who may give it files.

A true network must not cross a plain connection unasked. So files are taken only from a visitor at
the server's own computer, unless the host has set PRIVNET_UPLOADS to "on" or "off" for everyone.
"""

import os
import socket
from collections.abc import Mapping
from ipaddress import ip_address
from urllib.parse import urlsplit

# A reverse proxy on this computer connects from it too, but usually adds one of these.
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via")


def may_upload(peer: str, headers: Mapping[str, str]) -> bool:
    """Whether to take files over a connection from this IP address, with these headers."""
    if setting := os.environ.get("PRIVNET_UPLOADS"):
        return setting == "on"
    # Behind a proxy that adds no header, the origin still tells what the browser asked for.
    origin = _host_of(headers.get("origin", "//localhost"))
    places = peer, origin, _host_asked_for(headers)
    return all(map(_is_loopback, places)) and not _is_proxied(headers)


def is_rebound(own_address: str, headers: Mapping[str, str]) -> bool:
    """Whether a request reached the loopback address under a stranger's name.

    A website does that to use a server on its visitor's computer, which is DNS rebinding.
    """
    name = _host_asked_for(headers)
    computer = socket.gethostname().lower()
    is_ours = _is_loopback(name) or name in (computer, f"{computer}.local", "0.0.0.0", "::")
    return _is_loopback(own_address) and not is_ours and not _is_proxied(headers)


def _is_proxied(headers: Mapping[str, str]) -> bool:
    return any(name in headers for name in _PROXY_HEADERS)


def _host_asked_for(headers: Mapping[str, str]) -> str:
    return _host_of("//" + headers.get("host", "localhost"))


def _host_of(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return host == "localhost"
