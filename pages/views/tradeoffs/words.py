"""Scenarios and estimates as plain text, fit for the page and the report alike."""

from collections.abc import Callable, Mapping

import pandas as pd

from privnet_tools import DISTRIBUTIONS, NETWORK_SETTINGS, SETTINGS, Scenario
from privnet_tools.figures import (
    SOURCE_NAMES,
    budget_words,
    counted,
    epsilon_text,
    percent,
    what_if_words,
    with_margin,
)
from privnet_tools.studies import Answer, margin, sample_name

WHOSE = {"error": "Everyone", "private_error": "Private people", "open_error": "Open people"}
_LAYER_COUNTS = {"n_layers", "noise_layers", "merge_at_least"}
CAMPS = "Private people are those below the middle of the range of preferences; the rest are open."
SEARCH = (
    "The answer is the most private setting tried whose whole 95% interval is within the target. "
    "It is then checked on draws that the search never saw; if their mean misses, up to two more "
    "open settings are checked. The target is for the mean: a single release can do worse."
)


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
        for position, (group, level) in enumerate(scenario.group_levels)
        if f"group_{position}" not in without and f"group:{group}" not in without
    ]
    if scenario.distribution == "histogram":
        bars = enumerate(scenario.histogram)
        heights = ("varied" if f"bar_{bar}" in without else f"{height:g}" for bar, height in bars)
        levels = [f"heights {', '.join(heights)}"]
    names = [name for name in preference_settings(scenario) if name not in without]
    values, n_layers = _values(scenario, names), scenario.size[1]
    if names in (["epsilon"], ["pair_epsilon"]) and _LAYER_COUNTS.isdisjoint(without):
        edge = scenario.epsilon if names == ["epsilon"] else scenario.pair_epsilon / n_layers
        values = [budget_words(edge, n_layers)]
    return "; ".join([kind.label, *levels, *values, *what_if_words(scenario, without=without)])


def preference_settings(scenario: Scenario) -> tuple[str, ...]:
    """The distribution's settings, less the shared level when every community has its own."""
    network = scenario.network
    if scenario.group_levels and (network is None or not pd.isna(network.groups).any()):
        return ()
    return DISTRIBUTIONS[scenario.distribution].settings


def setup(scenario: Scenario, *, without: tuple[str, ...] = (), method: str = "tucker") -> str:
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
    return f"{network} {scoring(scenario, method)}" + f" Seed {scenario.seed}." * (
        "seed" not in without
    )


def scoring(scenario: Scenario, method: str) -> str:
    """What errors are scored against. Without known groups, `method` stands in for them."""
    truth = "the known groups"
    if scenario.network is not None and scenario.network.groups is None:
        finder = "Algorithm 1" if method == "tucker" else "the likelihood method"
        truth = f"what {finder} finds in the unflipped layers apart, which may itself be wrong"
    sought = f", looking for K = {scenario.n_sought}" if scenario.n_sought else ""
    return f"Errors are scored against {truth}{sought}."


def headline(answer: Answer, if_it_holds: str) -> str:
    failures = {"unreachable": "Out of reach", "unsure": "Too close to call"}
    return if_it_holds if answer.outcome == "holds" else failures.get(answer.outcome, "Unconfirmed")


def explanation(answer: Answer, setting: Callable[[float], str], most_private: float) -> str:
    """How a planner's answer came about. `setting` puts one of its values in words."""
    if not answer.checks:
        unsure = ", or ask for more draws" * (answer.outcome == "unsure")
        least = f"{percent(answer.least_error)}, at {setting(answer.least_error_at)}"
        return f"The lowest mean error found is {least}. Allow more error{unsure}."
    check = (
        f"On {answer.fresh_draws} fresh draws at {setting(answer.value)} the mean error was "
        f"{with_margin(answer.fresh_error, answer.fresh_margin)}; {answer.fresh_draws_met} of them "
        "met the target."
    )
    if answer.outcome == "failed_check":
        return f"{check} Ask for more draws, or allow more error."
    return "Even guessing meets this target. " * (answer.value == most_private) + check


def error_columns(table: pd.DataFrame, whose: Mapping[str, str] = WHOSE) -> dict[str, list[str]]:
    """A study's errors with their 95% margins, to show."""
    return {
        label: list(map(with_margin, table[f"mean_{of}"], margins(table, of)))
        for of, label in whose.items()
    }


def budget_columns(table: pd.DataFrame) -> dict[str, pd.Series]:
    return {
        "Largest ε, edge": table.mean_largest_epsilon.map(epsilon_text),
        "Largest ε, pair": table.mean_largest_pair_epsilon.map(epsilon_text),
        "Pairs with half that or more": table.mean_weakest_share.map(percent),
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
