"""The one palette, for Plotly's charts and the live screen alike.

Nothing is told by colour alone: a group also has a shape, and a curve a dash and a marker. The
colours read on light and dark backgrounds. Shapes and dashes go by Plotly's names.
"""

import math
from dataclasses import asdict, dataclass
from typing import Any

BLUE, ORANGE, GREEN, PURPLE, GREY = "#2F8FCC", "#E0701A", "#009E73", "#CC79A7", "#8A8F98"
INK = "#5B7DA8"

# For a page that stands alone. In the dashboard these come from Streamlit's theme.
THEMES = {
    "light": {"background": "#FFFFFF", "text": "#31333F", "primary": "#0072B2"},
    "dark": {"background": "#0E1117", "text": "#FAFAFA", "primary": "#56B4E9"},
}

# Each as an SVG stroke-dasharray, for a line two pixels wide.
DASHES = {
    "solid": "none",
    "dash": "7 4",
    "dot": "2 3",
    "dashdot": "8 3 2 3",
    "longdash": "13 4",
    "longdashdot": "13 3 2 3",
}


@dataclass(frozen=True)
class Look:
    """How one group or curve is drawn."""

    colour: str
    symbol: str = "circle"
    dash: str = "solid"

    @property
    def glyph(self) -> str:
        """The symbol as a character, for a legend in running text."""
        return _SHAPES[self.symbol][0]

    @property
    def line(self) -> dict[str, str]:
        """Plotly's `line`."""
        return {"color": self.colour, "dash": self.dash}

    @property
    def marker(self) -> dict[str, str]:
        """Plotly's `marker`."""
        return {"color": self.colour, "symbol": self.symbol}


CURVES = {
    "likelihood": Look(BLUE, "circle", "solid"),
    "tucker": Look(ORANGE, "diamond", "dash"),
    "genie": Look("#6F7680", "square", "longdashdot"),
    "predicted": Look("#7A5FD0", "x", "dashdot"),
    "original": Look(GREY, "square", "dot"),
    "flipped": Look(GREEN, "circle", "solid"),
    "added": Look(ORANGE, "cross", "solid"),
    "removed": Look(BLUE, "x", "dot"),
}
NO_GROUP = Look(GREY, "square-open")  # no group is ever grey or hollow

# Okabe and Ito's colour-blind-safe set, then some of Paul Tol's.
_GROUP_COLOURS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#C9BC1F"),
    *("#8E6BD9", "#A6761D", "#44AA99"),
)
_OTHER_CURVES = (
    Look("#2E9E4F", "square", "dot"),
    Look("#D6336C", "triangle-up", "dashdot"),
    Look("#8C6D4F", "cross", "longdash"),
    Look("#17A2B8", "triangle-down", "longdashdot"),
    Look("#B04FC4", "star", "solid"),
    Look(INK, "hourglass", "dash"),
)

Outline = list[tuple[float, float]]


def _star(radii: tuple[float, ...], n_corners: int, turn: float = 0) -> Outline:
    """Corners at even angles, clockwise from the top, taking the radii in turn."""
    angles = [math.tau * (corner / n_corners + turn) for corner in range(n_corners)]
    return [
        (radii[i % len(radii)] * math.sin(angle), -radii[i % len(radii)] * math.cos(angle))
        for i, angle in enumerate(angles)
    ]


def _cross(turn: float) -> Outline:
    arm = (-0.42 - 1.2j, 0.42 - 1.2j, 0.42 - 0.42j)
    corners = [point * 1j ** (quarter + 4 * turn) for quarter in range(4) for point in arm]
    return [(corner.real, corner.imag) for corner in corners]


# Each shape's character, and its corners at about the area of the unit circle, with y downward.
# There are eleven for ten colours, so that 110 groups pass before a pair comes round again.
_SHAPES: dict[str, tuple[str, Outline]] = {
    "circle": ("●", _star((1,), 16)),
    "square": ("■", _star((1.25,), 4, 1 / 8)),
    "triangle-up": ("▲", _star((1.45,), 3)),
    "cross": ("✚", _cross(0)),
    "diamond": ("◆", _star((1.3,), 4)),
    "triangle-down": ("▼", _star((1.45,), 3, 1 / 2)),
    "star": ("★", _star((1.55, 0.68), 10)),
    "x": ("✖\ufe0e", _cross(1 / 8)),  # the selector asks for text, where phones show an emoji
    "triangle-left": ("◀\ufe0e", _star((1.45,), 3, 3 / 4)),
    "hourglass": ("⧗", [(-1.1, -1.1), (1.1, -1.1), (-1.1, 1.1), (1.1, 1.1)]),
    "triangle-right": ("▶\ufe0e", _star((1.45,), 3, 1 / 4)),
    "square-open": ("□", _star((1.05,), 4, 1 / 8)),
}
_GROUP_SYMBOLS = tuple(symbol for symbol in _SHAPES if symbol != NO_GROUP.symbol)


def group(position: int) -> Look:
    """The look of the group at this position; `NO_GROUP` for a negative one."""
    if position < 0:
        return NO_GROUP
    colour = _GROUP_COLOURS[position % len(_GROUP_COLOURS)]
    return Look(colour, _GROUP_SYMBOLS[position % len(_GROUP_SYMBOLS)])


def curve(name: str, position: int = 0) -> Look:
    """The look that `CURVES` gives this name or, for any other, that of its position."""
    return CURVES.get(name) or _OTHER_CURVES[position % len(_OTHER_CURVES)]


def faded(colour: str, opacity: float) -> str:
    """A CSS colour that lets the background through."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def for_browser() -> dict[str, Any]:
    """The whole palette as plain data, for scripts."""
    return {
        "curves": {name: asdict(look) for name, look in CURVES.items()},
        "no_group": asdict(NO_GROUP),
        "group_colours": _GROUP_COLOURS,
        "group_symbols": _GROUP_SYMBOLS,
        "outlines": {
            symbol: [(round(x, 2), round(y, 2)) for x, y in outline]
            for symbol, (_, outline) in _SHAPES.items()
        },
        "dashes": DASHES,
        "themes": THEMES,
    }
