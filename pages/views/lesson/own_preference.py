"""Each person's own preference, chosen by clicking them."""

import numpy as np
import streamlit as st

from pages.state.choices import Numbers
from pages.views.lesson.office import ADA, KIM, NAMES, OFFICE, show_office
from pages.views.lesson.step import Question, Step
from privnet_core import edge_epsilon, flip, flip_probability
from privnet_tools.figures import SCALE, budget_words

_LEVELS = (1.0, 0.6, 0.2, 0.0)  # a click moves a person to the next, and round again
_START = tuple(0.2 if person == ADA else 1.0 for person in range(len(NAMES)))
PREFERENCES = Numbers("lesson_preferences", _START, 0.0, 1.0, 0.2, page="lesson", in_link=False)


def _click(person: int) -> None:
    preferences = list(PREFERENCES.value)
    preferences[person] = next((f for f in _LEVELS if f < preferences[person]), _LEVELS[0])
    PREFERENCES.set(tuple(preferences))


def _labels(preferences: np.ndarray) -> list[str]:
    return [f"{name}\n{f:g}" for name, f in zip(NAMES, preferences, strict=True)]


def _question() -> Question:
    ada, kim = np.array(_START)[[ADA, KIM]]
    chance = flip_probability(ada, kim)
    return Question(
        f"Ada chooses {ada:g}. Kim stays fully open, at {kim:g}. What is the chance that their "
        "pair is flipped?",
        {"0%": 0, "About 20%": 0.2, "About 40%": 0.4},
        chance,
        f"Nobody can undo Ada's choice. Each of her pairs is flipped with a chance of at least "
        f"{chance:.0%}, whatever the others choose.",
    )


def _setup() -> None:
    show_office(_labels(np.array(_START)))
    st.caption(f"The true links, with each person's preference: {SCALE}.")


def _explore() -> None:
    preferences = np.array(PREFERENCES.value)
    published = flip(OFFICE, preferences, seed=0).network
    show_office(_labels(preferences), published=published, on_click=_click)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(
            "**Click or tap a person** to change their preference (0 private, 1 open).",
            width="content",
        )
        with st.popover("Or use buttons", type="tertiary"), st.container(horizontal=True):
            for person, name in enumerate(NAMES):
                label = f"{name}: {preferences[person]:g}"
                st.button(label, key=f"lesson_{name}", on_click=_click, args=(person,), width=90)
    st.markdown(_consequences(preferences))


def _consequences(preferences: np.ndarray) -> str:
    ada, kim = preferences[[ADA, KIM]]
    budgets = edge_epsilon(*preferences[np.array(np.triu_indices(len(NAMES), 1))])
    budget = budget_words(edge_epsilon(ada, kim), OFFICE.n_layers)
    exposed = np.isinf(budgets).sum()
    others = (
        f"Nothing is flipped between two fully open people, so **{exposed} of {len(budgets)}** "
        "pairs have no protection."
        if exposed
        else f"The least protected have {budget_words(budgets.max(), OFFICE.n_layers)}."
    )
    chance = flip_probability(ada, kim)
    return f"Ada and Kim's pair is flipped with chance **{chance:.0%}** ({budget}). {others}"


STEP = Step(
    "choose",
    "Everyone chooses for themselves",
    "Some people have more to hide than others, so each picks their own preference. But a link "
    "belongs to two people, and they may disagree.",
    _question,
    _setup,
    _explore,
    r"""The coin depends on the product $f_i f_j$, which is never above $f_i$. So whatever $j$
chooses, each possible link of $i$ has

$$
\varepsilon \le \log\frac{1 + f_i}{1 - f_i}
$$

and each pair of theirs $L$ times that, if the list of people was fixed without looking at the
links.""",
)
