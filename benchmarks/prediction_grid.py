"""Seeded random scenarios, and the likelihood method's errors on them."""

import json
from itertools import count, islice
from pathlib import Path

import numpy as np

import privnet_core as pn

DRAWS = 12


def random_settings(rng):
    """A scenario's settings. Each option of the generator leaves its default now and then."""
    settings = {
        "n_nodes": int(np.exp(rng.uniform(np.log(100), np.log(900)))),
        "n_layers": int(rng.choice([1, 2, 3, 4, 6, 8, 12, 16])),
        "n_communities": int(rng.choice([2, 2, 3, 3, 4, 4, 5, 6, 8])),
    }
    options = {
        "sparsity": np.exp(rng.uniform(np.log(0.04), 0)),
        "separation": rng.uniform(-0.5, 0.5),
        "degree_spread": rng.uniform(0, 0.95),
        "imbalance": rng.uniform(1, 6),
        "disagreement": rng.uniform(0, 1),
        "hub_ratio": rng.uniform(1, 5),
    }
    settings |= {name: round(value, 2) for name, value in options.items() if rng.random() < 0.25}
    if rng.random() < 0.15:
        settings["noise_layers"] = int(rng.integers(1, 9))
    low, high = np.sort(rng.random(2)).round(2).tolist()
    a, b = rng.uniform(0.5, 5, 2).round(1).tolist()
    camps = {"private_share": round(rng.uniform(0.05, 0.8), 2), "open_level": max(high, 0.3)}
    distributions = [
        {"distribution": "uniform", "low": 0.0, "high": high},
        {"distribution": "uniform", "low": low, "high": high},
        {"distribution": "beta", "beta_a": a, "beta_b": b},
        {"distribution": "polarised", **camps},
        {"distribution": "alike", "level": round(rng.random(), 2)},
        {"distribution": "epsilon", "epsilon": round(rng.exponential(1), 2)},
        {"distribution": "pair_epsilon", "pair_epsilon": round(rng.exponential(4), 1)},
        {"distribution": "histogram", "histogram": (rng.integers(0, 5, 5) + 0.1).tolist()},
    ]
    return settings | distributions[rng.integers(len(distributions))]


def is_telling(settings):
    """Whether, by a rule of thumb, recovery is neither hopeless nor certain."""
    scenario = pn.Scenario(**settings)
    model = scenario.planted_model()
    f = scenario.build_preferences(scenario.without_edges())
    reach = np.mean(f**2) * np.mean(model.activity**2) / scenario.n_communities
    contrast = scenario.sparsity**2 * (scenario.separation**2 + 0.05)
    noise = 1 - np.mean(f**2) ** 2 * (1 - scenario.sparsity)
    return 0.2 < 4 * scenario.n_nodes * scenario.n_layers * reach**2 * contrast / noise < 25


def measured_grid(seed, size, path):
    """Each scenario's settings, and the method's error on each draw. `path` keeps them."""
    path, rng = Path(path), np.random.default_rng(seed)
    rows = json.loads(path.read_text()) if path.exists() else []
    chosen = filter(is_telling, (random_settings(rng) for _ in count()))
    for settings in islice(chosen, len(rows), size):
        errors = [error_of(pn.Scenario(**settings, seed=draw)) for draw in range(DRAWS)]
        rows.append({"settings": settings, "errors": errors})
        path.write_text(json.dumps(rows))
    return rows


def error_of(scenario):
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    found = pn.detect(flipped, scenario.n_communities, "likelihood", scenario.seed)
    return pn.hamming_error(found, network)
