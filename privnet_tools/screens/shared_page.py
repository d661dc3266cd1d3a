"""The Overview as one HTML file that needs no server: its scripts, and all its frames."""

import json
import math
import shlex
import zlib
from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from itertools import product
from string import Template
from typing import Any, cast

from privnet_core import __version__
from privnet_core.support.errors import LimitError, SettingError
from privnet_core.support.progress import Progress, silent
from privnet_tools.figures import palette
from privnet_tools.figures.words import counted, what_if_words
from privnet_tools.formats import SAMPLES
from privnet_tools.scenarios.numbers import number_of, setting_of, with_numbers
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import DISTRIBUTIONS
from privnet_tools.scenarios.steps import Steps, recent_steps
from privnet_tools.screens.bundling import WEB
from privnet_tools.screens.overview.frame import OVERVIEW
from privnet_tools.screens.screen import as_json
from privnet_tools.screens.sliders import listed_slider
from privnet_tools.studies.script import sample_name, scenario_flags
from privnet_tools.studies.sweeps import grid
from privnet_tools.support.limits import SHARED_ENTRIES, SHARED_FRAMES

Vary = Mapping[str, Sequence[float]]

DEFAULT_TITLE = "What does privacy cost in finding communities?"
WHY_PUBLIC = (
    "A shared page holds true links, the names of the layers and files, and each person's name, "
    "known group, real preference and community. Its seed undoes the flips."
)
_NO_RELEASE = f"This is no private release. {WHY_PUBLIC} Its author confirmed that all is public."
_MOST_LAYER_PICTURES = 420  # about 1.2 MB of them. Past it, a page shows one layer.


def shared_html(
    scenario: Scenario,
    vary: Vary,
    *,
    title: str = "",
    note: str = "",
    is_public: bool = False,
    layer: int | None = None,
    source: Sequence[str] = ("YOUR_FILE",),
    steps: Steps | None = None,
    progress: Progress = silent,
) -> str:
    """The page's HTML, with a slider for each of the one or two numbers in `vary`.

    Args:
        is_public: the author's word that their own network may be seen by anyone.
        layer: the one to open on, counted from 1.
        source: the words of a command that read their own network, for the page's recipe.
    """
    if is_own_network(scenario) and not is_public:
        raise SettingError(f"{WHY_PUBLIC} Share your own network only if all that is public.")
    check_grid(scenario, vary)
    cells = grid(scenario, vary)
    for cell in cells:  # A value out of range is refused before any work.
        cell.scenario.build_preferences(cell.scenario.without_edges())
    vary = {name: sorted({cast(float, cell.settings[name]) for cell in cells}) for name in vary}
    n_layers = max(cell.scenario.size[1] for cell in cells)
    has_layers = 1 < n_layers <= _MOST_LAYER_PICTURES / len(cells)
    layers = list(dict.fromkeys([layer, *range(1, n_layers + 1)] if has_layers else [layer]))

    steps, pieces, entries = steps or recent_steps(), _Pieces(), []
    for done, cell in enumerate(cells):
        progress(done / len(cells), f"Frame {done + 1:,} of {len(cells):,}")
        for part, shown in [("late", None), ("predicted", None), *product(["frame"], layers)]:
            text = OVERVIEW.text(part, steps, cell.scenario, {"layer": shown})
            entries.append((part, cell.settings, shown, pieces.add(json.loads(text))))
    data = {
        "sliders": {name: listed_slider(setting_of(name), vary[name]) for name in vary},
        "values": {name: _opening_value(scenario, name, values) for name, values in vary.items()},
        "layers": layers,
        "entries": entries,
        "pieces": pieces.by_kind(),
    }
    words = {
        "title": title.strip() or DEFAULT_TITLE,
        "note": note.strip(),
        "about": _about(scenario, vary),
        "warning": _NO_RELEASE if is_own_network(scenario) else "",
        "command": _command(scenario, vary, title, note, source),
        "version": __version__,
    }
    progress(1, "Writing the page")
    return Template((WEB / "shared_page.html").read_text(encoding="utf-8")).substitute(
        {name: escape(text) for name, text in words.items()},
        style=_theme_css() + OVERVIEW.css(WEB / "shared_page.css"),
        screen=OVERVIEW.html(),
        frames=b64encode(zlib.compress(as_json(data).encode(), 9)).decode(),
        script=OVERVIEW.script(WEB / "shared_page.js").replace("</", "<\\/"),
    )


