"""`privnet`: serve the dashboard."""

import argparse
import os
import subprocess
import sys

from privnet_core.support.checks import whole_number
from privnet_tools.support.locations import DASHBOARD


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host", default="127.0.0.1", help="address to listen on (default: this computer only)"
    )
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--uploads",
        action=argparse.BooleanOptionalAction,
        help="take files from every visitor, or from none (default: only from this computer)",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    # The theme and the other settings come from the .streamlit folder beside app.py.
    command = [sys.executable, "-m", "streamlit", "run", str(DASHBOARD / "app.py")]
    command += ["--server.address", arguments.host]
    # A named browser address stops Streamlit from looking up this computer's public one.
    everywhere = arguments.host in ("0.0.0.0", "::")
    command += ["--browser.serverAddress", "localhost" if everywhere else arguments.host]
    if arguments.port is not None:
        command += ["--server.port", str(whole_number("--port", arguments.port, 1, 65535))]
    if arguments.no_browser:
        command += ["--server.headless", "true"]
    if arguments.uploads is not None:
        os.environ["PRIVNET_UPLOADS"] = "on" if arguments.uploads else "off"
    if os.name == "nt":  # There, exec would return to the prompt with the server still running.
        raise SystemExit(subprocess.call(command))
    os.execv(sys.executable, command)
