"""Scenarios and estimates as plain text, fit for the page and the report alike."""

from collections.abc import Mapping

import pandas as pd

from privnet_tools import DISTRIBUTIONS, NETWORK_SETTINGS, SETTINGS, Scenario
from privnet_tools.figures import (
    SOURCE_NAMES,
    budget_words,
    counted,
    margins,
    scoring,
    what_if_words,
    with_margin,
)
from privnet_tools.publishing import way_name
from privnet_tools.studies import sample_name

WHOSE = {"error": "Everyone", "private_error": "Private people", "open_error": "Open people"}
_LAYER_COUNTS = {"n_layers", "noise_layers", "merge_at_least"}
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
    parts = _values(scenario, shape)
    if scenario.n_sought:
        parts.append(f"K = {scenario.n_sought}")
    if scenario.seed != usual.seed:
        parts.append(f"seed {scenario.seed}")
    return "".join(f"; {part}" for part in parts)


def preference_words(scenario: Scenario, *, without: tuple[str, ...] = ()) -> str:
    kind = DISTRIBUTIONS[scenario.distribution]
    numbered = scenario.network is None
    levels = [
        f"{f'group {int(group) + 1}' if numbered else group} at {level:g}"
        for position, (group, level) in enumerate(scenario.group_levels)
        if f"group_{position}" not in without and f"group:{group}" not in without
    ]
    if scenario.distribution == "histogram":
        bars = enumerate(scenario.histogram)
        heights = ("varied" if f"bar_{bar}" in without else f"{height:g}" for bar, height in bars)
        levels = [f"heights {', '.join(heights)}"]
    if scenario.cap == 1:
        without += ("cap",)
    names = [name for name in preference_settings(scenario) if name not in without]
    values, n_layers = _values(scenario, names), scenario.size[1]
    if names in (["epsilon"], ["pair_epsilon"]) and _LAYER_COUNTS.isdisjoint(without):
        edge = scenario.epsilon if names == ["epsilon"] else scenario.pair_epsilon / n_layers
        values = [budget_words(edge, n_layers)]
    return "; ".join([kind.label, *levels, *values, *what_if_words(scenario, without=without)])


def preference_settings(scenario: Scenario) -> tuple[str, ...]:
    """The distribution's settings, less the shared level when every group has its own."""
    network = scenario.network
    if scenario.group_levels and (network is None or not pd.isna(network.groups).any()):
        return ()
    return DISTRIBUTIONS[scenario.distribution].settings


def setup(scenario: Scenario, *, without: tuple[str, ...] = ()) -> str:
    """The network and the scoring, in full. `without` names settings that a study varies."""
    if "merge_at_least" in without:
        scenario = scenario.apart()
    if "n_sought" in without:
        scenario = scenario.changed(n_sought=None)
    if "noise_layers" in without:
        scenario = scenario.changed(noise_layers=0)
    if scenario.network is None:
        values = _values(scenario, [name for name in NETWORK_SETTINGS if name not in without])
        network = f"Simulated afresh for each draw{_merging(scenario)}: {'; '.join(values)}."
    else:
        network = (
            f"{network_words(scenario)}. Draws differ in their preferences and flips only, "
            "so the intervals say nothing of other networks."
        )
    sought = f", looking for {scenario.n_sought} communities" if scenario.n_sought else ""
    seed = "" if "seed" in without else f" Seed {scenario.seed}."
    return f"{network} Errors are {scoring(scenario)}{sought}.{seed}"


def error_columns(table: pd.DataFrame, whose: Mapping[str, str] = WHOSE) -> dict[str, list[str]]:
    """A study's errors with their 95% margins, to show."""
    return {
        label: list(map(with_margin, table[f"mean_{of}"], margins(table, of)))
        for of, label in whose.items()
    }


def _merging(scenario: Scenario) -> str:
    return f" ({way_name(scenario.merge_at_least).lower()})" if scenario.merge_at_least else ""


def _values(scenario: Scenario, names: list[str]) -> list[str]:
    labels = (SETTINGS[name].label for name in names)
    return [
        f"{label[0].lower()}{label[1:]} {getattr(scenario, name):g}"
        for name, label in zip(names, labels, strict=True)
    ]
