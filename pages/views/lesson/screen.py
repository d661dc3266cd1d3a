"""One step on screen, with a link of its own: words on the left, the picture on the right."""

from collections.abc import Sequence

import streamlit as st

from pages.shell import scripts
from pages.shell.widgets import widget
from pages.state.choices import Option
from pages.state.streamlit_internals import CAPTION, MAIN_BLOCK, MARKDOWN
from pages.views.lesson.step import PREDICTIONS, Question, Step

_ENDING = "end"

# Larger than the other pages' text, to be read from the back of a room.
# Where a step does not fit the screen, it also ends with a way on.
LARGE_TEXT = f"""<style>
{MAIN_BLOCK}:has(.st-key-lesson_words) {{padding-bottom: 0.5rem}}
.st-key-lesson_words :is(p, li) {{font-size: 1.13rem; line-height: 1.45}}
.st-key-lesson_picture {MARKDOWN} p {{font-size: 1.1rem; line-height: 1.45}}
.st-key-lesson_picture {CAPTION} p {{font-size: 0.95rem}}
.katex-display {{overflow: auto hidden; padding-block: 0.2rem}}
.st-key-lesson_scroll {{display: none}}
@media (min-width: 80rem) and (min-height: 45rem) {{.st-key-lesson_onward {{display: none}}}}
</style>"""


def step_control(steps: Sequence[Step]) -> Option[str]:
    labels = {step.slug: f"{i} {step.slug.capitalize()}" for i, step in enumerate(steps, 1)}
    control = Option("step", labels | {_ENDING: "End"}, page="lesson")
    control.is_always_written = True  # so that a link stays on its step if another is put first
    return control


def current_step(steps: Sequence[Step], control: Option[str]) -> Step | None:
    """Draw the row of steps, and return the open one; None at the ending."""
    slugs = list(control.labels)
    place = slugs.index(slug := control.value)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        widget(
            st.segmented_control,
            control,
            "Step",
            required=True,
            label_visibility="collapsed",
            wrap=True,
        )
        st.space("stretch")
        st.button("Back", disabled=place == 0, on_click=lambda: control.set(slugs[place - 1]))
        st.button(
            "Next",
            type="primary",
            disabled=slug == _ENDING,
            on_click=lambda: control.set(slugs[place + 1]),
        )
    if st.context.url is not None:  # in a browser
        scripts.scroll_to_top(key="lesson_scroll", data=slug)
    return None if slug == _ENDING else steps[place]


def way_on(steps: Sequence[Step], control: Option[str]) -> None:
    """Under a step: a button to the next, which opens at its top."""
    slugs, titles = list(control.labels), [step.title for step in steps] + ["What to remember"]
    if (following := slugs.index(control.value) + 1) < len(slugs):
        st.button(
            f"Next: {titles[following]}",
            key="lesson_onward",
            type="primary",
            width="stretch",
            on_click=control.set,
            args=(slugs[following],),
        )


def teach(step: Step) -> None:
    is_revealed = step.slug in PREDICTIONS.value
    words, picture = st.columns([2, 3], gap="large")
    with words, st.container(key="lesson_words"):
        st.header(step.title, anchor=False)
        st.markdown(step.idea)
        question = step.question()
        st.markdown(f"**{question.text}**")
        (_tell if is_revealed else _ask)(step, question)
    with picture, st.container(key="lesson_picture", gap="xsmall"):
        (step.explore if is_revealed else step.setup)()


def _ask(step: Step, question: Question) -> None:
    def predict(option: str | None) -> None:
        PREDICTIONS.set({**PREDICTIONS.value, step.slug: option})

    with st.container(gap="xsmall"):
        for option in question.options:
            st.button(option, on_click=predict, args=(option,), width="stretch")
        st.button("Just show the answer", type="tertiary", on_click=predict, args=(None,))


def _tell(step: Step, question: Question) -> None:
    def forget() -> None:
        PREDICTIONS.set(
            {slug: said for slug, said in PREDICTIONS.value.items() if slug != step.slug}
        )

    predicted = PREDICTIONS.value[step.slug]
    answer = f"**{question.answer}.** {question.explanation}"
    if predicted is None:
        st.info(answer)
    elif predicted == question.answer:
        st.success(f"You were right. {answer}")
    else:
        st.warning(f"You said “{predicted}”. The answer: {answer}")
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("The formula", type="tertiary"):
            st.markdown(step.formula)
        st.button("Ask again", type="tertiary", on_click=forget)
