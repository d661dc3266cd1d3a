"""What a step is made of, and the predictions made so far."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.shell.widgets import widget
from pages.state.choices import Control, Number, Option
from privnet_tools.figures import SCALE, plots

PICTURE_HEIGHT = 370  # leaves room for a control and two lines of text on a 720-pixel screen

# By step. None: the answer was revealed without a prediction.
PREDICTIONS: Control[Mapping[str, str | None]] = Control("lesson_predictions", {}, page="lesson")


@dataclass(frozen=True)
class Question:
    text: str
    options: Mapping[str, float]  # the value that each one predicts
    outcome: float  # the value computed
    explanation: str

    @property
    def answer(self) -> str:
        """The option nearest the outcome."""
        return min(self.options, key=lambda option: abs(self.options[option] - self.outcome))


@dataclass(frozen=True)
class Step:
    slug: str  # in the step's link
    title: str
    idea: str
    question: Callable[[], Question]
    setup: Callable[[], None]  # draws the picture that goes with the question
    explore: Callable[[], None]  # draws the answer, and the one thing to move
    formula: str  # Markdown


def picture(x_title: str = "", y_title: str = "", **layout: Any) -> go.Figure:
    """An empty chart, lettered for a projector."""
    chart = plots.figure(x_title, y_title, height=PICTURE_HEIGHT, legend_font_size=14, **layout)
    return chart.update_xaxes(tickfont_size=14).update_yaxes(tickfont_size=14)


def preference_slider(whose: str, preference: Number[float]) -> float:
    return widget(st.slider, preference, f"{whose} preference ({SCALE})")


def view_switch(label: str, view: Option[str]) -> str:
    return widget(st.segmented_control, view, label, required=True)
