"""A live screen: the functions that compute what it shows, and the scripts that draw it.

What a screen shows for one scenario comes in parts, each as JSON:

    frame       all that a drag waits for
    late        what is too slow to wait for, such as the elbow
    predicted   the predicted error, if the screen has a curve along the slider

The dashboard and a shared page get their parts and their scripts from the same `Screen`.
"""

import json
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.bundling import WEB, bundle, joined

Options = Mapping[str, Hashable]


@dataclass(frozen=True, eq=False)
class Screen:
    """What a page supplies. web/stage.js says what its panels can ask for.

    Args:
        web: a folder with screen.html, screen.css and panels.js, which exports `PANELS`.
        parts: each is called with the steps and the case, and "frame" also with the options.
    """

    name: str
    web: Path
    parts: Mapping[str, Callable[..., dict[str, Any]]]

    def text(self, part: str, steps: Steps, chosen: Case, options: Options) -> str:
        """One part as JSON. Kept as text, it costs nothing to send again."""
        options = options if part == "frame" else {}
        return steps.keep(
            f"{self.name} {part}",
            (chosen, *chain(*sorted(options.items()))),
            lambda _: as_json(self.parts[part](steps, chosen, **options)),
        )

    def html(self) -> str:
        """The screen's markup, without its scripts."""
        return joined(self.web / "screen.html")

    def css(self, host: Path) -> str:
        """The common style sheets, the screen's own, and then the host's."""
        return joined(WEB / "stage.css", WEB / "histogram.css", self.web / "screen.css", host)

    def script(self, host: Path) -> str:
        """A JavaScript expression for what `start(PANELS)` of the module `host` returns."""
        return f"{bundle(host, self.web / 'panels.js')}.reduce((a, b) => a.start(b.PANELS))"


def as_json(data: object) -> str:
    """Compact JSON. A NaN is an error here, rather than in the browser."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False)
