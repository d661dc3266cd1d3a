"""The Overview's picked person and pinned scenario, against the public steps."""

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.support.progress import silent
from privnet_tools import Steps
from privnet_tools.screens.overview.picked import picked_panel, placement_chance
from privnet_tools.screens.overview.pinned import pinned_panel

SMALL = pn.Scenario(n_nodes=90, n_layers=4, n_communities=3, low=0.7, high=1)


@pytest.fixture(scope="module")
def steps():
    kept = {}

    def keep(kind, key, work):
        if (kind, key) not in kept:
            kept[kind, key] = work(silent)
        return kept[kind, key]

    return Steps(keep)


def misplaced(scenario, flip_seed=0):
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), flip_seed)
    return pn.match(pn.detect(flipped, 3, "likelihood").labels, network.groups).misplaced


def test_a_persons_chance_runs_from_a_guess_to_certainty(steps):
    levels = [SMALL.changed(own_levels={"5": level}) for level in (0, 0.2, 1)]
    guess, faint, sure = (placement_chance(steps, scenario, 5) for scenario in levels)
    assert guess == pytest.approx(1 / 3)
    assert guess < faint < 0.95 < sure


def test_the_chance_is_about_how_often_the_method_itself_is_right(steps):
    private = SMALL.changed(own_levels=dict.fromkeys(range(10), 0.25))
    claimed = np.mean([placement_chance(steps, private, person) for person in range(10)])
    measured = 1 - np.mean([misplaced(private, seed)[:10] for seed in range(16)])
    assert claimed == pytest.approx(measured, abs=0.13)  # over three standard errors


def test_a_persons_budget_is_true_whatever_the_analyst_is_told(steps):
    scenario = SMALL.changed(distribution="alike", level=0.8, own_levels={"5": 0.5}, misreport=0.3)
    assert 4 * np.log(1.4 / 0.6) == pytest.approx(3.3892, abs=5e-5)
    assert "at most ε = 3.39." in picked_panel(steps, scenario, 5)["budget"]


def test_a_pin_names_who_changed_and_what_differs(steps):
    pinned, live = SMALL.changed(low=0), SMALL.changed(low=0.1, high=0.6)
    panel = pinned_panel(steps, live, pinned)
    before, after = misplaced(pinned), misplaced(live)
    better, worse = (list(map(int, names)) for _, names in panel["changes"])
    assert better == list(np.flatnonzero(before & ~after))
    assert worse == list(np.flatnonzero(after & ~before)) != []
    assert panel["errors"] == f"Misplaced: {before.mean():.0%} → {after.mean():.0%}"
    assert panel["differences"] == "Highest preference: 1 → 0.6; Lowest preference: 0 → 0.1"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"distribution": "polarised"}, "Preferences: Spread evenly (uniform) → Two camps"),
        ({"own_levels": {"5": 0}}, "Person 5: like the rest → 0"),
        ({"analyst_knows": "mean"}, "The recipient knows: each person's preference → only"),
        ({"noise_layers": 2}, "Noise layers: 0 → 2"),
        ({}, "Nothing differs"),
    ],
)
def test_a_pins_line_leads_with_the_one_thing_that_differs(steps, change, words):
    differences = pinned_panel(steps, SMALL.changed(**change), SMALL)["differences"]
    assert differences.startswith(words) and ";" not in differences


def test_another_seeds_people_are_not_compared(steps):
    panel = pinned_panel(steps, SMALL, SMALL.changed(seed=1))
    assert "changes" not in panel and "not have the same people" in panel["note"]
