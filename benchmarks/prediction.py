"""`pn.predict` against the likelihood method's mean error on random scenarios, and its speed.

    python -m benchmarks.prediction speed
    python -m benchmarks.prediction accuracy [--size 150] [--keep errors.json]

The prediction's constants were fitted on other seeds than this grid's. `--keep` names a file for
the simulated errors, so that the grid can be run in pieces of growing `--size`.

Targets: within 0.03 where the weakest signal is 1.5 or more; never more than 0.02 too high; the
method within 0.05 of chance where the strongest signal is under 0.7, given equal communities and
no camps. A prediction costs at most a third of a detection, and a map of 20 by 20 at most 60.
"""

import argparse
import json
import time
from collections.abc import Callable
from functools import partial
from itertools import count, islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import privnet_core as pn

SEED, DRAWS = 2028, 20
Settings = dict[str, Any]


def random_settings(rng: np.random.Generator) -> Settings:
    """A scenario's settings. Each option of the generator leaves its default now and then."""
    settings: Settings = {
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
    distributions: list[Settings] = [
        {"distribution": "hubs", "low": low, "high": high},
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


def is_telling(settings: Settings) -> bool:
    """Whether, by a rule of thumb, recovery is neither hopeless nor certain."""
    scenario = pn.Scenario(**settings)
    model = scenario.planted_model()
    assert model is not None
    f = scenario.build_preferences(scenario.without_edges())
    reach = np.mean(f**2) * np.mean(model.activity**2) / scenario.n_communities
    contrast = scenario.sparsity**2 * (scenario.separation**2 + 0.05)
    noise = 1 - np.mean(f**2) ** 2 * (1 - scenario.sparsity)
    return 0.2 < 4 * scenario.n_nodes * scenario.n_layers * reach**2 * contrast / noise < 25


def measured(scenario: pn.Scenario) -> tuple[float, float]:
    """The likelihood method's error on one draw, and that of guessing."""
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    found = pn.detect(flipped, scenario.n_communities, "likelihood", scenario.seed)
    chance = pn.chance_error(np.asarray(network.groups), scenario.n_communities)
    return pn.hamming_error(found, network), chance


def grid(size: int, keep: Path | None) -> pd.DataFrame:
    """A row a scenario, with means over its draws. Each draw is predicted under its own seed."""
    kept = json.loads(keep.read_text()) if keep and keep.exists() else []
    rng, rows = np.random.default_rng(SEED), []
    chosen = filter(is_telling, (random_settings(rng) for _ in count()))
    for position, settings in enumerate(islice(chosen, size)):
        draws = [pn.Scenario(**settings, seed=seed) for seed in range(DRAWS)]
        if position == len(kept):
            kept.append(list(map(measured, draws)))
            if keep:
                keep.write_text(json.dumps(kept))
        error, chance = np.mean(kept[position], axis=0)
        predictions = list(map(pn.predict, draws))
        signal = np.mean([found.signal for found in predictions], axis=0)
        rows.append(
            {
                "gap": np.mean([found.error for found in predictions]) - error,
                "off_chance": error - chance,
                "strongest": signal[0],
                "weakest": signal[-1],
                "is_forecast": np.mean([found.is_forecast for found in predictions]) > 0.5,
                "is_equal": "imbalance" not in settings,
                "has_camps": settings["distribution"] == "polarised",
            }
        )
    return pd.DataFrame(rows)


def accuracy(size: int, keep: Path | None) -> None:
    table = grid(size, keep)
    checks = [
        ("weakest >= 1.5", "gap", 0.03),
        ("is_forecast", "gap", 0.03),
        ("gap > 0", "gap", 0.02),
        ("strongest < 0.7 and is_equal and not has_camps", "off_chance", 0.05),
        ("strongest >= 0.7 and weakest < 1.5 and is_equal", "gap", 0.075),
        ("weakest < 1.5 and not is_equal", "gap", 0.075),
    ]
    for rows, column, limit in checks:
        sizes = table.query(rows)[column].abs()
        print(
            f"{rows}: |{column}| is within {limit} in {(sizes <= limit).sum()} of {len(sizes)}; "
            f"mean {sizes.mean():.3f}, worst {sizes.max():.3f}"
        )


def processor_time(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return float(np.median(times))


def speed() -> None:
    scenario = pn.Scenario()
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), seed=0)
    detection = processor_time(partial(pn.detect, flipped, 4, "likelihood"), 15)
    cells = [{"high": high, "n_layers": n} for high in np.linspace(0, 1, 20) for n in range(1, 21)]
    jobs: dict[str, Callable[[], object]] = {
        "one prediction": partial(pn.predict, scenario),
        "one at a million people": partial(pn.predict, scenario, n_nodes=10**6),
        "a map of 20 by 20": lambda: [pn.predict(scenario, **cell) for cell in cells],
        "planning the people": partial(pn.plan_size, scenario, 0.01),
    }
    for name, job in jobs.items():
        print(f"{name}: {processor_time(job, 5) / detection:.2f} detections")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["accuracy", "speed"])
    parser.add_argument("--size", type=int, default=150)
    parser.add_argument("--keep", type=Path)
    arguments = parser.parse_args()
    with threadpool_limits(1):
        if arguments.part == "speed":
            speed()
        else:
            accuracy(arguments.size, arguments.keep)
