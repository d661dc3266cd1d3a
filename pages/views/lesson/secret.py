"""Removing names does not hide a link."""

import numpy as np
import streamlit as st

from pages.state.choices import Option
from pages.views.lesson.office import NAMES, OFFICE, SECRET, show_office
from pages.views.lesson.step import Question, Step, view_switch

_KNOWN_LAYERS = {"Work": [0], "Friendship": [1], "Both layers": [0, 1]}

KNOWN = Option("lesson_known", list(_KNOWN_LAYERS), "Both layers", page="lesson")


def singled_out(layers: list[int]) -> np.ndarray:
    """Whose numbers of links in these layers nobody else shares."""
    _, kind, count = np.unique(
        OFFICE.degrees[:, layers], axis=0, return_inverse=True, return_counts=True
    )
    return count[kind.ravel()] == 1


def _question() -> Question:
    named = singled_out(_KNOWN_LAYERS["Both layers"]).sum()
    return Question(
        "We publish it without names. An observer knows only how many links each person has in "
        "each layer. How many people do those counts give away?",
        {"Nobody": 0, "One or two": 1.5, "Half or more": len(NAMES) / 2},
        named,
        f"{named} of the {len(NAMES)} have counts that nobody else has. To keep a secret, we "
        "must change the links themselves.",
    )


def _setup() -> None:
    show_office(NAMES)
    st.caption("Both rings show the same made-up people, coloured by team.")


def _explore() -> None:
    view = view_switch("The observer knows everyone's number of links in", KNOWN)
    named = singled_out(_KNOWN_LAYERS[view])
    show_office(np.where(named, NAMES, "?").tolist())
    fate = (
        "Ada and Kim are among them: **the secret is out**."
        if named[list(SECRET)].all()
        else "These counts alone do not name both ends of the secret."
    )
    st.markdown(f"The counts give away **{named.sum()} of {len(NAMES)}** names. {fate}")


STEP = Step(
    "secret",
    "A network with a secret",
    "This made-up office has two teams and two *layers* of links. We want to publish it so that "
    "others can find the teams. But Ada and Kim keep their friendship secret.",
    _question,
    _setup,
    _explore,
    r"""The network is a table with a cell for each pair in each layer:
$A_{ijl} = 1$ if $i$ and $j$ are linked in layer $l$, and 0 if not.

A person's count of links in a layer is their *degree*, $\sum_j A_{ijl}$.""",
)
