import io
from importlib.metadata import version
from types import SimpleNamespace

import pytest

from privnet_tools.cli import main
from privnet_tools.cli.progress_bar import progress_bar


def test_the_version_is_that_of_the_installed_package(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    assert (stop.value.code, capsys.readouterr().out) == (0, f"privnet {version('privnet')}\n")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_a_terminal_gets_a_progress_bar(monkeypatch, is_terminal):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr("sys.stderr", screen)
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr("tqdm.std.time", lambda: clock.now)
    with progress_bar() as progress:
        progress(0.1, "Too soon")
        clock.now += 1.05
        progress(0.5, "Flipping")
    assert ("Flipping" in screen.getvalue()) == is_terminal
    assert "Too soon" not in screen.getvalue()
