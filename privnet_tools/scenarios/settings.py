"""What each number in a `Scenario` is called, and the range that sliders and sweeps offer.

The functions behind them accept more: any size within `privnet_core.support.limits`, for one.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Setting:
    label: str
    low: float
    high: float
    step: float
    help: str
    ends: tuple[str, ...] = ()  # A setting of privacy has a word for its low end and its high end.

    @property
    def is_whole(self) -> bool:
        return isinstance(self.step, int)

    def bounded(self, value: float) -> float:
        """The nearest value in range, of the setting's own type."""
        value = min(max(value, self.low), self.high)
        return round(value) if self.is_whole else float(value)


@dataclass(frozen=True)
class Distribution:
    label: str
    settings: tuple[str, ...]  # the most telling one first


_OPENING, _CLOSING = ("private", "open"), ("open", "private")


def _preference(label: str, help: str) -> Setting:
    return Setting(label, 0.0, 1.0, 0.01, f"{help} 0 is fully private, 1 is fully open.", _OPENING)


SETTINGS = {
    "high": _preference("Highest preference", "The open end of the range."),
    "low": _preference("Lowest preference", "The private end of the range."),
    "beta_a": Setting("Pull toward open (a)", 0.2, 10.0, 0.1, "The a of Beta(a, b).", _OPENING),
    "beta_b": Setting("Pull toward private (b)", 0.2, 10.0, 0.1, "The b of Beta(a, b).", _CLOSING),
    "private_share": Setting(
        "Share who are private", 0.0, 1.0, 0.01, "They are chosen at random.", _CLOSING
    ),
    "private_level": _preference("Private people's preference", "What the private share chooses."),
    "open_level": _preference("Open people's preference", "What everyone else chooses."),
    "level": _preference("Shared preference (f)", "Held by everyone without one of their own."),
    "cap": _preference("Cap on preferences", "Anyone who chose more than this is lowered to it."),
    "epsilon": Setting(
        "Budget of each link (ε)", 0.0, 8.0, 0.05, "For one pair in one layer.", _OPENING
    ),
    "pair_epsilon": Setting(
        "Budget of each pair (ε)", 0.0, 20.0, 0.1, "Over all its layers.", _OPENING
    ),
    "merge_at_least": Setting(
        "Layers needed for a merged link",
        0,
        64,
        1,
        "Before flipping, link the pairs who are linked in this many layers. 0 keeps layers apart.",
    ),
    "noise_layers": Setting(
        "Noise layers", 0, 32, 1, "Extra layers, as dense as the others, with no communities."
    ),
    "misreport": Setting(
        "Error in stated preferences",
        0.0,
        0.5,
        0.01,
        "How far stated preferences stray from the true ones: the standard deviation.",
    ),
    "n_nodes": Setting("People (n)", 20, 3000, 10, "The same people are in every layer."),
    "n_layers": Setting("Layers (L)", 1, 64, 1, "Kinds of link, such as work and friendship."),
    "n_communities": Setting("Planted communities", 1, 10, 1, "The truth to be recovered."),
    "sparsity": Setting(
        "Link density (sparsity s)", 0.01, 1.0, 0.01, "Multiplies the chance of every link."
    ),
    "separation": Setting(
        "Community separation",
        -0.5,
        0.5,
        0.05,
        "The extra chance of a link within a community. Below 0, between communities.",
    ),
    "degree_spread": Setting(
        "Degree spread", 0.0, 0.95, 0.05, "How much people differ in their number of links."
    ),
    "imbalance": Setting(
        "Largest over smallest community", 1.0, 10.0, 0.5, "1 gives equal expected sizes."
    ),
    "disagreement": Setting(
        "Share of layers that disagree",
        0.0,
        1.0,
        0.05,
        "The last layers link between communities where the others link within.",
    ),
    "hub_ratio": Setting(
        "Hubs' activity over the rest's",
        1.0,
        10.0,
        0.5,
        "A tenth of the people are hubs; everyone else's activity is divided by this. 1: no hubs.",
    ),
}

NETWORK_SETTINGS = (
    "n_nodes",
    "n_layers",
    "n_communities",
    "sparsity",
    "separation",
    "degree_spread",
    "imbalance",
    "disagreement",
    "hub_ratio",
)

# These apply whatever the distribution, and to a given network too. At 0 they change nothing.
GENERAL_SETTINGS = ("merge_at_least", "noise_layers", "misreport")

# What detection is told of the preferences. The flips always use the true ones.
ANALYST_KNOWS = {
    "exact": "Each person's preference",
    "mean": "Only their mean",
    "estimated": "An estimate from the published links",
}

DISTRIBUTIONS = {
    "uniform": Distribution("Spread evenly (uniform)", ("high", "low")),
    "beta": Distribution("Bell or U shape (Beta)", ("beta_a", "beta_b")),
    "polarised": Distribution(
        "Two camps (polarised)", ("private_share", "private_level", "open_level")
    ),
    "alike": Distribution("Everyone alike, by preference", ("level",)),
    "epsilon": Distribution("Everyone alike, by link budget", ("epsilon",)),
    "pair_epsilon": Distribution("Everyone alike, by pair budget", ("pair_epsilon",)),
    "group": Distribution("By group", ("level",)),
    "hubs": Distribution("Hubs are the most private", ("high", "low")),
    "histogram": Distribution("Your own histogram", ("cap",)),
    "file": Distribution("From the node table", ("cap",)),
}
