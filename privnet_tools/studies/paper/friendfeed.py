"""The paper's real-data study (Section 6.2), for a copy of FriendFeed or any other network."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import pandas as pd

from privnet_core.detection import (
    DEFAULT_METHODS,
    Elbow,
    debias,
    estimate_communities,
    k_medians,
    tucker_embedding,
    unit_rows,
)
from privnet_core.mechanism import unflipped
from privnet_core.network import Network
from privnet_core.support.progress import Progress, part_of, silent
from privnet_tools.formats.assembly import sparse_network
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies.engine.study import Study
from privnet_tools.studies.paper.examples import PAPER_REPLICATIONS
from privnet_tools.studies.sweeps import sweep_study

# The paper's Table 1: Algorithm 1's mean error at each share of private people.
PAPER_ERRORS = {
    0.02: 0.0723,
    0.04: 0.0862,
    0.06: 0.0969,
    0.08: 0.1052,
    0.10: 0.1235,
    0.12: 0.1251,
    0.14: 0.1365,
    0.16: 0.1443,
    0.18: 0.1501,
    0.20: 0.1665,
}


@dataclass(frozen=True, eq=False)
class Protocol:
    """A network made ready for the study."""

    n_given: int  # nodes before the giant components were taken
    network: Network  # what is left; its groups are Algorithm 1's result without flipping
    elbow: Elbow
    n_communities: int

    @property
    def caveat(self) -> str:
        """Sizes cannot prove which data this is, so nothing here claims a reproduction."""
        text = (
            "Unless this network is FriendFeed, this is not a reproduction of the paper's Table 1. "
            f"Here {self.network.n_nodes:,} of {self.n_given:,} people are in every layer's giant "
            "component; the paper has 2,012 of 21,006."
        )
        if self.network.n_nodes * min(PAPER_ERRORS) < 1:
            text += " Among so few, 2% is nobody. Keeping fewer layers may leave more people."
        return text

    @property
    def suggestion(self) -> str:
        suggested, counted = self.elbow.n_communities, self.elbow.n_above_noise
        elbow = "" if counted == suggested else f", where the elbow alone points to {counted}"
        return f"Unflipped, these people's suggested K is {suggested}{elbow}. The paper uses 2."

    def with_count(self, n_communities: int) -> "Protocol":
        """The same people, with the truth that Algorithm 1 gives for another K."""
        network = _with_truth(self.network, n_communities)
        return replace(self, network=network, n_communities=n_communities)

    def study(
        self,
        replications: int = PAPER_REPLICATIONS,
        seed: int = 0,
        methods: Iterable[str] = DEFAULT_METHODS,
    ) -> Study:
        scenario = Scenario(
            network=self.network,
            distribution="polarised",
            private_level=0.02,
            open_level=0.98,
            n_sought=self.n_communities,
            seed=seed,
        )
        vary = {"private_share": list(PAPER_ERRORS)}
        return sweep_study(scenario, vary, methods=methods, replications=replications)


def prepare(
    network: Network, n_communities: int | None = None, progress: Progress = silent
) -> Protocol:
    """Take the giant components, the elbow and the truth. Known groups are set aside.

    By default K is the suggested one, but at least 2: with one community nobody can be misplaced.
    """
    kept = _giant_part(network)
    elbow = estimate_communities(unflipped(kept), progress=part_of(progress, 0.2, 0.9))
    count = max(elbow.n_communities, 2) if n_communities is None else n_communities
    return Protocol(network.n_nodes, _with_truth(kept, count), elbow, count)


def _with_truth(network: Network, n_communities: int) -> Network:
    """The network with Algorithm 1's communities as its groups.

    A checkpoint's name hashes these labels, so K-medians keeps to ten restarts here.
    """
    embedding = tucker_embedding(debias(unflipped(network)), rank=n_communities)
    return replace(network, groups=k_medians(unit_rows(embedding), n_communities, restarts=10))


def beside_paper(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(paper_error_on_friendfeed=table["private_share"].map(PAPER_ERRORS))


def _giant_part(network: Network) -> Network:
    # Cutting can split a layer anew, so a network cut on loading would shrink a second time.
    if any("giant component" in cause for cause in network.node_list_leaks):
        return network
    return sparse_network.prepare(network, giant_components=True)
