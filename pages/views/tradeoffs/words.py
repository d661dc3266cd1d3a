"""Scenarios and estimates as plain text, fit for the page and the report alike."""

import math

import pandas as pd

from pages.charts.text import SOURCE_NAMES, budget_words, counted, epsilon_text, percent
from privnet_tools import DISTRIBUTIONS, NETWORK_SETTINGS, SETTINGS, Scenario
from privnet_tools.studies import margin, sample_name

WHOSE = {"error": "Everyone", "private_error": "Private people", "open_error": "Open people"}
CAMPS = "Private people are those below the middle of the range of preferences; the rest are open."


def network_words(scenario: Scenario) -> str:
    n_nodes, n_layers = scenario.apart().size
    size = f"{counted(n_nodes, 'person', 'people')} in {counted(n_layers, 'layer')}"
    source = "simulated" if scenario.network is None else sample_name(scenario.network)
    return f"{SOURCE_NAMES[source] if source else 'Your network'}, {size}{_merging(scenario)}"


def unusual_words(scenario: Scenario) -> str:
    """What else differs from the defaults, so that no two scenarios of one network read alike."""
    usual = Scenario()
    shape = [
        name
        for name in NETWORK_SETTINGS
        if name not in ("n_nodes", "n_layers") and getattr(scenario, name) != getattr(usual, name)
    ]
    others = [f"K = {scenario.n_sought}"] * bool(scenario.n_sought)
    others += [f"seed {scenario.seed}"] * (scenario.seed != usual.seed)
    return "".join(f"; {part}" for part in (*_values(scenario, shape), *others))


def preference_words(scenario: Scenario, *, without: tuple[str, ...] = ()) -> str:
    kind = DISTRIBUTIONS[scenario.distribution]
    numbered = scenario.network is None
    levels = [
        f"{f'community {int(group) + 1}' if numbered else group} at {level:g}"
        for group, level in scenario.group_levels
    ]
    names = [name for name in preference_settings(scenario) if name not in without]
    values, n_layers = _values(scenario, names), scenario.size[1]
    if names in (["epsilon"], ["pair_epsilon"]) and "n_layers" not in without:
        edge = scenario.epsilon if names == ["epsilon"] else scenario.pair_epsilon / n_layers
        values = [budget_words(edge, n_layers)]
    return "; ".join([kind.label, *levels, *values])


def preference_settings(scenario: Scenario) -> tuple[str, ...]:
    """The distribution's settings, less the shared level when every community has its own."""
    network = scenario.network
    if scenario.group_levels and (network is None or not pd.isna(network.groups).any()):
        return ()
    return DISTRIBUTIONS[scenario.distribution].settings


def setup(scenario: Scenario, *, without: tuple[str, ...] = ()) -> str:
    """The network and the scoring, in full. `without` names settings that a study varies."""
    if scenario.network is None:
        values = _values(scenario, [name for name in NETWORK_SETTINGS if name not in without])
        network = f"Simulated afresh for each draw{_merging(scenario)}: {'; '.join(values)}."
    else:
        network = (
            f"{network_words(scenario)}. Draws differ in their preferences and flips only, "
            "so the intervals say nothing of other networks."
        )
    truth = "the known groups"
    if scenario.network is not None and scenario.network.groups is None:
        truth = "Algorithm 1 on the unflipped layers apart, which may itself be wrong"
    sought = f", looking for K = {scenario.n_sought}" if scenario.n_sought else ""
    return f"{network} Errors are scored against {truth}{sought}. Seed {scenario.seed}."


def with_margin(mean: float, half: float) -> str:
    if math.isnan(mean):
        return "–"
    return percent(mean) if math.isnan(half) else f"{percent(mean)} ± {half * 100:.1f}"


def error_columns(table: pd.DataFrame) -> dict[str, list[str]]:
    """A study's three errors with their 95% margins, to show."""
    return {
        label: list(map(with_margin, table[f"mean_{of}"], margins(table, of)))
        for of, label in WHOSE.items()
    }


def budget_columns(table: pd.DataFrame) -> dict[str, pd.Series]:
    return {
        "Typical ε, edge": table.mean_typical_epsilon.map(epsilon_text),
        "Typical ε, pair": table.mean_typical_pair_epsilon.map(epsilon_text),
    }


def margins(table: pd.DataFrame, of: str) -> pd.Series:
    return pd.Series(margin(table[f"std_{of}"], table["replications"]), table.index)


def _merging(scenario: Scenario) -> str:
    at_least = scenario.merge_at_least
    return ", merged" * (at_least > 0) + f" at {at_least} or more" * (at_least > 1)


def _values(scenario: Scenario, names: list[str]) -> list[str]:
    labels = (SETTINGS[name].label for name in names)
    return [
        f"{label[0].lower()}{label[1:]} {getattr(scenario, name):g}"
        for name, label in zip(names, labels, strict=True)
    ]
