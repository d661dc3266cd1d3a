"""The names, arguments and attributes that the released docs show."""

import inspect
from functools import reduce

import pytest

import privnet_core as pn
from tests.released.record import THIRD, recorded

NAMES = recorded("names", THIRD)
NEW_DEFAULTS = {
    ("detect", "method"),
    ("estimate_statistics", "min_preference"),
    ("flip", "seed"),
    ("Scenario", "distribution"),
}  # CHANGELOG.md
REMOVED = {"detect": ["fits_badly"]}  # CHANGELOG.md


@pytest.fixture(scope="module")
def results():
    network = pn.simulate_network(40, 2, 2, seed=0)
    flipped = pn.flip(network, pn.preferences.alike(40, 0.9), seed=0)
    release = pn.release(network, epsilon=3)
    return {
        "Network": network,
        "FlippedNetwork": flipped,
        "Scenario": pn.Scenario(),
        "detect": pn.detect(flipped, 2, "likelihood"),
        "estimate_communities": pn.estimate_communities(flipped),
        "estimate_statistics": pn.estimate_statistics(flipped),
        "release": release,
        "guarantee": release.guarantee,
    }


def test_every_name_is_still_exported():
    assert set(NAMES["exported"]) <= set(pn.__all__)
    assert issubclass(pn.PrivNetError, ValueError)
    assert issubclass(pn.PrivNetWarning, UserWarning)


@pytest.mark.parametrize("call", NAMES["calls"])
def test_a_call_takes_its_released_arguments(call):
    now = inspect.signature(reduce(getattr, call.split("."), pn)).parameters
    released = NAMES["calls"][call]
    for name, position, *default in released:
        assert name in now
        assert position in (None, list(now).index(name)), name
        if default and (call, name) not in NEW_DEFAULTS:
            assert now[name].default is not inspect.Parameter.empty, name
            assert default[0] in ("any", repr(now[name].default)), name
    for name in now.keys() - {name for name, *_ in released}:
        gathers = now[name].kind.name.startswith("VAR_")
        assert gathers or now[name].default is not inspect.Parameter.empty, f"{name} is required"


@pytest.mark.parametrize("name", NAMES["results"])
def test_a_result_keeps_its_attributes_and_methods(name, results):
    missing = [each for each in NAMES["results"][name] if not hasattr(results[name], each)]
    assert missing == REMOVED.get(name, [])
