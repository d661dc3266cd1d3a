import io
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from pages.state import results
from privnet_tools.cli import main
from privnet_tools.figures import percent
from privnet_tools.publishing import Release
from tests.helpers.app import labelled, named, open_page, run, words


@pytest.fixture(scope="module")
def release():
    return pn.flip(pn.sample_network("aucs"), np.full(61, 0.95), seed=0)


def test_a_recipient_opens_on_the_suggested_level_and_moves_along_the_ladder(release):
    found = pn.detect(release, method="likelihood")
    app = open_page("communities", upload=release)
    assert f"suggest {found.n_communities} communities. {found.moved_sentence}" in words(app)
    assert list(app.dataframe[0].value["community"]) == list(found.labels + 1)
    assert named(app.pills, "ladder").options == [str(level) for level in found.levels]

    run(named(app.pills, "ladder").set_value(2))
    assert f"suggest {found.n_communities} communities, and this page shows 2" in words(app)
    assert list(app.dataframe[0].value["community"]) == list(found.levels[2] + 1)
    run(labelled(app.button, "Look for 2 on every page").click())
    assert named(app.selectbox, "n_sought").value == 2 and named(app.pills, "ladder").value is None


def test_a_level_is_scored_against_the_known_groups(release):
    network = pn.sample_network("aucs")
    level = pn.detect(release, method="likelihood").levels[3]
    app = open_page("communities", source="aucs", distribution="alike", level=0.95, ladder=3)
    assert f" {percent(pn.hamming_error(level, network.groups))} of people misp" in words(app)


def test_the_link_to_method_carries_the_picked_level():
    app = open_page("communities", source="karate", ladder=2, low=1, high=1)
    link = app.main.get("page_link")[-1].proto
    assert {"source=karate", "n_sought=2", "low=1.0"} <= set(link.query_string.split("&"))


def test_each_caution_is_said_once(release, monkeypatch):
    flags = {"reached_cap": True, "by_preference": True, "finer_level": 9}
    found = replace(pn.detect(release, method="likelihood"), **flags)
    monkeypatch.setattr(results, "suggestion", lambda _: found)
    monkeypatch.setattr(results, "detected", lambda *_: found)
    app = open_page("communities", upload=release)
    assert words(app).count("cap of 50") == words(app).count("chose alike") == 1
    assert words(app).count("finer level, with 9 communities") == 1


def test_without_structure_no_confidence_is_shown():
    app = open_page("communities", n_nodes=60, n_layers=2, high=0)
    assert "no confidence to give" in words(app)
    assert app.dataframe[0].value["confidence"].isna().all()


def test_too_large_a_k_names_its_own_control(release):
    karate = pn.flip(pn.sample_network("karate"), np.full(34, 0.9), seed=0)
    for link in {"source": "karate"}, {"upload": karate}:
        (error,) = open_page("communities", n_sought=50, **link).error
        assert "Communities to look for" in error.value and "n_communities" not in error.value


@pytest.mark.parametrize(
    ("page", "view"),
    [("communities", {}), *(("layers", {"view": v}) for v in ("Drawing", "All layers", "Counts"))],
)
def test_merged_layers_are_drawn(page, view):
    app = open_page(page, n_nodes=40, n_layers=3, merge_at_least=2, low=0.9, high=1, **view)
    assert app.get("plotly_chart") and not app.error
    assert ("in at least 2 of the 3" in words(app)) == (page == "layers")


def test_simulated_layers_count_from_one():
    app = open_page("layers", n_nodes=40, n_layers=3)
    assert named(app.selectbox, "layer").options == list("123")


@pytest.mark.parametrize("source", ["simulated", "no groups", "release", "release, told K"])
def test_a_community_has_one_number_on_the_page_and_in_both_downloads(source, monkeypatch):
    offered = {}
    monkeypatch.setattr(
        "streamlit.download_button", lambda _, made, name, *__, **___: offered.update({name: made})
    )
    network = pn.simulate_network(90, 6, 3, seed=2)
    flipped = pn.flip(network, np.full(90, 0.95), seed=0)
    link = {
        "simulated": {"n_nodes": 90, "n_layers": 6, "n_communities": 3, "seed": 2, "ladder": 3},
        "no groups": {"upload": replace(network, groups=None), "ladder": 3},
        "release": {"upload": flipped},
        "release, told K": {"upload": flipped, "n_sought": 3},
    }[source]
    app = open_page("communities", **link, distribution="alike", level=0.95)
    shown = app.dataframe[0].value
    labels, levels = (pd.read_csv(io.BytesIO(made()), dtype=str) for made in offered.values())
    assert labels.equals(shown.astype(str)) and levels[list(labels)].equals(labels)
    assert list(levels["level_3"]) == list(labels["community"])
    by_tucker = run(named(app.radio, "method").set_value("tucker")).dataframe[0].value
    assert (by_tucker["community"] == shown["community"]).mean() > 0.9


@pytest.mark.parametrize("level", [0.95, 0.01])  # sure of nearly everyone, and of nobody
def test_a_releases_labels_are_the_bytes_that_the_command_writes(level, monkeypatch, tmp_path):
    offered = {}
    monkeypatch.setattr(
        "streamlit.download_button", lambda _, made, name, *__, **___: offered.update({name: made})
    )
    flipped = pn.flip(pn.simulate_network(60, 6, 2, seed=2), np.full(60, level), seed=0)
    Release(flipped).save(tmp_path / "release.zip")
    open_page("communities", upload=flipped)
    assert main(["detect", str(tmp_path / "release.zip"), "-o", str(tmp_path / "found.csv")]) == 0
    assert offered["communities.csv"]() == (tmp_path / "found.csv").read_bytes()


def test_the_table_says_who_is_misplaced():
    app = open_page("communities", source="aucs")
    verdicts = app.dataframe[0].value["misplaced"]
    assert (verdicts == "").sum() == 8  # those without a known group
    assert f" {percent((verdicts == 'yes').sum() / 53)} of people misplaced" in words(app)
    assert (verdicts == "yes").any()


def test_labels_that_beat_guessing_are_not_called_guesses(monkeypatch):
    detected = results.detected
    monkeypatch.setattr(
        results, "detected", lambda *asked: replace(detected(*asked), _structure=False)
    )
    app = open_page("communities", source="karate")
    assert (app.dataframe[0].value["misplaced"] == "yes").mean() < 0.2
    assert "beat guessing" in words(app) and "guesses" not in words(app)


def test_a_row_of_the_levels_has_each_community_at_its_size(release):
    rows = json.loads(open_page("communities", upload=release).get("plotly_chart")[0].proto.spec)
    levels = pn.detect(release).levels.values()
    assert [sorted(row["x"]) for row in rows["data"]] == [sorted(np.bincount(x)) for x in levels]
