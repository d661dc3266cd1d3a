"""Ready scenarios, offered by the sidebar and at the end of the lesson."""

from dataclasses import dataclass, field
from typing import Any

from pages.state.controls import TYPICAL


@dataclass(frozen=True)
class Preset:
    label: str
    about: str
    values: dict[str, Any]  # controls that differ from their defaults
    pinned: dict[str, Any] | None = None  # a second scenario, to pin beside it
    page: str = ""  # the page that shows it best, and that page's own link parameters
    page_link: dict[str, str] = field(default_factory=dict)


PRESETS = (
    Preset("Start again", "The paper's generator, with preferences spread evenly.", TYPICAL),
    Preset(
        "A private minority",
        "One in five hides almost everything. They are hard to place; the rest are not.",
        {"distribution": "polarised"},
    ),
    Preset(
        "Strong privacy for all",
        "A budget of 0.4 an edge, 3.2 a pair. The likelihood method copes far better.",
        {"distribution": "epsilon", "epsilon": 0.4},
    ),
    Preset(
        "Many layers to the rescue",
        "The same 0.4 an edge in four times the layers: fewer errors, but 12.8 a pair.",
        {"distribution": "epsilon", "epsilon": 0.4, "n_layers": 32},
    ),
    Preset(
        "Shy hubs",
        "The best-connected people are the most private, and most errors fall on them.",
        {"distribution": "hubs", "high": 1.0},
    ),
    Preset(
        "Too sparse to survive",
        "Few edges: enough without privacy, but lost among the flips.",
        {"sparsity": 0.15, "high": 0.6},
    ),
    Preset(
        "A real department (AUCS)",
        "61 colleagues, five kinds of edge. A network this small bears only light flipping.",
        {"source": "aucs", "low": 0.85, "high": 1.0},
    ),
)

_MOSTLY_OPEN = {**TYPICAL, "low": 0.3, "high": 0.7}

# One for each question in the sidebar's "What if" fold.
WHAT_IFS = {
    "survey": Preset(
        "It follows my survey",
        "A made-up one, with a cautious camp and a larger open one. Drag its bars, or paste yours.",
        {**TYPICAL, "distribution": "histogram", "histogram": (14, 20, 11, 6, 5, 8, 15, 24, 19, 9)},
    ),
    "own": Preset(
        "Only I go private",
        "Person 17 alone goes to 0. They cannot be placed; the rest hardly notice.",
        {**_MOSTLY_OPEN, "own_levels": (("17", 0.0),)},
        page="overview",
        page_link={"person": "17"},
    ),
    "noise": Preset(
        "Some layers are noise",
        "Three layers know the communities and nine do not. Detection sees through them.",
        {**TYPICAL, "n_layers": 3, "noise_layers": 9, "low": 0.3},
    ),
    "hidden": Preset(
        "Preferences are hidden",
        "The analyst knows only their mean, and errs far more. An estimate wins most of it back.",
        {**TYPICAL, "analyst_knows": "mean"},
    ),
    "community": Preset(
        "One community hides",
        "The first community's preference is swept from 0 to 1, with the others at 0.8.",
        {**TYPICAL, "distribution": "group", "n_nodes": 200},
        page="tradeoffs",
        page_link={
            "tradeoffs_view": "Sweep",
            "tradeoffs_vary_group": "group_0",
            "tradeoffs_and_group": "Nothing else",
            "tradeoffs_sweep_draws": "6",
        },
    ),
    "compare": Preset(
        "A is compared with B",
        "Evenly spread preferences are pinned, beside two camps on the same people.",
        {**TYPICAL, "distribution": "polarised"},
        pinned=TYPICAL,
        page="overview",
    ),
    "map": Preset(
        "Map where it works",
        "A map of the error over a shared preference and the number of layers.",
        {**TYPICAL, "distribution": "alike", "n_nodes": 150},
        page="tradeoffs",
        page_link={
            "tradeoffs_view": "Sweep",
            "tradeoffs_vary_alike": "level",
            "tradeoffs_and_alike": "n_layers",
            "tradeoffs_simulated_level": "0.25,0.75",
            "tradeoffs_simulated_n_layers": "1,11",
            "tradeoffs_points_2": "6",
            "tradeoffs_sweep_draws": "3",
            "tradeoffs_whose": "error",
        },
    ),
}
