"""Ready scenarios, offered by the sidebar and at the end of the lesson."""

from dataclasses import dataclass
from typing import Any

from pages.state.controls import TYPICAL


@dataclass(frozen=True)
class Preset:
    label: str
    about: str
    values: dict[str, Any]  # controls that differ from their defaults
    pinned: dict[str, Any] | None = None  # a second scenario, to pin beside it


PRESETS = (
    Preset("Start again", "The paper's generator, with preferences spread evenly.", TYPICAL),
    Preset(
        "A private minority",
        "One in five hides almost everything. They are hard to place; the rest are not.",
        {"distribution": "polarised"},
    ),
    Preset(
        "Strong privacy for all",
        "A budget of 0.4 a link, 3.2 a pair. The likelihood method copes far better.",
        {"distribution": "epsilon", "epsilon": 0.4},
    ),
    Preset(
        "Many layers to the rescue",
        "The same 0.4 a link in four times the layers: fewer errors, but 12.8 a pair.",
        {"distribution": "epsilon", "epsilon": 0.4, "n_layers": 32},
    ),
    Preset(
        "Shy hubs",
        "The best-connected people are the most private, and most errors fall on them.",
        {"distribution": "hubs", "high": 1.0},
    ),
    Preset(
        "Too sparse to survive",
        "Few links: enough without privacy, but lost among the flips.",
        {"sparsity": 0.15, "high": 0.6},
    ),
    Preset(
        "A real department (AUCS)",
        "61 colleagues, five kinds of link. A network this small bears only light flipping.",
        {"source": "aucs", "low": 0.85, "high": 1.0},
    ),
)

# Each label ends a question that starts with "What if".
WHAT_IFS = {
    "own": Preset(
        "I go private?",
        "Person 250 alone goes to 0. They cannot be placed; the rest hardly notice.",
        {**TYPICAL, "own_levels": (("250", 0.0),), "person": "250"},
    ),
    "community": Preset(
        "one group hides?",
        "At 0.2, with the others at 0.8, group 1 is still found. Flipping hides links, not groups.",
        {**TYPICAL, "distribution": "group"},
    ),
    "compare": Preset(
        "two camps form?",
        "One in five hides almost everything. The even spread is pinned, to compare.",
        {**TYPICAL, "distribution": "polarised"},
        pinned=TYPICAL,
    ),
    "survey": Preset(
        "a survey decides?",
        "This survey is made up. In the sidebar, drag its bars or paste yours under What if.",
        {**TYPICAL, "distribution": "histogram", "histogram": (14, 20, 11, 6, 5, 8, 15, 24, 19, 9)},
    ),
    "noise": Preset(
        "layers are noise?",
        "Eight more layers are pure noise. Detection sees through them, but they cost budget.",
        {**TYPICAL, "noise_layers": 8},
    ),
    "hidden": Preset(
        "preferences are secret?",
        "The recipient knows only the mean preference, and misplaces far more people.",
        {**TYPICAL, "analyst_knows": "mean"},
    ),
}
