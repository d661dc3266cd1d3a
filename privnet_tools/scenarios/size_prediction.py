"""How many people, or layers, a study needs. It is a search over predictions."""

from bisect import bisect_left
from dataclasses import dataclass

from privnet_core.prediction import Prediction
from privnet_core.support.checks import number
from privnet_core.support.errors import SettingError
from privnet_tools.scenarios.prediction import LARGEST, predict
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.settings import SETTINGS


@dataclass(frozen=True)
class SizePlan:
    """What `plan_size` found."""

    size: int | None  # the fewest people or layers that meet the target; None if no number does
    error: float  # the predicted error there or, without a size, at the largest that was tried
    is_forecast: bool  # If not, the size is near the threshold, and a method may need more.
    reason: str = ""  # one sentence on why no size is enough


def plan_size(
    scenario: Scenario, target: float = 0.1, vary: str = "n_nodes", *, mechanism: str = "product"
) -> SizePlan:
    """The fewest people, or layers, at which the predicted error is at most `target`.

    `vary` is "n_nodes" or "n_layers", and the rest of the scenario is held. The result has `.size`,
    which may be far past what can be simulated, and the `.error` there. If no size is enough,
    `.size` is None and `.reason` says why.

    >>> round(pn.plan_size(pn.Scenario(high=0.85), 0.1).size, -2)
    1200
    >>> hidden = pn.Scenario(distribution="polarised", private_share=0.2, private_level=0)
    >>> pn.plan_size(hidden, 0.1, "n_layers").reason
    'The fully private people alone keep the error at 15%, whatever the size.'
    """
    target = number("target", target, 0, 1)
    if vary not in tuple(LARGEST):
        raise SettingError(f'vary is "{vary}". Choose "n_nodes" for people, or "n_layers".')
    predict(scenario, mechanism=mechanism)  # What the theory does not cover is refused here.

    def at(size: int) -> Prediction:
        return predict(scenario, mechanism=mechanism, **{vary: size})

    least = int(SETTINGS[vary].low)
    if vary == "n_nodes":
        named = (int(name) + 1 for name, _ in scenario.own_levels)
        least = max(least, scenario.n_communities, *named)

    # Sizes grow fourfold until one is enough, and the answer is then found by bisection.
    sizes = range(least, least + 1)
    while (found := at(sizes[-1])).error > target:
        if sizes[-1] == LARGEST[vary]:
            return SizePlan(None, found.error, found.is_forecast, _obstacle(found))
        sizes = range(sizes.stop, min(4 * sizes[-1], LARGEST[vary]) + 1)
    size = sizes[bisect_left(sizes[:-1], True, key=lambda size: at(size).error <= target)]
    return SizePlan(size, (found := at(size)).error, found.is_forecast)


def _obstacle(at_largest: Prediction) -> str:
    if at_largest.preferences[0] == 0 and (at_largest.is_forecast or not at_largest.signal.any()):
        error = f"{100 * at_largest.error:.2g}%"
        return f"The fully private people alone keep the error at {error}, whatever the size."
    return "The links say too little about the communities, whatever the size."
