"""Where the dashboard's files are: inside the package in a wheel, beside it in a clone."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_BUNDLED = _PACKAGE / "dashboard"

DASHBOARD = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
ASSETS = DASHBOARD / "assets"
