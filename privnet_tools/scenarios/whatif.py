"""One simulated pass: network -> preferences -> flipped network -> detection -> score."""

from dataclasses import dataclass

import numpy as np

from privnet_core.detection import Detection, detect
from privnet_core.mechanism import FlippedNetwork, flip, unflipped
from privnet_core.metrics import Matching, encode_groups, match
from privnet_core.network import Network
from privnet_core.support.errors import LimitError
from privnet_core.support.lazy import cached_property
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, part_of, silent
from privnet_core.support.seeds import stream
from privnet_tools.scenarios.grouping import Grouping
from privnet_tools.scenarios.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Truth:
    """What detection is scored against, and how many communities it seeks."""

    groups: np.ndarray
    n_sought: int
    is_known: bool  # False: the groups are the communities found in the unflipped network

    @cached_property
    def grouping(self) -> Grouping:
        """The groups as pictures order and name them."""
        codes, names = encode_groups(self.groups)
        if self.groups.dtype.kind in "iu":  # Every page numbers communities from 1.
            names = tuple(str(int(name) + 1) for name in names)
        return Grouping(codes, names, "known group" if self.is_known else "unflipped community")


def truth_of(network: Network, n_sought: int | None, progress: Progress = silent) -> Truth:
    """The known groups or, without them, what the likelihood method finds with no flipping."""
    if network.groups is not None:
        n_groups = len(encode_groups(network.groups)[1])
        if n_sought is None and n_groups > MAX_COMMUNITIES:
            raise LimitError(
                f"The network has {n_groups:,} known groups, and detection finds at most "
                f"{MAX_COMMUNITIES} communities. Set the number of communities to look for "
                "(`n_sought=`), or choose another group column."
            )
        return Truth(network.groups, n_groups if n_sought is None else n_sought, is_known=True)
    original = unflipped(network)
    if n_sought is None:
        untold = detect(original, progress=part_of(progress, 0, 0.8))
        n_sought = untold.n_communities
    found = detect(original, n_sought, progress=part_of(progress, 0.8, 1))
    return Truth(found.labels, n_sought, is_known=False)


def flip_scenario(
    scenario: Scenario, network: Network, progress: Progress = silent
) -> FlippedNetwork:
    """The scenario's flips of `network`, which `scenario.build_network` gave.

    The result holds the true preferences, so budgets and risks are read from it. Detection takes
    `analysts_view` of it.
    """
    return flip(network, scenario.build_preferences(network), scenario.seed, progress=progress)


def analysts_view(scenario: Scenario, flipped: FlippedNetwork) -> FlippedNetwork:
    """The same flips, with the preferences that the analyst is given. Never a source of budgets."""
    if scenario.analyst_knows == "exact" and not scenario.misreport:
        return flipped
    errors = stream(scenario.seed, "misreports").standard_normal(flipped.network.n_nodes)
    given = np.clip(flipped.preferences + scenario.misreport * errors, 0, 1)
    if scenario.analyst_knows == "mean":
        given = np.full_like(given, given.mean())
    elif scenario.analyst_knows == "estimated":
        given = _estimated_preferences(flipped.network, given.mean())
    return FlippedNetwork(flipped.network, given)


def _estimated_preferences(flipped_edges: Network, mean: float) -> np.ndarray:
    """Flipping pulls a person's density toward 1/2. What is left of the gap is in step with f."""
    n_nodes = flipped_edges.n_nodes
    entries_each = max(n_nodes - 1, 1) * flipped_edges.n_layers
    gaps = 0.5 - flipped_edges.degrees.sum(axis=1) / entries_each
    standard_error = (2 * entries_each * n_nodes) ** -0.5
    if abs(gaps.mean()) < 3 * standard_error:  # Half-full layers tell nothing of anyone.
        return np.full(n_nodes, mean)
    return np.clip(gaps * mean / gaps.mean(), 0, 1)


def score(
    flipped: FlippedNetwork, truth: Truth, method: str, seed: int, progress: Progress = silent
) -> tuple[Detection, Matching]:
    """Detect without the truth, then compare with it."""
    found = detect(flipped, truth.n_sought, method, seed, progress=progress)
    return found, match(found.labels, truth.groups)
