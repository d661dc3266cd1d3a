"""What is chosen on the Method page. The screen draws these itself, and the link carries them."""

from dataclasses import asdict
from typing import Any

from pages.state import controls
from pages.state.choices import Number, Option, Switch
from privnet_tools.screens import EXAMPLES

# Each is named as its field of `Switches`.
SWITCHES = (
    Switch("debias", True, page="method"),
    Option("combine", ("tucker", "sum", "one"), page="method"),
    Switch("normalise", True, page="method"),
    Switch("medians", True, page="method"),
)
# A position among the people drawn, which gives no name away.
FOLLOWED: Number[int | None] = Number(
    "followed", None, 0, 10**6, 1, page="method", reset_by=("source",)
)


def options() -> dict[str, Any]:
    """What a frame depends on besides the scenario."""
    return {control.name: control.value for control in (*SWITCHES, controls.LAYER)}


def notes() -> dict[str, Any]:
    """Who is picked, and the controls that each example sets: all but the seed."""
    others = {name: value for name, value in controls.defaults().items() if name != "seed"}
    examples = {
        step: others | example.values | asdict(example.switches)
        for step, example in EXAMPLES.items()
    }
    return {"followed": FOLLOWED.value, "examples": examples}
