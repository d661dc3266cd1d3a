"""Detection on real networks with known groups, beside its rivals, all on the same flips.

    python -m benchmarks.real_networks [FOLDER...] [--plot FILE.svg]
    python -m benchmarks.real_networks [FOLDER...] --constants --most-nodes 1000

Each subfolder of a FOLDER is one network: edges and a node table with a `group` column, or one of
`GROUP_COLUMNS`. Without a FOLDER only AUCS is run. With --constants, each constant that was fitted
to real networks is chosen again without the network that it is then judged on.
"""

import argparse
import warnings
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from scipy.cluster.vq import kmeans, vq
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

import privnet_core as pn
from benchmarks.comparison import polarised, uniform
from privnet_core.detection import Detection
from privnet_core.detection.likelihood import constants
from privnet_core.mechanism import unflipped
from privnet_core.metrics import encode_groups, match

GROUP_COLUMNS = {
    "ckm": "nodeCity",
    "highschool": "group",
    "schoolfriends_csv": "class",
    "cora_mat": "C",
}
_AT_3, _AT_1_5 = float(pn.shared_preference(3)), float(pn.shared_preference(1.5))
SETTINGS = {
    "unflipped": uniform(1, 1),
    "epsilon 3": uniform(_AT_3, _AT_3),
    "epsilon 1.5": uniform(_AT_1_5, _AT_1_5),
    "polarised": polarised,
}
# For each fitted constant: the figure that it was fitted to, and other values that it could have.
ALTERNATIVES = {
    "MODULARITY_POWER": ("told", (1, 4)),
    "VOTE_POWER": ("told", (2, 12)),
    "MOST_EVEN_VARIANCE": ("told", (0.05, 0.4)),
    "STRAY_SHARE": ("gap", (0, 0.8)),
    "NOISE_POWER": ("gap", (0.1, 0.5)),
    "MOST_EXTRA": ("not told", (6, 24)),
    "LEAST_MODULARITY": ("not told", (0.04, 0.12)),
    "TIGHTNESS": ("not told", (0, 0.6)),
    "LIFETIME_WEIGHT": ("not told", (0, 0.25)),
    "LABEL_PRICE": ("not told", (1, 4)),
}


class Case(NamedTuple):
    network: str
    setting: str
    seed: int
    flipped: pn.FlippedNetwork
    groups: Any
    n_groups: int
    unflipped: Detection  # told the number of groups


def networks(folders: list[Path]) -> Iterator[tuple[str, pn.Network]]:
    yield "aucs", pn.sample_network("aucs")
    for folder in (inner for outer in folders for inner in sorted(outer.iterdir())):
        if folder.name in GROUP_COLUMNS or (folder / "nodes.csv").exists():
            files = sorted(path for path in folder.iterdir() if not path.name.startswith("README"))
            with warnings.catch_warnings(action="ignore", category=pn.PrivNetWarning):
                network = pn.read_network(*files, groups=GROUP_COLUMNS.get(folder.name))
            if network.groups is not None:
                yield folder.name, network


def spectral_labels(flipped: pn.FlippedNetwork, n_communities: int) -> np.ndarray:
    """Regularised spectral clustering (Qin and Rohe 2013) of the debiased layers' sum."""
    total = np.sum([flipped.debiased_rows(n) for n in range(flipped.network.n_layers)], axis=0)
    degrees = total.sum(axis=1).clip(0)
    scale = (degrees + degrees.mean()) ** -0.5
    _, vectors = eigsh(total * np.outer(scale, scale), n_communities, which="LA", v0=scale)
    points = pn.unit_rows(vectors)
    return vq(points, kmeans(points, n_communities, seed=0)[0])[0]


def louvain_labels(flipped: pn.FlippedNetwork, seed: int) -> np.ndarray:
    """networkx's Louvain on the layers' sum. The very private would drown it, so they sit out."""
    is_open = flipped.preferences > 0.1
    total = flipped.network.to_tensor().sum(axis=2)[np.ix_(is_open, is_open)]
    parts = nx.community.louvain_communities(nx.from_numpy_array(total), seed=seed)
    labels = np.zeros(len(is_open), dtype=int)  # they join the largest
    for label, part in enumerate(sorted(parts, key=len, reverse=True)):
        labels[np.flatnonzero(is_open)[list(part)]] = label
    return labels


def scored(case: Case, *, told: bool) -> tuple[Detection, pd.DataFrame]:
    """The likelihood method's result, and a row a person.

    `misplaced` is against the known groups, and NaN for someone without one. `moved` is against the
    result on the unflipped network, which is what confidence speaks of.
    """
    found = pn.detect(case.flipped, case.n_groups if told else None, "likelihood", case.seed)
    matching = match(found.labels, case.groups)
    return found, pd.DataFrame(
        {
            "confidence": found.confidence,
            "misplaced": np.where(matching.known, matching.misplaced, np.nan),
            "moved": match(found.labels, case.unflipped.labels).misplaced,
            "setting": case.setting,
            "weight": 1 / len(found.labels),
        }
    )


