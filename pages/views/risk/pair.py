"""The person or pair in focus."""

from dataclasses import dataclass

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
class Pair:
    position: int  # This is the person's place among the network's people.
    person: str  # Both names are in Markdown.
    other: str
    preferences: tuple[float, float]


def choose_pair(chosen: Case, with_other: bool) -> Pair:
    """Draw the pickers. Unless another is picked, the pair is the person's least protected one."""
    flipped = results.flipped(chosen)
    nodes, f = flipped.network.nodes, flipped.preferences
    name = str(widget(st.selectbox, PERSON, "Person", options=nodes, width=170))
    other_name = with_other and widget(
        st.selectbox,
        OTHER,
        "Paired with",
        options=[node for node in nodes if node != name],
        unchosen=None,
        placeholder="Anyone",
        width=170,
    )
    person = nodes.index(name)
    other = nodes.index(other_name) if other_name else most_open_other(f)[person]
    budget = stated_text(stated_epsilon(f[person], f[other], flipped.network.n_layers))
    about = "For everything between the two. Smaller is more private; 0 reveals nothing."
    st.metric("Pair budget (ε)", budget, help=about, width="content")
    whom = _shown(other_name) if other_name else "anyone"
    return Pair(person, _shown(name), whom, (f[person], f[other]))


def _shown(name: str) -> str:
    return f"**person {name}**" if name.isdecimal() else f"**{markdown_text(name)}**"
