"""What the Overview's screen needs for the picked person and the pinned scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from pages.state import address, pins, results
from pages.state.choices import Control, Name, refuse
from pages.state.current_scenario import current_choice
from pages.state.what_ifs import OWN
from privnet_core.support import PrivNetError, is_live
from privnet_tools import SETTINGS, Case, Scenario, Setting
from privnet_tools.figures import shortened

PERSON = Name("person", page="overview")
# The screen can only set controls, so its pin buttons leave their wish here.
_PIN_ACTION: Control[str | None] = Control("pin_action", None, page="overview")
_TOO_LARGE = "This pin is too large to follow here. Compare it on Trade-offs, under Pinned."
_OWN_SETTING = replace(SETTINGS["level"], label="Their own preference")


def take_pin_action() -> None:
    """Do what a pin button asked for. Call it before the scenario is read."""
    action, beside = _PIN_ACTION.value, pins.beside()
    if action is None:
        return
    _PIN_ACTION.set(None)
    if action == "add":
        pins.add()
    elif action == "remove" and beside:
        pins.remove(beside.number)
    elif action == "restore" and beside and beside.can_restore:
        pins.restore(beside)
    address.write()


def pinned_scenario() -> Scenario | None:
    """Returns the scenario to show beside the live one, if there is one and it is small enough."""
    beside = pins.beside()
    return beside.scenario if beside and is_live(*beside.scenario.apart().size) else None


def pin_notes(scenario: Scenario) -> dict[str, Any]:
    """Returns what web/pinned.js needs besides the frame."""
    beside = pins.beside()
    return {
        "obstacle": pins.obstacle(scenario),
        "numbers": [pin.number for pin in pins.pins()],
        "beside": beside and beside.number,
        "can_restore": bool(beside and beside.can_restore),
        "note": _TOO_LARGE,
    }


@dataclass(frozen=True)
class Picked:
    """The picked person, if any, and where their own slider stands."""

    name: str | None = None
    level: float = 0.0
    is_own: bool = False  # False: the level is only what the distribution hands them

    @property
    def slider(self) -> str:
        return f"{OWN}{self.name}"

    @property
    def sliders(self) -> dict[str, tuple[Setting, float]]:
        return {} if self.name is None else {self.slider: (_OWN_SETTING, self.level)}

    def scenario_at(self, moving: Mapping[str, float]) -> Case:
        """Picking changes nothing: until their slider moves, a person follows the others'."""
        if not self.is_own and moving.get(self.slider) == self.level:
            moving = {name: value for name, value in moving.items() if name != self.slider}
        return current_choice(moving)


def picked_person(scenario: Scenario) -> Picked:
    if PERSON.value is None:
        return Picked()
    try:
        network = (
            results.original(scenario)
            if is_live(*scenario.apart().size)
            else scenario.without_edges()
        )
        preferences = scenario.build_preferences(network)
    except PrivNetError:
        return Picked()  # the page reports it
    for position, name in enumerate(network.nodes):
        if shortened(name, 60) == PERSON.value:  # as the screen has it
            is_own, level = name in dict(scenario.own_levels), float(preferences[position])
            return Picked(name, level if is_own else round(level, 2), is_own)
    refuse(f"Nobody in this network is named “{str(PERSON.value)[:40]}”, so nobody is picked.")
    PERSON.set(None)
    address.write()
    st.rerun()
