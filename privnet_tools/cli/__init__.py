"""The `privnet` command. Each subcommand is a module with `add_parser` and `run`."""

import argparse
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from privnet_core import __version__
from privnet_core.support.errors import PrivNetError
from privnet_tools.cli import serve
from privnet_tools.support.files import guarding_inputs
from privnet_tools.support.remedies import for_shell

_COMMANDS = ("inspect", "release", "detect", "sweep", "reproduce")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status: 2 for bad input, 130 after Ctrl-C."""
    parser = argparse.ArgumentParser(
        prog="privnet",
        description="Personalised edge privacy for multi-layer networks. "
        "Without a command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"privnet {__version__}")
    serve.add_arguments(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    argv = sys.argv[1:] if argv is None else argv
    # Only the chosen one is loaded: the readers and pandas take longer than many a detection.
    for name in [name for name in _COMMANDS if name in argv[:1]] or _COMMANDS:
        command = import_module(f"{__name__}.{name}")
        command.add_parser(commands).set_defaults(run=command.run)
    arguments = parser.parse_args(argv)
    # A polite kill then unwinds as Ctrl-C does, and leaves no half-written file.
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with warnings.catch_warnings(), guarding_inputs():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            arguments.run(arguments)
    except PrivNetError as error:
        _say(str(error))
        return 2
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        signal.signal(signal.SIGTERM, earlier)
    return 0


def _say(message: str) -> None:
    print(f"privnet: {for_shell(message)}", file=sys.stderr)
