"""The Overview's picked person and pinned scenario, against the public steps."""

import numpy as np
import pytest

import privnet_core as pn
from privnet_core.support.progress import silent
from privnet_tools import Steps
from privnet_tools.screens.overview.person import person_panel, placement_chance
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
    panel = person_panel(steps, scenario, "5")
    assert np.log(1.4 / 0.6) == pytest.approx(0.8473, abs=5e-5)
    assert panel["budget"] == "at most ε = 0.8473 an edge, 3.39 a pair"
    assert person_panel(steps, scenario, "Zoe") is None


def test_a_pin_names_who_changed_and_what_differs(steps):
    pinned, live = SMALL.changed(low=0), SMALL.changed(low=0.1, high=0.6)
    panel = pinned_panel(steps, live, pinned)
    before, after = misplaced(pinned), misplaced(live)
    better, worse = ([int(name) for name, _ in change["people"]] for change in panel["changes"])
    assert better == list(np.flatnonzero(before & ~after))
    assert worse == list(np.flatnonzero(after & ~before)) != []
    assert [side["errors"]["likelihood"] for side in panel["sides"]] == [
        f"{wrong.mean():.1%}" for wrong in (before, after)
    ]
    assert panel["sides"][1]["differences"] == "highest preference 0.6; lowest preference 0.1"


def test_another_seeds_people_are_not_compared(steps):
    panel = pinned_panel(steps, SMALL, SMALL.changed(seed=1))
    assert not panel["changes"] and "not have the same people" in panel["note"]
