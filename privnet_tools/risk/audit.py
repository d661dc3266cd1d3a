"""An empirical check of `release`: the budget that repeated flips of one pair actually show."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import binomtest

from privnet_core.network import Network
from privnet_core.support.checks import number
from privnet_tools.publishing import release

CONFIDENCE = 0.99
_COPIES = 500  # of each of the two people, which makes 250,000 copies of their pair


@dataclass(frozen=True)
class Audit:
    """How often an edge, and a non-edge, were flipped in `trials` tries each."""

    trials: int
    removed: int
    added: int

    @property
    def epsilon(self) -> float:
        """The largest log-ratio of an outcome's frequency with and without the edge."""
        return float(_log_ratios(self.removed / self.trials, self.added / self.trials).max())

    def interval(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        """Holds the mechanism's true budget with at least this probability.

        It spans the budgets that Clopper-Pearson intervals on the two flip rates allow.
        """
        each = (1 + number("confidence", confidence, 0, 1)) / 2
        removed, added = (
            binomtest(flips, self.trials).proportion_ci(each)
            for flips in (self.removed, self.added)
        )
        # Every log-ratio is monotone in both rates, so its extremes are at the corners.
        corners = np.array([_log_ratios(a, b) for a in removed for b in added])
        return max(float(corners.min(axis=0).max()), 0.0), float(corners.max())


def audit_release(f_i: float, f_j: float) -> Audit:
    """The tally of flips when many copies of one pair go through `release`.

    The copies are made up, and linked in one layer but not in the other. Each call is a new draw.
    """
    tensor = np.zeros((2 * _COPIES, 2 * _COPIES, 2), dtype=bool)
    tensor[:, :, 0] = True
    # A release sorts people by name. Padding the numbers keeps them in this order.
    network = Network.from_tensor(tensor, nodes=(f"{node:04}" for node in range(2 * _COPIES)))
    published = release(network, np.repeat([f_i, f_j], _COPIES), allow_exact=True).flipped.network
    linked, unlinked = (
        published.rows(layer, slice(_COPIES))[:, _COPIES:].ravel() for layer in range(2)
    )
    return Audit(len(linked), len(linked) - int(linked.sum()), int(unlinked.sum()))


def _log_ratios(removed: float, added: float) -> np.ndarray:
    """Of each outcome's chance with and without the edge, both ways round. 0 / 0 counts as 1."""
    with_edge, without = np.array([1 - removed, removed]), np.array([added, 1 - added])
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(with_edge == without, 0, np.log(with_edge) - np.log(without))
    return np.r_[ratios, -ratios]
