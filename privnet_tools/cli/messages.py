"""What a command says on standard error. Standard output is kept for its result."""

import sys

from privnet_tools.support.remedies import for_shell


def tell(message: str) -> None:
    print(for_shell(message), file=sys.stderr)


def warn(message: object) -> None:
    """Print a warning directly, since the filters of `warnings` could hide it."""
    tell(f"privnet: warning: {message}")