def is_own_network(scenario: Scenario) -> bool:
    """Whether the network is neither simulated nor one of the bundled ones."""
    return scenario.network is not None and not sample_name(scenario.network)


def most_frames(scenario: Scenario, vary: Vary) -> int:
    """How many frames a page can hold, if all are of the largest network that `vary` reaches."""
    ends = product(*([(name, min(vary[name])), (name, max(vary[name]))] for name in vary))
    sizes = [with_numbers(scenario, dict(corner)).apart().size for corner in ends]
    entries = max(n_nodes * n_nodes * n_layers for n_nodes, n_layers in sizes)
    return min(SHARED_FRAMES, int(SHARED_ENTRIES // max(entries, 1)))


def check_grid(scenario: Scenario, vary: Vary) -> None:
    """Refuse sliders that cannot move, or have too many positions. It computes nothing."""
    counts = [len({f"{value:.12g}" for value in values}) for values in vary.values()]
    for name, count in zip(vary, counts, strict=True):
        if not all(map(math.isfinite, vary[name])):
            raise SettingError(f"A slider stops only at finite numbers. Check those of {name}.")
        if count < 2:
            raise SettingError(f"A slider needs two or more values, and {name} has {count}.")
    if (asked := math.prod(counts)) <= (most := most_frames(scenario, vary)):
        return
    if most < 2 ** len(counts):
        raise LimitError(
            f"This network is too large to share: a page could hold {counted(most, 'frame')} of "
            f"it. People × people × layers may be at most {SHARED_ENTRIES // 2 ** len(counts):,}."
        )
    each = f"{int(most ** (1 / len(counts)) + 1e-9):,} values of {' and of '.join(vary)}"
    raise LimitError(
        f"That is {asked:,} frames, and a page of this network holds at most {most:,}. Take wider "
        f"steps or a narrower range: {each} would do."
    )


class _Pieces:
    """Frames cut into pieces, of which each is stored once. A dict becomes its values' numbers."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._kinds: dict[str, dict[int, Any]] = {}

    def add(self, value: Any, kind: str = "") -> int:
        if isinstance(value, dict):
            value = {name: self.add(part, f"{kind}.{name}") for name, part in value.items()}
        if (text := as_json(value)) not in self._numbers:
            self._numbers[text] = len(self._numbers)
            self._kinds.setdefault(kind, {})[self._numbers[text]] = value
        return self._numbers[text]

    def by_kind(self) -> dict[int, Any]:
        """Each piece under its number. Like stands beside like, which compresses better."""
        return {number: piece for kind in self._kinds.values() for number, piece in kind.items()}


def _opening_value(scenario: Scenario, name: str, values: Sequence[float]) -> float:
    own = number_of(scenario, name)
    wanted = values[len(values) // 2] if own is None else own
    return min(values, key=lambda value: abs(value - wanted))


def _about(scenario: Scenario, vary: Vary) -> str:
    network = scenario.network
    if network is None:
        source = "The network is simulated."
    else:
        people = counted(network.n_nodes, "person", "people")
        size = f"{people}, {counted(network.n_layers, 'layer')}."
        source = f"The network: {SAMPLES.get(sample_name(network) or '', size)}"
    truth = "the known groups"
    if network is not None and network.groups is None:
        truth = "the communities found without flipping, which may themselves be wrong"
    sentences = [source, f"How people choose: {DISTRIBUTIONS[scenario.distribution].label}."]
    if what_ifs := what_if_words(scenario, without=list(vary)):
        sentences.append(f"What if: {'; '.join(what_ifs)}.")
    sentences.append(f"Errors are scored against {truth}. Each position is one computed draw.")
    return " ".join(sentences)


def _command(scenario: Scenario, vary: Vary, title: str, note: str, source: Sequence[str]) -> str:
    words = ["privnet", "share"]
    if is_own_network(scenario):
        words += [*source, "--this-network-is-public"]
    elif scenario.network is not None:
        words.append(f"--sample={sample_name(scenario.network)}")
    words += scenario_flags(scenario, vary)
    if "seed" not in vary:
        words.append(f"--seed={scenario.seed}")
    words += [f"--{flag}={text}" for flag, text in (("title", title), ("note", note)) if text]
    return shlex.join([*words, "-o", "demo.html"])


def _theme_css() -> str:
    light, dark = (
        ":root{" + "".join(f"--{name}:{colour};" for name, colour in theme.items()) + "}"
        for theme in (palette.THEMES["light"], palette.THEMES["dark"])
    )
    return f"{light}@media (prefers-color-scheme: dark){{{dark}}}\n"
