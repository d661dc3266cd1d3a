"""From a scenario to its predicted error. The theory is in `privnet_core/prediction.py`."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import betaincinv

from privnet_core.network import Network
from privnet_core.prediction import Crowd, Prediction, predict_errors
from privnet_core.support.checks import whole_number
from privnet_core.support.errors import PreferenceError, SettingError
from privnet_core.support.limits import MAX_LAYERS
from privnet_tools.scenarios.numbers import check_active, with_numbers
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import DISTRIBUTIONS

LARGEST = {"n_nodes": 10**10, "n_layers": 10**6}

# Slices of the crowd from private to open. They are thinnest at the ends, since among a million
# people only the most private few are misplaced.
_SLICES = np.sin(np.linspace(0, np.pi / 2, 121)) ** 2
_HUB_SHARE = 0.1
_RANK_SPREAD = 0.3  # People of one rank by degree still differ in activity, by about this much.
_ONE_PERSON = Network.from_tensor(np.zeros((1, 1, 1)))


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
    n_people = whole_number("n_nodes", scenario.n_nodes, 1, LARGEST["n_nodes"])
    n_layers = whole_number("n_layers", scenario.n_layers, 1, LARGEST["n_layers"])
    own = _own_levels(scenario)
    others, shares = _preference_shares(scenario)
    preferences = np.concatenate([others, own])
    is_own = np.arange(len(preferences)) >= len(others)
    counts = np.concatenate([shares * max(n_people - len(own), 1e-9), np.ones(len(own))])

    affinity = _affinity(scenario)
    n_drawn = affinity.shape[2] - scenario.noise_layers
    prediction = predict_errors(
        affinity,
        _crowd(scenario, preferences, counts),
        imbalance=scenario.imbalance,
        degree_spread=_RANK_SPREAD if scenario.distribution == "hubs" else scenario.degree_spread,
        layer_counts=np.where(np.arange(affinity.shape[2]) < n_drawn, n_layers / n_drawn, 1),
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
    if scenario.distribution == "group":
        return (
            "The error cannot be predicted when preferences follow communities, "
            "because the preferences are then a clue themselves."
        )
    if scenario.analyst_knows != "exact" or scenario.misreport:
        return "The error cannot be predicted when detection is not told the true preferences."
    if scenario.n_sought not in (None, scenario.n_communities):
        return "The error cannot be predicted when detection seeks another number of communities."
    return None


def _affinity(scenario: Scenario) -> np.ndarray:
    """B as a draw under this seed has it, for as many of the layers as can be simulated."""
    few = replace(
        scenario, n_nodes=min(scenario.n_nodes, 400), n_layers=min(scenario.n_layers, MAX_LAYERS)
    )
    model = few.planted_model()
    assert model is not None
    return model.affinity


def _preference_shares(scenario: Scenario) -> tuple[np.ndarray, np.ndarray]:
    """Preferences that stand for the distribution, and the share of people at each."""
    # Drawing one person's preference checks the distribution's settings.
    one = Scenario(
        distribution=scenario.distribution,
        **{name: getattr(scenario, name) for name in DISTRIBUTIONS[scenario.distribution].settings},
    )
    if scenario.distribution == "pair_epsilon":
        one = one.changed(pair_epsilon=scenario.pair_epsilon / scenario.size[1])
    drawn, n_people = one.build_preferences(_ONE_PERSON), scenario.n_nodes
    places = np.clip((_SLICES[1:] + _SLICES[:-1]) / 2, 0.5 / n_people, 1 - 0.5 / n_people)
    match scenario.distribution:
        case "uniform" | "hubs":
            levels = scenario.low + (scenario.high - scenario.low) * places
        case "beta":
            levels = betaincinv(scenario.beta_a, scenario.beta_b, places)
        case "histogram":
            tops = np.cumsum([0, *scenario.histogram])
            levels = np.interp(places * tops[-1], tops, np.linspace(0, 1, len(tops)))
            levels = levels.clip(max=scenario.cap)
        case "polarised":
            share = scenario.private_share
            camps = np.array([[scenario.private_level, share], [scenario.open_level, 1 - share]])
            return tuple(camps[camps[:, 1] > 0].T)
        case _:
            return drawn, np.ones(1)
    return levels, np.diff(_SLICES)


def _crowd(scenario: Scenario, preferences: np.ndarray, counts: np.ndarray) -> Crowd:
    """These people, with what degrees show of their activity."""
    rest = 1 / scenario.hub_ratio
    if scenario.distribution == "hubs":
        # The slices run from the best connected down, so each has its own activity.
        activity = 1 - scenario.degree_spread * (np.arange(20) + 0.5) / 20
        activity = np.sort(np.outer([1] + [rest] * 9, activity), axis=None)[::-1]
        places = (np.cumsum(counts) - counts / 2) / counts.sum()
        scales = np.interp(places, np.linspace(0, 1, len(activity)), activity)
        return Crowd(preferences, counts[None], scales[None] / (1 - _RANK_SPREAD / 2))
    rows = {1.0: _HUB_SHARE, rest: 1 - _HUB_SHARE} if rest < 1 else {1.0: 1.0}
    scales = np.outer(list(rows), np.ones(len(counts)))
    return Crowd(preferences, np.outer(list(rows.values()), counts), scales)


def _own_levels(scenario: Scenario) -> list[float]:
    """The preferences that single people were given. Simulated people are named by number."""
    for name, _ in scenario.own_levels:
        if not (name.isdecimal() and name == str(int(name)) and int(name) < scenario.n_nodes):
            raise PreferenceError(
                f'"{name}" has a preference of their own, but the simulated people are named '
                f'"0" to "{scenario.n_nodes - 1}". Check the spelling, or leave them out.'
            )
    return [level for _, level in scenario.own_levels]
