"""A dashboard on loopback and a Chromium to drive it, for benchmarks and browser tests."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from privnet_tools.support.locations import DASHBOARD

# The headless shell comes first: it loads a page with a fifth less work.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
CHROMIUM = next(filter(None, map(shutil.which, _PROGRAMS)), None)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@dataclass(frozen=True)
class Server:
    url: str
    pid: int

    @property
    def processor_seconds(self) -> float:
        """What the server has used so far. Unlike a wait, this hardly depends on other programs."""
        return sum(psutil.Process(self.pid).cpu_times()[:2])


def streamlit_command(script: Path = DASHBOARD / "app.py") -> list[str]:
    options = ["--browser.gatherUsageStats", "false", "--server.headless", "true"]
    options += ["--server.address", "127.0.0.1", "--server.port"]
    return [sys.executable, "-m", "streamlit", "run", str(script), *options]


@contextmanager
def serving(command: Sequence[str] = (), folder: Path = DASHBOARD) -> Iterator[Server]:
    """Run a server on a free port, which is appended to `command`. By default, the dashboard."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    arguments = [*(command or streamlit_command()), str(port)]
    process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 90
        while not _is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{arguments} did not start listening")
            time.sleep(0.1)
        yield Server(f"http://127.0.0.1:{port}", process.pid)
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        # Without a graphics card, emulating one costs more than drawing directly.
        # Hinted fonts are spaced unevenly in the headless shell, unlike in a desktop browser.
        flags = [*_QUIET, "--disable-gpu", "--font-render-hinting=none"]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


def settle(page: Page) -> None:
    """Wait until the page has had nothing left to run or draw for half a second."""
    page.evaluate("window.busyAt = performance.now()")
    set_hidden(page, True)  # or a live screen would go on asking for frames ahead
    page.wait_for_function(
        """() => {
            const app = document.querySelector('[data-testid="stApp"]');
            const busy = app?.dataset.testScriptState !== 'notRunning'
                || !app.querySelector('h1, [data-testid="stMetric"]')
                || app.querySelector('[data-testid="stSkeleton"]');
            if (busy || !window.busyAt) window.busyAt = performance.now();
            return performance.now() - window.busyAt > 500;
        }""",
        polling=50,
        timeout=120_000,
    )
    set_hidden(page, False)


def set_hidden(page: Page, is_hidden: bool) -> None:
    """Tell the page's scripts that its tab is hidden or shown, as a headless browser never does."""
    page.evaluate(
        """(value) => {
            Object.defineProperty(document, "hidden", {value, configurable: true});
            if (document.querySelector(".pn-screen"))
                document.dispatchEvent(new Event("visibilitychange"));
        }""",
        is_hidden,
    )


def metric(page: Page, label: str) -> Locator:
    """The value of the metric with exactly this label."""
    named = page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
    return page.get_by_test_id("stMetric").filter(has=named).get_by_test_id("stMetricValue")


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
