from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_core.support.errors import SettingError
from privnet_tools.studies.alternatives import POLICIES, AlternativeErrors

NETWORK = pn.simulate_network(n_nodes=120, n_layers=6, n_communities=3, seed=1)
CAMPS = pn.Scenario(
    network=NETWORK, distribution="polarised", private_share=0.25, private_level=0.16, seed=3
).changed(open_level=0.96)


def one_draw(scenario, alternatives=POLICIES, method="tucker"):
    rows = AlternativeErrors(tuple(alternatives), (method,))(scenario)
    return pd.DataFrame(rows).set_index("alternative")


@pytest.mark.parametrize("method", ["tucker", "likelihood"])
def test_each_alternative_is_what_the_public_steps_give(method):
    scenario = CAMPS.changed(open_level=0.76)
    found = one_draw(scenario, method=method)
    wishes = scenario.build_preferences(NETWORK)
    personalised = pn.flip(NETWORK, wishes, 3)
    seen = {
        "personalised": personalised,
        "strictest": pn.flip(NETWORK, np.full(120, 0.16), 3),
        "strictest_budget": pn.flip(NETWORK, np.full(120, 0.4), 3),
        "average": pn.flip(NETWORK, np.full(120, wishes.mean()), 3),
        "undebiased": pn.FlippedNetwork(personalised.network, np.ones(120)),
    }
    for name, flipped in seen.items():
        labels = pn.detect(flipped, 3, method, 3).labels
        assert found.error[name] == pn.hamming_error(labels, NETWORK.groups), name
    assert np.allclose(found.error, 0.25 * found.private_error + 0.75 * found.open_error)
    assert np.allclose(found.extra_error, found.error - found.error["personalised"])


def test_broken_wishes_and_guarantees_are_counted_person_by_person():
    wishes = np.tile([0.04, 0.1, 0.4, 0.6, 0.9, 0.96], 20)  # their mean is 0.5
    scenario = pn.Scenario(network=replace(NETWORK, preferences=wishes), distribution="file")
    found = one_draw(scenario)
    untouched = dict.fromkeys(POLICIES, 0)
    assert dict(found.wishes_broken) == untouched | {"average": 60, "strictest_budget": 40}
    over_their_cap = (pn.edge_epsilon(0.5, 0.5) > pn.edge_epsilon(wishes, 1)).sum()
    assert dict(found.guarantees_broken) == untouched | {"average": over_their_cap}
    assert dict(found.unlabelled) == untouched | {"dropped": 60}
    assert found.typical_epsilon["average"] == pytest.approx(np.log(1.25 / 0.75))
    assert found.typical_epsilon["strictest_budget"] == pytest.approx(pn.edge_epsilon(0.04, 1))


def test_the_dropped_are_scored_as_guesses_and_also_as_all_wrong():
    table = pn.compare_alternatives(
        CAMPS, alternatives="dropped", methods="tucker", replications=20, workers=1
    )
    assert list(table.alternative) == ["personalised", "dropped"]
    dropped = table.iloc[1]
    assert dropped.mean_open_error < 0.05
    assert dropped.mean_private_error == pytest.approx(2 / 3, abs=0.07)  # 600 guesses: 3.6 sigma
    assert dropped.mean_strict_error == pytest.approx(0.25 + 0.75 * dropped.mean_open_error)


def test_a_community_dropped_whole_is_not_sought_among_the_rest():
    scenario = CAMPS.changed(distribution="group", group_levels=(("0", 0.0),), level=1.0)
    assert one_draw(scenario, ["personalised", "dropped"]).open_error["dropped"] < 0.05


@pytest.mark.parametrize("method", ["tucker", "likelihood"])
def test_fewer_people_left_than_communities_is_still_scored(method):
    found = one_draw(CAMPS.changed(private_share=0.995), ["personalised", "dropped"], method)
    assert found.unlabelled["dropped"] == 119
    assert found.strict_error["dropped"] >= 119 / 120


@pytest.mark.parametrize("level", [0.7, 1.0])
def test_when_all_are_alike_nobody_is_dropped_or_overruled(level):
    same = ["personalised", "strictest", "average", "dropped"]
    found = one_draw(CAMPS.changed(distribution="alike", level=level), same)
    assert not found[["extra_error", "wishes_broken", "unlabelled"]].any(axis=None)
    assert found.private_error.isna().all()


def test_an_unknown_alternative_is_refused():
    with pytest.raises(SettingError, match="Choose from: personalised, strictest"):
        pn.compare_alternatives(CAMPS, alternatives=["median"])
