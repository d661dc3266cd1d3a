"""Where the `privnet` launcher of an earlier install looks for `main`."""

from privnet_core.__main__ import main

__all__ = ["main"]
