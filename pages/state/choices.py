"""Everything that a visitor has chosen, and the kinds of control that they choose with.

A control is declared once, at the top of the module that uses it:

    ORDER = Option("order", ("community", "preference"), page="layers")

Its widget (shell/widgets.py), the address (address.py) and a reload (visits.py) follow from that.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

T = TypeVar("T")
KEY = "choices"  # This is its name in Streamlit's session state.
CONTROLS: dict[str, "Control[Any]"] = {}  # This has every control declared so far, by name.


@dataclass
class Drawn:
    """One widget in the browser: its options' labels, the value it shows, and who takes a change.

    `sent` is what Streamlit last reported of it, which a live screen may be ahead of.
    """

    key: str
    labels: list[str]
    value: Any
    sent: Any
    take: Callable[[Any], object]


@dataclass
class Choices:
    """What one session has chosen, and what its page has yet to act on."""

    values: dict[str, Any] = field(default_factory=dict)  # A missing one is at its default.
    page: str = ""
    written: dict[str, list[str]] | None = None  # This is the address as it was last written.
    drawn: dict[str, Drawn] = field(default_factory=dict)  # These are the widgets, by name.
    keys: dict[str, str] = field(default_factory=dict)  # Each name's latest key stays for good.
    refusals: list[str] = field(default_factory=list)  # They show until they are dismissed.
    clicks: set[str] = field(default_factory=set)  # These are buttons' labels (shell/buttons.py).
    approved: set[int] = field(default_factory=set)  # These are hashes of large work to compute.

    @property
    def has_unlinked_values(self) -> bool:
        """Whether a reload would lose something that was chosen, were there only the address."""
        return any(
            name not in (self.written or {}) and value != CONTROLS[name].default
            for name, value in self.values.items()
        )

    def drop_private(self) -> None:
        self.values = {name: v for name, v in self.values.items() if not CONTROLS[name].private}
        self.drawn = {}


def own_choices() -> Choices:
    return st.session_state.setdefault(KEY, Choices())


@dataclass(eq=False)
class Control(Generic[T]):
    """A named choice. Used directly, it holds any immutable value, which no link carries.

    Args:
        name: its link parameter, and the start of its widget's key.
        page: the page or pages whose address carries it, by script name. By default, all.
        in_link: False keeps it out of the address. It still lasts through a reload.
        private: it can hold an upload's names or data. Forget drops it, and it is in no link
            while an upload is chosen. If links carry it otherwise, another network resets it.
        reset_by: the controls that outrank it. Setting one returns it to its default.
        is_always_written: its page's address names it even at its default.
    """

    name: str
    default: T
    _: KW_ONLY
    page: str | tuple[str, ...] = ()
    in_link: bool = True
    private: bool = False
    reset_by: tuple[str, ...] = ()
    is_always_written: bool = False

    def __post_init__(self) -> None:
        self.pages = (self.page,) if isinstance(self.page, str) else self.page
        self.in_link &= type(self) is not Control
        if self.private and self.in_link:
            self.reset_by += ("source",)
        # A page's script declares its own controls anew at every run.
        if CONTROLS.get(self.name, self).pages != self.pages:
            raise ValueError(f"Another page has a control named {self.name!r}. Rename or share it.")
        CONTROLS[self.name] = self

    @property
    def value(self) -> T:
        return own_choices().values.get(self.name, self.default)

    def set(self, value: T) -> None:
        """Choose this. From a callback, so that the whole of the next run sees it."""
        choose({self.name: value})

    def cleaned(self, given: Any) -> T:
        """Returns the nearest allowed value. Nonsense raises ValueError or TypeError."""
        return given

    def to_link(self, value: T) -> list[str]:
        return [str(value)]

    def from_link(self, texts: Sequence[str]) -> T:
        return self.cleaned(texts[-1])


@dataclass(eq=False)
class Number(Control[T]):
    """It is whole if its step is. The default may be None, for "not chosen"."""

    low: float
    high: float
    step: float

    def cleaned(self, given: Any) -> Any:
        if given is None and self.default is None:
            return None
        value = min(max(float(given), self.low), self.high)
        if not math.isfinite(value):
            raise ValueError(given)
        # Twelve digits drop a slider's 0.30000000000000004, and keep a typed budget of 1e-8.
        return round(value) if isinstance(self.step, int) else float(f"{value:.12g}")


class Numbers(Number[tuple[Any, ...]]):
    """As many as its default holds, such as a range's two ends."""

    def cleaned(self, given: Any) -> tuple[float, ...]:
        if len(given) != len(self.default):
            raise ValueError(given)
        return tuple(map(super().cleaned, given))

    def to_link(self, value: tuple[float, ...]) -> list[str]:
        return [",".join(map(str, value))]

    def from_link(self, texts: Sequence[str]) -> tuple[float, ...]:
        return self.cleaned([part for part in ",".join(texts).split(",") if part])


class Option(Control[T]):
    """One of several, the first by default. A mapping gives their labels."""

    def __init__(
        self, name: str, options: Mapping[T, str] | Iterable[T], default: Any = ..., **scope: Any
    ) -> None:
        self.labels: dict[T, str] = (
            dict(options) if isinstance(options, Mapping) else {one: str(one) for one in options}
        )
        super().__init__(name, next(iter(self.labels)) if default is ... else default, **scope)

    def cleaned(self, given: Any) -> T:
        for option in self.labels:
            if given in (option, str(option)):
                return option
        if given != self.default:
            raise ValueError(given)
        return self.default


class Switch(Control[bool]):
    def cleaned(self, given: Any) -> bool:
        return {"true": True, "1": True, "false": False, "0": False}[str(given).lower()]

    def to_link(self, value: bool) -> list[str]:
        return [str(value).lower()]


class Name(Control[str | None]):
    """A person's or a layer's name, from a list that only its widget knows. Always private."""

    def __init__(self, name: str, **scope: Any) -> None:
        super().__init__(name, None, private=True, **scope)


NONSENSE = (ValueError, TypeError, LookupError, AttributeError, OverflowError)


def choose(values: Mapping[str, Any]) -> None:
    """Set several controls at once, by name. Nonsense gives a control its default."""
    kept = own_choices().values
    for control in list(CONTROLS.values()):
        if any(name in values for name in control.reset_by):
            kept.pop(control.name, None)
    for name, value in values.items():
        kept[name] = allowed(name, value)


def refuse(message: str) -> None:
    """Tell the visitor, above the page, of something that was asked for and could not be done."""
    if message not in own_choices().refusals:
        own_choices().refusals.append(message)


def allowed(name: str, given: Any) -> Any:
    """Returns the nearest value that this control takes; its default for nonsense."""
    control = CONTROLS[name]
    try:
        return control.cleaned(given)
    except NONSENSE:
        return control.default
