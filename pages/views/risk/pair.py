"""The person or pair in focus."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import streamlit as st

from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state import results
from pages.state.choices import Name
from privnet_tools import Case, stated_epsilon
from privnet_tools.figures import stated_text
from privnet_tools.risk import most_open_other

PERSON = Name("risk_person", page="risk")
OTHER = Name("risk_other", page="risk")


@dataclass(frozen=True)
class Person:
    position: int
    name: str
    preference: float

    def __str__(self) -> str:
        """In Markdown."""
        name = f"person {self.name}" if self.name.isdigit() else self.name
        return f"**{markdown_text(name)}** (preference {_preference_text(self.preference)})"


@dataclass(frozen=True)
class Pair:
    person: Person
    other: Person
    is_weakest: bool  # no other was picked, so this is the person's least protected pair

    @property
    def preferences(self) -> tuple[float, float]:
        return self.person.preference, self.other.preference

    def epsilon(self, n_layers: int = 1) -> Decimal:
        """Over so many published layers, rounded up."""
        return stated_epsilon(*self.preferences, n_layers)


def choose_pair(chosen: Case) -> Pair:
    """Draw the pickers, with the pair's own budgets beside them."""
    flipped = results.flipped(chosen)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        pair = _picked(flipped.network.nodes, flipped.preferences)
        for label, n_layers, about in (
            ("Edge budget (ε)", 1, "For one published layer. Lower is safer; 0 reveals nothing."),
            ("Pair budget (ε)", flipped.network.n_layers, "For everything between the two."),
        ):
            st.metric(label, stated_text(pair.epsilon(n_layers)), help=about, width="content")
    return pair


def _picked(nodes: tuple[str, ...], f: np.ndarray) -> Pair:
    name = str(widget(st.selectbox, PERSON, "Person", options=nodes, width=200))
    other_name = widget(
        st.selectbox,
        OTHER,
        "Paired with",
        options=[node for node in nodes if node != name],
        unchosen=None,
        placeholder="Anyone (the worst case)",
        width=240,
    )
    person = nodes.index(name)
    other = most_open_other(f)[person] if other_name is None else nodes.index(other_name)
    first, second = (Person(int(one), nodes[one], float(f[one])) for one in (person, other))
    return Pair(first, second, other_name is None)


def _preference_text(preference: float) -> str:
    """Never 1 for a preference just under it: only 1 itself can mean no protection."""
    text = f"{preference:.3g}"
    return "just under 1" if text == "1" and preference < 1 else text
