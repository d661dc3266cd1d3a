"""From a scenario to its predicted error. The theory is in `privnet_core/prediction.py`."""

from dataclasses import replace
from typing import Any

import numpy as np

from privnet_core.prediction import Prediction, predict_errors
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import PreferenceError, SettingError
from privnet_tools.scenarios.numbers import check_active, with_numbers
from privnet_tools.scenarios.scenario import Scenario

MAX_PEOPLE = 10**10
_STAND_INS = 400  # This many people, evenly spaced from private to open, stand for any number.


def predict(scenario: Scenario, *, mechanism: str = "product", **numbers: Any) -> Prediction:
    """The share of people whom the best method would misplace, without drawing a network.

    The result has `.error`; `.error_at(preference)`; `.signal`, a ratio for each of the K - 1
    contrasts between communities, which is 1 where that contrast starts to show; and `.splits`,
    the errors of private and open people that a sweep reports. Expect that error if
    `.is_forecast`. Nearer the threshold it is only the best possible.

    The seed decides the affinities between communities, as it does in a draw. `mechanism` is
    "product" or "stricter". Any number of the scenario can be changed by name, also to a size
    that could never be simulated. A scenario that the theory does not cover is refused.

    >>> forecast = pn.predict(pn.Scenario(high=0.85))
    >>> 0.1 < forecast.error < 0.2, forecast.is_forecast
    (True, True)
    >>> pn.predict(pn.Scenario(), n_nodes=1_000_000).error < 0.02
    True
    """
    if not isinstance(scenario, Scenario):
        raise SettingError(f"Expected a Scenario, not {type(scenario).__name__}. Make one first.")
    for name in numbers:
        check_active(scenario, name)
    scenario = with_numbers(scenario, numbers)
    if reason := why_unpredictable(scenario):
        raise SettingError(f"{reason} Simulate it instead.")
    n_people = whole_number("n_nodes", scenario.n_nodes, 1, MAX_PEOPLE)
    few = replace(scenario, n_nodes=min(n_people, _STAND_INS), own_levels=())
    model = few.planted_model()
    assert model is not None

    others = few.build_preferences(few.without_edges())
    own = _own_levels(scenario)
    preferences = np.concatenate([others, own])
    is_own = np.arange(len(preferences)) >= len(others)
    counts = np.where(is_own, 1, (n_people - len(own)) / len(others))
    prediction = predict_errors(
        model.affinity,
        preferences,
        counts,
        imbalance=scenario.imbalance,
        degree_spread=scenario.degree_spread,
        hub_ratio=scenario.hub_ratio,
        mechanism=mechanism,
    )

    errors = prediction.error_at(preferences)

    def error_among(people: np.ndarray) -> float:
        size = counts[people].sum()
        return float(errors[people] @ counts[people] / size) if size else np.nan

    is_private = preferences < (preferences.min() + preferences.max()) / 2
    splits = {
        "private_error": error_among(is_private),
        "open_error": error_among(~is_private) if is_private.any() else np.nan,
    }
    if own:
        splits |= {"own_error": error_among(is_own), "others_error": error_among(~is_own)}
    return replace(prediction, splits=splits)


def why_unpredictable(scenario: Scenario) -> str | None:
    """One sentence on why `predict` refuses this scenario, or None if it does not."""
    if scenario.network is not None:
        return "The error of a real network cannot be predicted: no block model fits it closely."
    if scenario.merge_at_least:
        return "The error of merged layers cannot be predicted: they are no longer a block model."
    if scenario.distribution in ("group", "hubs"):
        return (
            "The error cannot be predicted when preferences follow communities or links, "
            "because the preferences are then a clue themselves."
        )
    if scenario.analyst_knows != "exact" or scenario.misreport:
        return "The error cannot be predicted when detection is not told the true preferences."
    if scenario.n_sought not in (None, scenario.n_communities):
        return "The error cannot be predicted when detection seeks another number of communities."
    return None


def _own_levels(scenario: Scenario) -> list[float]:
    """The preferences that single people were given. Simulated people are named by number."""
    for name, _ in scenario.own_levels:
        if not (name.isdecimal() and name == str(int(name)) and int(name) < scenario.n_nodes):
            raise PreferenceError(
                f'"{name}" has a preference of their own, but the simulated people are named '
                f'"0" to "{scenario.n_nodes - 1}". Check the spelling, or leave them out.'
            )
    return [level for _, level in scenario.own_levels]
