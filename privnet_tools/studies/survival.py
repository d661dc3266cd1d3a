"""Which analyses survive flipping: one measure that scores any of them on a simulated release."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from privnet_core.detection import Detection, detect
from privnet_core.mechanism import FlippedNetwork, unflipped
from privnet_core.merging import merge_layers
from privnet_core.metrics import chance_error, hamming_error
from privnet_core.network import Network
from privnet_core.support.errors import PreferenceError, SettingError
from privnet_core.support.lazy import cached_property
from privnet_core.support.progress import Progress, silent
from privnet_tools.analysis.counts import estimate_statistics
from privnet_tools.analysis.entries import advised_min_preference, ratio
from privnet_tools.analysis.mixing import estimate_mixing
from privnet_tools.analysis.ranks import likely_degrees
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.whatif import Truth, analysts_view, flip_scenario
from privnet_tools.studies.engine.runner import run_study
from privnet_tools.studies.engine.study import Cell, Rows, Study
from privnet_tools.studies.measures import network_and_truth
from privnet_tools.studies.sweeps import DEFAULT_REPLICATIONS, check_scenario


@dataclass(frozen=True)
class Analysis:
    """Something that a recipient may want to know. Its error runs from 0 to 1."""

    label: str
    error_name: str
    good: float  # up to this mean error the analysis survives
    rough: float  # beyond this it is lost
    guess_error: float = 1.0  # the error without any data; that of communities is computed


ANALYSES = {
    "communities": Analysis("Communities", "People misplaced", 0.1, 0.35),
    "density": Analysis("Density", "Relative error of the density", 0.05, 0.25),
    "mixing": Analysis("Mixing", "Error in the share of links within groups", 0.05, 0.15, 0.25),
    "best_connected": Analysis("Best connected", "Best-connected tenth missed", 0.25, 0.6, 0.9),
    "clustering": Analysis("Clustering", "Relative error of the clustering", 0.1, 0.3),
}

# What is true of a network can be slow to find, so each process finds it once. The keys are weak,
# so that nothing of a network outlives its study.
_true_shares: WeakKeyDictionary[Network, dict[tuple, float]] = WeakKeyDictionary()


def what_survives(
    scenario: Scenario,
    *,
    replications: int = DEFAULT_REPLICATIONS,
    attribute: str | None = None,
    told_k: bool = True,
    workers: int | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """How well a recipient could do each analysis, over many draws of the scenario's network.

    The recipient leaves out the people whose noise would swamp an estimate, and is scored against
    the whole true network, so any bias shows. Layers are pooled. A merged release is scored against
    the pairs that are linked in any layer.

    Args:
        attribute: the column of the node table for mixing. By default it is the known groups or,
            without any, the communities that are found with no flipping.
        told_k: whether the recipient is told the number of communities.

    Returns:
        A row an analysis: communities, density, mixing, best_connected and clustering. It has the
        `truth`; the `typical` (median) result, with 8 draws in 10 from `low` to `high`;
        `mean_error` with its `std_error` and `replications`; the share of people `covered`; and a
        `verdict`: "survives", "roughly" or "lost". Communities and the best connected tenth are
        given as the share of people got right, and the truth of communities is that share with no
        flipping. The errors of density and clustering are relative.

    >>> scenario = pn.Scenario(n_nodes=100, distribution="alike", level=0.95)
    >>> table = pn.what_survives(scenario, replications=3, workers=1)
    >>> table.set_index("analysis").verdict["mixing"]
    'survives'
    """
    study = survival_study(scenario, replications, attribute, told_k)
    return survival_table(run_study(study, workers=workers, progress=progress).trials())


def survival_study(
    scenario: Scenario,
    replications: int = DEFAULT_REPLICATIONS,
    attribute: str | None = None,
    told_k: bool = True,
) -> Study:
    """The study that `what_survives` runs. Every draw flips the same network."""
    check_scenario(scenario)
    network = scenario.plain().build_network()
    if attribute is not None:
        _column(network, attribute)
    cell = Cell({}, scenario.changed(network=network))
    return Study([cell], Survival(bool(told_k), attribute), replications, seed=scenario.seed)


def survival_table(trials: pd.DataFrame) -> pd.DataFrame:
    """The table of `what_survives`, from as many draws as have finished."""
    table = trials.groupby("analysis", sort=False, as_index=False).agg(
        truth=("truth", "median"),
        typical=("estimate", "median"),
        low=("estimate", lambda values: values.quantile(0.1)),
        high=("estimate", lambda values: values.quantile(0.9)),
        mean_error=("error", "mean"),
        std_error=("error", "sem"),
        replications=("error", "size"),
        covered=("covered", "mean"),
        guess_error=("guess_error", "mean"),
    )
    return table.assign(verdict=table.apply(_verdict, axis=1)).drop(columns="guess_error")


def _verdict(row: pd.Series) -> str:
    if math.isnan(row.mean_error) or not row.guess_error:
        return "nothing to measure"
    analysis, error = ANALYSES[row.analysis], row.mean_error
    # Flipping is judged only by the people whom it misplaces beyond those misplaced without it.
    added = error - (1 - row.truth) if row.analysis == "communities" else error
    if added > analysis.rough or error > 0.85 * row.guess_error:
        return "lost"
    return "survives" if added <= analysis.good else "roughly"


def checked_analysis(name: str) -> Analysis:
    """The analysis of that name, or an error that lists the names."""
    if name not in tuple(ANALYSES):
        raise SettingError(f"analysis is {name!r}. Choose from: {', '.join(ANALYSES)}.")
    return ANALYSES[name]


@dataclass(frozen=True)
class Survival:
    """A study's measure, with a row from `Draw.score` for each analysis."""

    told_k: bool = True
    attribute: str | None = None

    def __call__(self, scenario: Scenario) -> Rows:
        draw = Draw(scenario, "likelihood", self.told_k, self.attribute)
        communities, *others = map(draw.score, ANALYSES)
        # Links need not follow the known groups, and flipping is not to blame for that.
        return [communities | {"truth": draw.true_share("communities")}, *others]