def gap(people: pd.DataFrame) -> float:
    """How far the share that flipping is claimed to have moved is from the share that it moved."""
    return abs(1 - people["confidence"].mean() - people["moved"].mean())


def compare(cases: list[Case], picture: Path | None) -> None:
    runs, everyone = {}, []
    for case in cases:
        (as_told, told), (found, untold) = scored(case, told=True), scored(case, told=False)
        rivals = {
            "Algorithm 1": pn.detect(case.flipped, case.n_groups, "tucker", case.seed).labels,
            "spectral": spectral_labels(case.flipped, case.n_groups),
            "Louvain": louvain_labels(case.flipped, case.seed),
        }
        levels = [found.labels, *found.levels.values()]
        halves = np.array_split(told.sort_values("confidence")["moved"].to_numpy(), 2)
        runs[case[:3]] = {
            "K": case.n_groups,
            "suggested": found.n_communities,
            **{name: pn.hamming_error(labels, case.groups) for name, labels in rivals.items()},
            "told": told["misplaced"].mean(),
            "not told": untold["misplaced"].mean(),
            "best level": min(pn.hamming_error(labels, case.groups) for labels in levels),
            "gap": gap(told),
            "gap if shown": gap(told) if as_told.has_structure else np.nan,
            "surer half": halves[1].mean(),
            "other half": halves[0].mean(),
        }
        if as_told.has_structure and case.setting.startswith("epsilon"):
            everyone.append(told)
    cells = pd.DataFrame(runs).T.groupby(level=[0, 1], sort=False).mean()
    by_setting = cells.groupby(level=1, sort=False).mean().T.assign(all=cells.mean()).T
    print(cells.round(2).to_string(), by_setting.round(3).to_string(), sep="\n\n")
    if picture:
        plot(pd.concat(everyone, ignore_index=True), picture)


def leave_one_out(cases: list[Case]) -> None:
    """Each constant in turn: every network gets the value that is best on all the others."""

    def losses(figure: str) -> pd.Series:
        runs = (scored(case, told=figure != "not told")[1] for case in cases)
        values = [gap(run) if figure == "gap" else run["misplaced"].mean() for run in runs]
        return pd.Series(values).groupby([case.network for case in cases]).mean()

    as_set = {figure: losses(figure) for figure in ("told", "not told", "gap")}
    for name, (figure, others) in ALTERNATIVES.items():
        table = pd.DataFrame({getattr(constants, name): as_set[figure]})
        for value in others:
            with patch.object(constants, name, value):
                table[value] = losses(figure)
        left_out = np.mean([table.loc[n, table.drop(n).mean().idxmin()] for n in table.index])
        means = table.mean().round(3).to_dict()
        print(f"{name}, {figure}: by value {means}; left out {left_out:.3f}", flush=True)


def plot(people: pd.DataFrame, path: Path) -> None:
    """Each run weighs the same, or the largest network would be the whole picture."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.plot([0, 100], [0, 100], ":", color="grey", label="as claimed")
    for (name, rows), colour in zip(people.groupby("setting"), ["#E69F00", "#0072B2"], strict=True):
        bins = pd.cut(rows["confidence"], [0, 0.3, 0.45, 0.6, 0.75, 0.85, 0.9, 1.01])
        values = rows[["confidence", "moved"]].assign(one=1).mul(rows["weight"], axis=0)
        sums = values.groupby(bins, observed=True).sum()
        means = 100 * sums.div(sums["one"], axis=0)
        axes.plot(means["confidence"], 100 - means["moved"], "o-", color=colour, label=name)
    axes.set(xlabel="Confidence claimed (%)", ylabel="People whom flipping did not move (%)")
    axes.legend(frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "privnet"}):
        figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description="Accuracy on real networks with known groups.")
    parser.add_argument("folders", type=Path, nargs="*")
    parser.add_argument("--flips", type=int, default=1, help="seeds a cell")
    parser.add_argument("--first-seed", type=int, default=20)
    parser.add_argument("--most-nodes", type=int, default=5000, help="skip larger networks")
    parser.add_argument("--constants", action="store_true", help="leave each network out in turn")
    parser.add_argument("--plot", type=Path, help="write the reliability plot here")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.flips)
    cases = []
    for name, network in networks(arguments.folders):
        if network.n_nodes > arguments.most_nodes:
            continue
        n_groups = len(encode_groups(network.groups)[1])
        for setting, seed in product(SETTINGS, seeds):
            plain = pn.detect(unflipped(network), n_groups, seed=seed)
            flipped = pn.flip(network, SETTINGS[setting](network.n_nodes, seed), seed)
            cases.append(Case(name, setting, seed, flipped, network.groups, n_groups, plain))
    with threadpool_limits(1):
        if arguments.constants:
            leave_one_out(cases)
        else:
            compare(cases, arguments.plot)


if __name__ == "__main__":
    main()
