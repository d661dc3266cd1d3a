"""What the Method page sends to its screen. tests/browser/test_method.py drives the screen."""

import json
import re
from dataclasses import asdict
from functools import cache
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy.stats import ortho_group

import privnet_core as pn
from benchmarks.steps import errors
from privnet_core.support.progress import silent
from privnet_tools import Received, Steps, Switches, flip_scenario
from privnet_tools.figures import SteadyView, percent
from privnet_tools.screens import EXAMPLES, METHOD, elbow_panel
from privnet_tools.support import DASHBOARD
from tests.helpers.app import open_page

SMALL = pn.Scenario(n_nodes=90, n_layers=3, n_communities=3, low=0.3, high=1.0)
kept = cache(lambda kind, key: [])


def keep(kind, key, work):
    if not (box := kept(kind, key)):
        box.append(work(silent))
    return box[0]


STEPS = Steps(keep)


def frame(chosen, **options):
    return json.loads(METHOD.text("frame", STEPS, chosen, options))


def screen(app):
    (sent,) = (e.proto for e in app.get("bidi_component") if e.proto.id.endswith("screen"))
    data = json.loads(sent.json or sent.mixed.json)
    return data | json.loads(data["frame"])


def test_the_errors_are_those_of_the_public_steps():
    network = SMALL.build_network()
    flipped = flip_scenario(SMALL, network)
    raw = pn.k_medians(pn.tucker_embedding(flipped.network.to_tensor(), 3), 3)
    expected = [
        pn.hamming_error(found, network.groups)
        for found in (pn.detect(flipped, 3, "tucker").labels, raw)
    ]
    shown = frame(SMALL, debias=False, normalise=False)
    assert [text for _, text in shown["headline"]["errors"]] == list(map(percent, expected))
    assert np.mean(shown["people"]["misplaced"]) == pytest.approx(expected[1])
    assert shown["layer"]["pictures"][0] == shown["layer"]["pictures"][1]
    assert shown["places"]["points"] == shown["places"]["rays"]


def test_the_layer_shown_is_the_one_that_stands_in():
    def rays(**options):
        return frame(SMALL, **options)["places"]["rays"]

    assert rays(layer=1) == rays(layer=2)
    assert rays(layer=1, combine="one") != rays(layer=2, combine="one")


def test_a_persons_row_is_by_community_and_then_preference():
    people = frame(SMALL)["people"]
    down = [(people["group"][i], people["preferences"][i]) for i in np.argsort(people["rows"])]
    assert down == sorted(down)


@pytest.mark.parametrize("n_groups", [1, 2, 3, 4, 7])
def test_no_turn_of_the_embedding_moves_the_picture(n_groups):
    codes = np.arange(70) % n_groups
    rows = pn.unit_rows(np.eye(7)[codes] + np.random.default_rng(0).normal(0, 0.2, (70, 7)))
    turned = rows @ ortho_group.rvs(7, random_state=0)
    places = SteadyView(rows, codes, n_groups).places(rows)
    after = SteadyView(turned, codes, n_groups).places(turned)
    np.testing.assert_allclose(after, places, atol=1e-9)
    assert 0.5 < np.linalg.norm(places, axis=1).max() <= 1 + 1e-9


@pytest.mark.parametrize("n_groups", [3, 4, 10])
def test_clusters_that_are_apart_are_drawn_apart(n_groups):
    codes = np.arange(300) % n_groups
    rows = np.eye(n_groups)[codes] + np.random.default_rng(0).normal(0, 0.2, (300, n_groups))
    places = SteadyView(rows, codes, n_groups).places(pn.unit_rows(rows))
    distances = np.linalg.norm(places[:, None] - places, axis=2) + 9 * np.eye(300)
    assert np.mean(codes[distances.argmin(axis=1)] == codes) > 0.9


def test_people_move_little_from_one_slider_position_to_the_next():
    """Where the communities stand above the noise. Below it, the directions are the coin's."""
    scenarios = (pn.Scenario(seed=36, high=high / 100) for high in range(83, 90))
    rays = np.array([frame(scenario)["places"]["rays"] for scenario in scenarios])
    assert np.median(np.linalg.norm(np.diff(rays, axis=0), axis=2), axis=1).max() < 0.15


@pytest.mark.parametrize("step", EXAMPLES)
def test_an_example_matters_under_most_seeds(step):
    example = EXAMPLES[step]
    scenarios = (pn.Scenario(seed=seed, **example.values) for seed in range(5))
    whole, off = np.array([errors(scenario, example.switches) for scenario in scenarios]).T
    assert whole.max() < 0.05 and np.median(off - whole) > 0.1


def test_the_class_plans_links_open_the_examples():
    plan = (DASHBOARD / "docs" / "teach.md").read_text(encoding="utf-8")
    links = [dict(parse_qsl(query)) for query in re.findall(r"/method\?((?!seed)[^)]+)", plan)]
    for link, (step, example) in zip(links, EXAMPLES.items(), strict=True):
        shown = screen(open_page("method", **link))
        assert shown["headline"]["note"] == example.why
        assert asdict(example.switches).items() <= shown["options"]["examples"][step].items()


def test_a_release_has_the_steps_and_the_elbow_but_no_error():
    release = flip_scenario(SMALL, SMALL.build_network())
    shown = screen(open_page("method", upload=release, medians="false"))
    assert shown["headline"]["errors"] == shown["people"]["misplaced"] == []
    assert len(shown["places"]["rays"]) == 90 and "misplaced" not in shown["sentences"][-1]
    assert list(elbow_panel(STEPS, Received(release, None))["paper"]) == ["flipped"]


@pytest.mark.parametrize(
    "changes",
    [
        {"n_communities": 1},
        {"n_sought": 1},
        {"n_sought": 12},
        {"low": 0, "high": 0},
        {"sparsity": 0, "low": 1},
        {"merge_at_least": 1, "noise_layers": 1},
        {"analyst_knows": "mean"},
        {"network": pn.sample_network("aucs")},
    ],
)
@pytest.mark.parametrize("switches", [Switches(), Switches(False, "one", False, False)])
def test_odd_scenarios_are_drawn_inside_the_pictures(changes, switches):
    places = frame(SMALL.changed(**changes), layer=99, **asdict(switches))["places"]
    assert max(np.abs(places[part]).max() for part in ("rays", "points", "centres")) <= 1


def test_the_elbow_counts_the_points_that_it_draws_above_the_band():
    def count(high):
        shown = elbow_panel(STEPS, pn.Scenario(seed=36, high=high))
        assert sum(value > 1 for value in shown["strengths"]) == shown["n_above"]
        return shown["n_above"]

    counts = [count(high) for high in (0.85, 0.8, 0.75, 0.7, 0.65, 0)]
    assert counts == sorted(counts, reverse=True) and {4, 3, 2, 0} <= set(counts)
