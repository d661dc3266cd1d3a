"""What is predicted for the sidebar's scenario: its error, the size that it needs, and a map."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import pandas as pd
import streamlit as st

from pages.state import controls, results
from privnet_core.support import PrivNetError, Progress
from privnet_tools import Scenario, plan_size, predict, with_numbers
from privnet_tools.figures import counted, percent

_NOUNS = {"n_nodes": ("person", "people"), "n_layers": ("layer", "layers")}


def state_answer(present: Scenario, target: float) -> None:
    """Say what the error is here, and how many people or layers the target takes."""
    found = predict(present)
    error = f"**{percent(found.error)}** of people"
    people, layers = (counted(getattr(present, name), *nouns) for name, nouns in _NOUNS.items())
    if found.is_forecast:
        here = f"With {people} in {layers}, expect {error} to be misplaced."
    else:
        fate = "is near its threshold" if found.is_recoverable else "fails"
        here = f"With {people} in {layers}, recovery {fate}: at least {error} are misplaced."
    needed = results.step("size", (present, target), lambda _: _size_needed(present, target))
    st.markdown(f"{here} {needed}")


def _size_needed(scenario: Scenario, target: float) -> str:
    plans = {name: plan_size(scenario, target, name) for name in _NOUNS}
    sizes = [
        f"{'about' if plan.is_forecast else 'at least'} "
        f"**{counted(int(float(f'{plan.size:.2g}')), *_NOUNS[name])}**"
        for name, plan in plans.items()
        if plan.size
    ]
    if not sizes:
        return f"{percent(target)} is out of reach. {plans['n_nodes'].reason}"
    return f"An error of {percent(target)} takes {', or '.join(sizes)}."


def predicted_cells(scenario: Scenario, axes: Mapping[str, Sequence[float]]) -> pd.DataFrame:
    """A row a cell, with its settings, errors and signal. What cannot be predicted is blank."""

    def work(progress: Progress) -> pd.DataFrame:
        rows: list[dict[str, Any]] = [
            dict(zip(axes, cell, strict=True)) for cell in product(*axes.values())
        ]
        for done, row in enumerate(rows):
            progress(done / len(rows), "Predicting the map")
            with suppress(PrivNetError):  # such as too few people for someone who is named
                found = predict(scenario, **row)
                row |= {"error": found.error, "signal": found.signal.max(initial=0), **found.splits}
        return pd.DataFrame(rows)

    return results.step("map", (scenario, str(axes)), work)


def move_sidebar(scenario: Scenario, names: Iterable[str], cell: Sequence[float]) -> None:
    """Go to a cell of this scenario's map."""
    values = dict(zip(names, cell, strict=True))
    controls.apply(
        distribution=scenario.distribution,
        histogram=with_numbers(scenario, values).histogram,
        **{name: value for name, value in values.items() if not name.startswith("bar_")},
    )
