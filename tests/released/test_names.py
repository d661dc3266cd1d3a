"""Public names, their arguments, and the attributes of what they return."""

import inspect
from functools import reduce

import pytest

import privnet_core as pn
from tests.released.record import COMMITS, recorded

NAMES = {commit: recorded("names", folder) for commit, folder in COMMITS.items()}


def each(part):
    return [(commit, name) for commit, names in NAMES.items() for name in names[part]]


def small_results():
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


@pytest.fixture(scope="module")
def results():
    return small_results()


def check_arguments(function, released):
    now = inspect.signature(function).parameters
    for position, (name, kind, *default) in enumerate(released):
        assert name in now, name
        assert now[name].kind.name in (kind, "POSITIONAL_OR_KEYWORD"), name
        if kind != "KEYWORD_ONLY":
            assert list(now).index(name) == position, name
        if default:
            assert now[name].default is not inspect.Parameter.empty, name
            assert default[0] in ("any", repr(now[name].default)), name
    for name in now.keys() - {name for name, *_ in released}:
        gathers = now[name].kind.name.startswith("VAR_")
        assert gathers or now[name].default is not inspect.Parameter.empty, f"{name} is required"


def test_every_name_is_still_exported():
    assert {name for _, name in each("exported")} <= set(pn.__all__)
    assert all(getattr(pn, name) for _, name in each("exported"))
    assert issubclass(pn.PrivNetError, ValueError)
    assert issubclass(pn.PrivNetWarning, UserWarning)


@pytest.mark.parametrize(("commit", "name"), each("calls"))
def test_a_call_takes_its_released_arguments(commit, name):
    check_arguments(reduce(getattr, name.split("."), pn), NAMES[commit]["calls"][name])


@pytest.mark.parametrize(("commit", "name"), each("results"))
def test_a_result_keeps_its_attributes_and_methods(commit, name, results):
    for attribute, arguments in NAMES[commit]["results"][name].items():
        value = getattr(results[name], attribute)
        if arguments is not None:
            check_arguments(value, arguments)


def test_a_file_in_memory_is_read_as_the_released_error_message_advised():
    assert pn.read_network(pn.formats.Source("a.csv", b"source,target\nAna,Bo\n")).n_nodes == 2
