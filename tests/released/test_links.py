"""The pages' addresses, and what a link's parameters mean."""

import re
import runpy
from pathlib import Path
from unittest import mock

import pytest
from streamlit.testing.v1 import AppTest

import privnet_core as pn

APP = Path(__file__).parents[2] / "app.py"
ADDRESSES = ["layers", "communities", "tradeoffs", "risk", "load", "release", "lesson"]
SMALL = {"n_nodes": 60, "n_layers": 2, "n_communities": 2}
SHAPED = SMALL | {"sparsity": 0.8, "separation": 0.3, "degree_spread": 0.2, "imbalance": 2.0}
CAMPS = {"private_share": 0.3, "private_level": 0.1, "open_level": 0.9}


def opened(page, **query):
    app = AppTest.from_file(str(APP), default_timeout=120)
    app.query_params.update({name: str(value) for name, value in query.items()})
    app.switch_page(f"pages/{page}.py").run()
    assert not app.exception and not app.error
    return app


def text_of(app):
    kinds = (app.title, app.header, app.subheader, app.markdown, app.caption, app.metric)
    return "\n".join(element.value for kind in kinds for element in kind)


def check_layers_page(query, scenario):
    """The page counts one layer's edges before and after flipping, as the library does."""
    shown = {
        int(n.replace(",", "")) for n in re.findall(r"\d[\d,]*", text_of(opened("layers", **query)))
    }
    network = scenario.build_network()
    flipped = pn.flip(network, scenario.build_preferences(network), scenario.seed)
    counts = zip(network.edge_counts, flipped.network.edge_counts, strict=True)
    assert any({before, after} <= shown for before, after in counts)


def test_every_page_keeps_its_address():
    def address(script, *, url_path=None, default=False, **_):
        return "" if default else url_path or Path(script).stem

    with mock.patch("streamlit.Page", address), mock.patch("streamlit.navigation") as navigation:
        runpy.run_path(str(APP))
    addresses = {page for section in navigation.call_args.args[0].values() for page in section}
    assert {"", *ADDRESSES, "experiments"} <= addresses


@pytest.mark.parametrize(
    "query",
    [
        {"n_layers": 2},  # whatever a link leaves out is the library's default, the seed too
        SHAPED | {"low": 0.2, "high": 0.7, "seed": 11},
        SMALL | {"distribution": "beta", "beta_a": 4.0, "beta_b": 1.5},
        SMALL | {"distribution": "polarised"} | CAMPS,
        SMALL | {"distribution": "alike", "level": 0.7},
        SMALL | {"distribution": "epsilon", "epsilon": 1.5},
        SMALL | {"distribution": "hubs", "low": 0.3, "high": 0.9},
        SMALL | {"distribution": "pair_epsilon", "pair_epsilon": 2.5, "merge_at_least": 2},
    ],
    ids=lambda query: query.get("distribution", "uniform"),
)
def test_a_link_opens_the_scenario_with_the_same_fields(query):
    check_layers_page(query, pn.Scenario(**query))


def test_a_link_gives_each_group_its_preference():
    levels = (("0", 0.3), ("1", 0.9))
    check_layers_page(
        SMALL | {"distribution": "group", "group_0": 0.3, "group_1": 0.9},
        pn.Scenario(**SMALL, distribution="group", group_levels=levels),
    )


@pytest.mark.parametrize("source", ["aucs", "karate"])
def test_a_link_opens_a_bundled_network(source):
    preferences = {"low": 0.6, "high": 0.95}
    check_layers_page(
        {"source": source, **preferences},
        pn.Scenario(network=pn.sample_network(source), **preferences),
    )


@pytest.mark.parametrize(
    ("page", "query"),
    [
        ("layers", {"order": "preference", "n_sought": 3}),
        ("layers", {"view": "Drawing", "people": 20}),
        ("layers", {"view": "All layers"}),
        ("layers", {"view": "Counts", "counts_threshold": 0.5}),
        ("risk", {"risk_view": "Preferences"}),
        ("tradeoffs", {"tradeoffs_view": "Pinned"}),
        ("tradeoffs", {"tradeoffs_view": "Alternatives", "tradeoffs_alternatives_draws": 90}),
        ("tradeoffs", {"tradeoffs_view": "Frontier", "tradeoffs_target": 20.0}),
        ("tradeoffs", {"tradeoffs_points_2": 9, "tradeoffs_sweep_draws": 90}),
        ("experiments", {"part": "Example 2"}),
    ],
)
def test_a_link_sets_the_controls_of_its_page(page, query):
    app = opened(page, **SMALL, **query)
    assert {name: app.session_state[name] for name in query} == query


@pytest.mark.parametrize(
    "step", ["secret", "flip", "deny", "choose", "debias", "average", "cluster", "limit", "end"]
)
def test_a_lesson_link_stays_on_its_step(step):
    assert opened("lesson", step=step).query_params["step"] in (step, [step])


def test_a_link_with_a_sample_and_a_level_opens_fairly_open_on_that_level():
    scenario = pn.Scenario(network=pn.sample_network("aucs"), low=0.8, high=1.0)
    flipped = pn.flip(scenario.network, scenario.build_preferences(scenario.network), 0)
    level = pn.detect(flipped, method="likelihood").levels[5]
    shown = text_of(opened("communities", source="aucs", ladder=5))
    assert "Looking for 5 communities" in shown
    assert f" {100 * pn.hamming_error(level, scenario.network.groups):.2g}% " in shown
