"""The `privnet` command. Each subcommand is a module with `add_parser` and `run`."""

import argparse
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from privnet_core import __version__
from privnet_core.support.errors import PrivNetError
from privnet_tools.cli import serve
from privnet_tools.cli.messages import tell, warn
from privnet_tools.cli.standard_output import guarded_stdout
from privnet_tools.support.files import guarding_inputs

_COMMANDS = ("inspect", "brief", "release", "detect", "sweep", "share", "reproduce")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status.

    That is 2 for bad input, 130 after Ctrl-C, and 1 if standard output failed (141 for a pipe).
    """
    # A kill or a hang-up then unwinds as Ctrl-C does, unless it is ignored, as under nohup.
    endings = [one for one in signal.Signals if one.name in ("SIGTERM", "SIGHUP")]
    earlier = {one: signal.getsignal(one) for one in endings}
    for one in endings:
        if earlier[one] != signal.SIG_IGN:
            signal.signal(one, signal.default_int_handler)
    try:
        with warnings.catch_warnings(), guarding_inputs() as saved, guarded_stdout() as failures:
            warnings.showwarning = lambda message, *_, **__: warn(message)
            arguments = _parsed(argv)
            arguments.run(arguments)
    except PrivNetError as error:
        tell(f"privnet: {error}")
        return 2
    except KeyboardInterrupt:
        tell("privnet: interrupted")
        return 130
    except SystemExit:  # argparse ends so after printing the help
        if not failures:
            raise
    finally:
        for one in endings:
            signal.signal(one, earlier[one])
    if not failures:
        return 0
    _report_lost_output(failures[0], saved)
    return 141 if isinstance(failures[0], BrokenPipeError) else 1


def _parsed(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="privnet",
        description="Personalised edge privacy for multi-layer networks. "
        "Without a command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"privnet {__version__}")
    serve.add_arguments(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    argv = sys.argv[1:] if argv is None else argv
    # Only the chosen command is imported, since loading pandas takes longer than many a detection.
    for name in [name for name in _COMMANDS if name in argv[:1]] or _COMMANDS:
        command = import_module(f"{__name__}.{name}")
        command.add_parser(commands).set_defaults(run=command.run)
    return parser.parse_args(argv)


def _report_lost_output(failure: OSError, saved: Sequence[Path]) -> None:
    cause = "it was closed" if isinstance(failure, BrokenPipeError) else failure.strerror
    files = ", ".join(map(str, reversed(saved)))
    were = "was" if len(saved) == 1 else "were"
    outcome = f"{files} {were} already saved, in full." if saved else "Send it somewhere else."
    tell(f"privnet: standard output could not be written: {cause}. {outcome}")
