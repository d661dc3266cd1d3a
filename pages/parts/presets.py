"""Ready scenarios, offered by the sidebar and at the end of the lesson."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Preset:
    label: str
    about: str
    values: dict[str, Any]  # controls that differ from their defaults


PRESETS = (
    Preset("Start again", "The paper's generator, with preferences spread evenly.", {}),
    Preset(
        "A private minority",
        "One in five hides almost everything; the rest are open.",
        {"distribution": "polarised"},
    ),
    Preset(
        "Strong privacy for all",
        "Every entry gets a budget of 0.3. Compare the two methods.",
        {"distribution": "epsilon", "epsilon": 0.3},
    ),
    Preset(
        "Many layers to the rescue",
        "The same budget for each entry, with four times the layers.",
        {"distribution": "epsilon", "epsilon": 0.3, "n_layers": 32},
    ),
    Preset(
        "Shy hubs",
        "The best-connected people are the most private.",
        {"distribution": "hubs", "high": 1.0},
    ),
    Preset(
        "Too sparse to survive",
        "Few edges under many flips.",
        {"sparsity": 0.03, "high": 0.6},
    ),
    Preset(
        "A real department (AUCS)",
        "61 colleagues, five kinds of tie, fairly open.",
        {"source": "aucs", "low": 0.6, "high": 1.0},
    ),
)
