"""What is chosen on the Overview's screen: the picked person and the pinned scenario."""

from typing import Any

import streamlit as st

from pages.state import address, pins
from pages.state.choices import Control, Name, refuse
from privnet_tools import Scenario
from privnet_tools.figures import shortened
from privnet_tools.screens import NAME_LENGTH
from privnet_tools.support import is_live

PERSON = Name("person", page="overview")
# The screen can only set controls, so its pin buttons leave their wish here.
_PIN_ACTION: Control[str | None] = Control("pin_action", None, page="overview")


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
    }


def picked_person(scenario: Scenario) -> str | None:
    """Returns the name of the person who is picked, if there is one."""
    if PERSON.value is None:
        return None
    for name in scenario.network.nodes if scenario.network else map(str, range(scenario.n_nodes)):
        if PERSON.value in (name, shortened(name, NAME_LENGTH)):  # The screen shortens names.
            return name
    refuse(f"Nobody in this network is named “{str(PERSON.value)[:40]}”, so nobody is picked.")
    PERSON.set(None)
    address.write()
    st.rerun()
