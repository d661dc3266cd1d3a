"""Numbers in words, and users' names kept as plain text."""

import html
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from privnet_core.budgets import edge_epsilon
from privnet_core.mechanism import FlippedNetwork
from privnet_core.support.phrases import counted as counted
from privnet_tools.risk import percent as percent
from privnet_tools.scenarios.scenario import Scenario, own_distribution
from privnet_tools.support.rounding import budget_text, stated_epsilon

SCALE = "0 is fully private, 1 is fully open"
PREFERENCE_AXIS = "Preference (0 private, 1 open)"
SOURCE_NAMES = {"simulated": "Simulated", "aucs": "AUCS department", "karate": "Karate club"}
METHOD_NAMES = {"tucker": "Algorithm 1", "likelihood": "Likelihood"}


def plotly_text(text: object) -> str:
    """Text that shows as typed in a Plotly hover, tick, legend or title."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def shortened(name: str, most: int) -> str:
    """Cut in the middle, since long names often differ only at the end."""
    return name if len(name) <= most else f"{name[: most - 5]}…{name[-4:]}"


def layer_names(layers: Sequence[str]) -> tuple[str, ...]:
    """For the screen. Layers named 0, 1, 2 and so on, as simulated ones are, count from 1."""
    own = {layer for layer in layers if not layer.startswith("noise ")}
    if own == set(map(str, range(len(own)))):
        return tuple(str(int(layer) + 1) if layer in own else layer for layer in layers)
    return tuple(layers)


def budget_words(epsilon: float, n_layers: int) -> str:
    """A link's budget with the pair's beside it: "ε = 0.4 a link, 3.2 a pair"."""
    if math.isinf(epsilon):
        return epsilon_text(epsilon)
    if n_layers == 1:
        return f"ε = {epsilon_text(epsilon)} a pair"
    return f"ε = {epsilon_text(epsilon)} a link, {epsilon_text(n_layers * epsilon)} a pair"


def budget_sentence(flipped: FlippedNetwork) -> str:
    """Every pair's budget or, where they differ, that of the least protected pairs."""
    f, n_layers = flipped.preferences, flipped.network.n_layers
    if np.ptp(f):
        return weakest_pairs_sentence(f, n_layers)
    if math.isinf(budget := float(edge_epsilon(f[0], f[0]))):
        return "No pair is protected at all."
    return f"Everyone's budget is {budget_words(budget, n_layers)}; lower is safer."


def weakest_pairs_sentence(preferences: np.ndarray, n_layers: int) -> str:
    """The largest budget among unequal preferences, or how many pairs have no protection."""
    if exact := math.comb(np.count_nonzero(preferences == 1), 2):
        share = percent(exact / math.comb(len(preferences), 2))
        return f"{share.capitalize()} of pairs are not protected at all."
    second, top = np.sort(preferences)[-2:]
    link, pair = (budget_text(stated_epsilon(second, top, count)) for count in (1, n_layers))
    in_one_layer = f" ({link} in each layer)" if n_layers > 1 else ""
    return f"The least protected pair has a budget of ε = {pair}{in_one_layer}."


def with_margin(mean: float, half: float) -> str:
    """ "12% ± 1.2", or as much of that as is known."""
    if math.isnan(mean):
        return "–"
    return percent(mean) if math.isnan(half) else f"{percent(mean)} ± {half * 100:.2g}"


def epsilon_text(epsilon: float) -> str:
    if math.isinf(epsilon):
        return "not protected"
    return "under 0.001" if 0 < epsilon < 0.001 else f"{epsilon:.3g}"


def stated_text(budget: Decimal) -> str:
    """A promised budget, which unlike `epsilon_text` is never rounded down."""
    return budget_text(budget) if budget.is_finite() else epsilon_text(math.inf)


def listed(phrases: Iterable[str]) -> str:
    """ "a", "a and b", "a, b and c"."""
    *first, last = phrases
    return f"{', '.join(first)} and {last}" if first else last


def budget_note(scenario: Scenario) -> str:
    """For a slider that sets a budget: the link's and the pair's, side by side."""
    n_layers = scenario.size[1]
    budgets = {"epsilon": scenario.epsilon, "pair_epsilon": scenario.pair_epsilon / n_layers}
    if (epsilon := budgets.get(scenario.distribution)) is None:
        return ""
    note = f"{budget_words(epsilon, n_layers)} over {counted(n_layers, 'layer')}."
    if own_distribution(scenario.network):
        return f"At most {note} Anyone who chose less keeps their choice."
    return note


def what_if_words(scenario: Scenario, *, without: Sequence[str] = ()) -> list[str]:
    """A phrase for each what-if that only a simulation can have, but for those in `without`."""
    own = [
        f"person {shortened(name, 24)} at {level:g}"
        for name, level in scenario.own_levels
        if f"own:{name}" not in without
    ]
    told = {"mean": "knows only the mean preference", "estimated": "estimates the preferences"}
    phrases = {
        "noise_layers": scenario.noise_layers and counted(scenario.noise_layers, "noise layer"),
        "analyst_knows": scenario.analyst_knows in told
        and f"the recipient {told[scenario.analyst_knows]}",
        "misreport": scenario.misreport and f"stated preferences stray by {scenario.misreport:g}",
    }
    return own + [phrase for name, phrase in phrases.items() if phrase and name not in without]
