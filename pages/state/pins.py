"""Scenarios kept from the sidebar. The Overview sets one beside the live one; Trade-offs all."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any
from urllib.parse import parse_qs, urlencode

from pages.state import address, controls, session
from pages.state.choices import Control, Number, refuse
from pages.state.current_scenario import scenario_from
from pages.state.workspace import Upload
from privnet_core.support import SettingError
from privnet_tools import Scenario
from privnet_tools.formats import sample_network

MAX_PINS = 6
# Many servers and mail programs cut an address at about 8,000 characters.
_MAX_LINK_CHARACTERS = 6000
_PAGES = ("overview", "tradeoffs")


@dataclass(frozen=True)
class Pin:
    number: int
    changes: tuple[tuple[str, Any], ...]  # the sidebar's controls that were not at their defaults
    upload: Upload | None = field(default=None, repr=False)

    @classmethod
    def of(cls, number: int, values: Mapping[str, Any]) -> "Pin":
        usual = controls.defaults()
        changes = tuple(sorted(item for item in values.items() if item[1] != usual[item[0]]))
        return cls(number, changes, session.upload() if values.get("source") == "upload" else None)

    @property
    def name(self) -> str:
        return f"Pin {self.number}"

    @property
    def values(self) -> dict[str, Any]:
        return controls.defaults() | dict(self.changes)

    @property
    def scenario(self) -> Scenario:
        source = self.values["source"]
        if self.upload:
            return scenario_from(self.values, self.upload.original)
        return scenario_from(self.values, None if source == "simulated" else sample_network(source))

    @property
    def can_restore(self) -> bool:
        """False once another upload has taken the place of this pin's."""
        loaded = session.upload()
        return self.upload is None or (loaded is not None and loaded.data == self.upload.data)


class _LinkedPins(Control[tuple[Pin, ...]]):
    """In a link, each pin is a parameter that holds its own link's parameters."""

    def to_link(self, value: tuple[Pin, ...]) -> list[str]:
        queries = ({"n": [str(pin.number)], **address.as_query(pin.values)} for pin in value)
        return [urlencode(query, doseq=True, safe=",:") for query in queries]

    def from_link(self, texts: Sequence[str]) -> tuple[Pin, ...]:
        if len(texts) > MAX_PINS or _length(texts) > _MAX_LINK_CHARACTERS:
            raise SettingError(
                f"The link is too long: it may hold {MAX_PINS} pins, in "
                f"{_MAX_LINK_CHARACTERS:,} characters."
            )
        pins: dict[int, Pin] = {}
        for query in map(parse_qs, texts):
            values = address.shared_values(query)
            if values["source"] == "upload":
                raise SettingError("A pin names an uploaded network, which links never carry.")
            asked = query.get("n", [""])[-1]
            free = [number for number in range(1, MAX_PINS + 1) if number not in pins]
            number = next((number for number in free if str(number) == asked), free[0])
            pins[number] = Pin.of(number, values)
        return tuple(pins.values())


_LINKED = _LinkedPins("pin", (), page=_PAGES)
_OF_UPLOADS: Control[tuple[Pin, ...]] = Control("upload_pins", (), page=_PAGES, private=True)
BESIDE: Number[int | None] = Number("beside", None, 1, MAX_PINS, 1, page="overview")


def pins() -> list[Pin]:
    """Every pin, by number."""
    return sorted((*_LINKED.value, *_OF_UPLOADS.value), key=lambda pin: pin.number)


def beside() -> Pin | None:
    """The pin that the Overview shows: the one chosen there, or else the last."""
    kept = pins()
    return next((pin for pin in kept if pin.number == BESIDE.value), kept[-1] if kept else None)


def obstacle(scenario: Scenario) -> str:
    """Why this scenario cannot be pinned; empty if it can."""
    if same := [pin.name for pin in pins() if pin.scenario == scenario]:
        return f"Pinned as {same[0]}"
    return f"{MAX_PINS} pins are the most" if len(pins()) >= MAX_PINS else ""


def add(values: Mapping[str, Any] | None = None) -> None:
    """Pin these values of the sidebar's controls; by default, the present ones."""
    taken = {pin.number for pin in pins()}
    number = next(number for number in count(1) if number not in taken)
    pin = Pin.of(number, controls.values() if values is None else values)
    is_private = pin.upload or pin.values["given"]
    holder = _OF_UPLOADS if is_private else _LINKED
    if same := [kept for kept in pins() if kept.scenario == pin.scenario]:
        BESIDE.set(same[0].number)
    elif number > MAX_PINS:
        refuse(f"There are {MAX_PINS} pins already. Unpin one to make room.")
    elif not is_private and _length(_LINKED.to_link((*_LINKED.value, pin))) > _MAX_LINK_CHARACTERS:
        refuse("One more pin would make the link too long to open. Unpin one to make room.")
    else:
        holder.set((*holder.value, pin))
        BESIDE.set(None if number > max(taken, default=0) else number)


def remove(number: int) -> None:
    for holder in _LINKED, _OF_UPLOADS:
        holder.set(tuple(pin for pin in holder.value if pin.number != number))
    if BESIDE.value == number:
        BESIDE.set(None)


def restore(pin: Pin) -> None:
    """Move the sidebar to this pin."""
    controls.apply_only(pin.values)


def _length(texts: Sequence[str]) -> int:
    return len(urlencode({"pin": texts}, doseq=True))