@dataclass
class Draw:
    """One simulated release, and how well its recipient does. Detection waits until needed."""

    scenario: Scenario
    method: str
    told_k: bool
    attribute: str | None

    def __post_init__(self) -> None:
        scenario = self.scenario
        self._plain = scenario.plain().build_network()
        # The estimates are scored against this network.
        self._whole = merge_layers(self._plain) if scenario.merge_at_least else self._plain
        self.network = scenario.merged(scenario.with_noise(self._plain))
        self.flipped = flip_scenario(scenario, self.network)
        self._seen = analysts_view(scenario, self.flipped)

    @cached_property
    def truth(self) -> Truth:
        return network_and_truth(self.scenario.plain().changed(network=self._plain))[1]

    @cached_property
    def found(self) -> Detection:
        count = self.truth.n_sought if self.told_k else None
        return detect(self._seen, count, self.method, self.scenario.seed)

    def score(self, name: str) -> dict[str, float | str]:
        """The recipient's `estimate` and its `error`, the `truth`, and the share `covered`."""
        guess, truth, covered = checked_analysis(name).guess_error, 1.0, 1.0
        if name == "communities":
            guess = guess_error(self.truth)
            estimate = 1 - hamming_error(self.found.labels, self.truth.groups)
        elif name == "best_connected":
            estimate = self._top_tenth_found()
        else:
            f = self._seen.preferences
            threshold = advised_min_preference(f, links_each=2 if name == "clustering" else 1)
            truth, covered = self.true_share(name), float(np.mean(f >= threshold))
            try:
                estimate = self._share(name, self._seen, threshold)
            except PreferenceError:  # nearly everyone is fully private
                estimate = math.nan
        error = abs(estimate - truth)
        if name in ("density", "clustering") and error > 0:
            error /= max(truth, error)
        if math.isnan(estimate) and not math.isnan(truth):
            error = 1.0
        row = {"error": error, "guess_error": guess, "truth": truth, "estimate": estimate}
        return {"analysis": name, **row, "covered": covered}

    def true_share(self, name: str) -> float:
        """What the analysis gives with no flipping. For communities, the share placed rightly."""
        known = _true_shares.setdefault(self._plain, {})
        key = (name, self._whole.n_layers, self.scenario.n_sought)
        # Equal networks can differ in their attributes, so mixing, which is quick, is never kept.
        if name == "mixing" or (key not in known and name != "communities"):
            known[key] = self._share(name, unflipped(self._whole), 0.0)
        elif key not in known:
            found = detect(unflipped(self._plain), self.truth.n_sought)
            known[key] = 1 - hamming_error(found.labels, self.truth.groups)
        return known[key]

    def _share(self, name: str, flipped: FlippedNetwork, threshold: float) -> float:
        """Density, mixing or clustering, pooled over the layers that are not added noise."""
        own = slice(self._whole.n_layers)
        if name == "mixing":
            given = self.attribute
            groups = self.truth.groups if given is None else _column(self._plain, given)
            if pd.Series(groups).nunique() < 2:
                return math.nan
            links = estimate_mixing(flipped, groups, min_preference=threshold).links[..., own]
            part, whole = 2 * links.trace().sum(), links.sum() + links.trace().sum()
        else:
            counts = estimate_statistics(flipped, min_preference=threshold)
            if name == "density":
                part, whole = counts.edges[own].mean(), math.comb(counts.kept.sum(), 2)
            else:
                part, whole = 3 * counts.triangles[own].sum(), counts.two_stars[own].sum()
        return float(np.clip(ratio(part, whole), 0, 1))

    def _top_tenth_found(self) -> float:
        """How many of the recipient's top tenth truly belong there. A tie at the cut belongs."""
        degrees = self._whole.degrees.sum(axis=1)
        likely = likely_degrees(self._seen, range(self._whole.n_layers))
        n_top = math.ceil(len(degrees) / 10)
        return float(np.mean(degrees[np.argsort(-likely)[:n_top]] >= np.sort(degrees)[-n_top]))


def _column(network: Network, attribute: str) -> np.ndarray:
    if attribute not in tuple(network.attributes):
        columns = ", ".join(network.attributes) or "none, so read it with a node table"
        raise SettingError(f"attribute is {attribute!r}. The network's columns are: {columns}.")
    return network.attributes[attribute]


def guess_error(truth: Truth) -> float:
    """The error without any data: of random labels, or of one label for all if that is less."""
    all_together = hamming_error(np.zeros(len(truth.groups), dtype=int), truth.groups)
    return min(chance_error(truth.groups, truth.n_sought), all_together)
