"""A live screen: the function that builds its frames, and the scripts that draw them.

A frame is all that a screen shows for one scenario, as JSON. The dashboard and a shared page get
their frames and their scripts from the same `Screen`.
"""

import json
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from privnet_core.support.progress import Progress
from privnet_tools.figures.words import budget_note
from privnet_tools.scenarios.case import Case
from privnet_tools.scenarios.histograms import preference_counts
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.bundle import WEB, bundle

Options = Mapping[str, Hashable]


@dataclass(frozen=True)
class Screen:
    """What a page supplies. web/stage.js says what its panels can ask for.

    Args:
        web: a folder with screen.html, any style sheets, and panels.js, which exports `PANELS`.
        frame: `frame(steps, chosen, **options)` gives plain data. A drag waits for it.
        late: the same, for what is too slow to wait for. It is computed in the pauses.
        has_curve: a panel draws frames along the slider, so a few are always computed ahead.
    """

    name: str
    web: Path
    frame: Callable[..., dict[str, Any]]
    late: Callable[..., dict[str, Any]] | None = None
    has_curve: bool = False

    def text(self, part: str, steps: Steps, chosen: Case, options: Options) -> str:
        """The "frame" or the "late" part as JSON. Kept as text, it costs nothing to send again."""

        def build(_: Progress) -> str:
            if part == "late":
                return as_json(self.late(steps, chosen, **options) if self.late else {})
            beside_sliders = {
                "preferences": preference_counts(steps.flipped(chosen).preferences),
                "budget_note": budget_note(chosen) if chosen.has_original else "",
            }
            return as_json(beside_sliders | self.frame(steps, chosen, **options))

        return steps.keep(*self.name_of(part, chosen, options), build)

    def name_of(self, part: str, chosen: Case, options: Options) -> tuple[str, Hashable]:
        """The kind and the key under which `text` is kept."""
        return f"{self.name} {part}", (chosen, *chain(*sorted(options.items())))

    def html(self) -> str:
        """The screen's markup, without its scripts."""
        panels = (self.web / "screen.html").read_text(encoding="utf-8")
        return (WEB / "stage.html").read_text(encoding="utf-8").replace("<!-- panels -->", panels)

    def css(self, *more: Path) -> str:
        """The common style sheet, the screen's own, and then `more`."""
        sheets = [WEB / "stage.css", *sorted(self.web.glob("*.css")), *more]
        return "".join(sheet.read_text(encoding="utf-8") for sheet in sheets)

    def script(self, host: Path) -> str:
        """A JavaScript expression for what `start(PANELS)` of the module `host` returns."""
        return f"{bundle([host, self.web / 'panels.js'])}.reduce((a, b) => a.start(b.PANELS))"


def as_json(data: object) -> str:
    """Compact JSON. A NaN is an error here, rather than in the browser."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False)
