import io
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from pages.state import results
from pages.views.communities.charts import ladder_chart
from pages.views.layers.pictures import fullness_note
from privnet_tools.cli import main
from privnet_tools.publishing import Release
from tests.helpers.app import labelled, metric, named, open_page, run, share, words


@pytest.fixture(scope="module")
def release():
    return pn.flip(pn.sample_network("aucs"), np.full(61, 0.95), seed=0)


def test_a_recipient_opens_on_the_suggested_level_and_moves_along_the_ladder(release):
    found = pn.detect(release, method="likelihood")
    app = open_page("communities", upload=release)
    assert metric(app, "Suggested K") == metric(app, "K in use") == str(found.n_communities)
    assert list(app.dataframe[0].value["community"]) == list(found.labels + 1)
    assert named(app.pills, "ladder").options == [str(level) for level in found.levels]

    run(named(app.pills, "ladder").set_value(2))
    assert (metric(app, "Suggested K"), metric(app, "K in use")) == (str(found.n_communities), "2")
    assert list(app.dataframe[0].value["community"]) == list(found.levels[2] + 1)
    run(labelled(app.button, "Use K = 2").click())
    assert named(app.selectbox, "n_sought").value == 2 and named(app.pills, "ladder").value is None


def test_a_level_is_scored_against_the_known_groups(release):
    network = pn.sample_network("aucs")
    level = pn.detect(release, method="likelihood").levels[3]
    app = open_page("communities", source="aucs", distribution="alike", level=0.95, ladder=3)
    assert metric(app, "Hamming error") == f"{pn.hamming_error(level, network.groups):.1%}"


def test_the_link_to_method_carries_the_picked_level():
    app = open_page("communities", source="karate", ladder=2, low=1, high=1)
    link = app.main.get("page_link")[-1].proto
    assert {"source=karate", "n_sought=2", "low=1.0"} <= set(link.query_string.split("&"))


def test_the_bound_on_the_elbow_leaves_the_suggestion_alone_and_a_difference_is_said():
    link = {"n_nodes": 120, "n_layers": 6, "n_communities": 3, "low": 0.9, "high": 1}
    app = open_page("communities", **link)
    assert metric(app, "Suggested K") == "3" and "points elsewhere" not in words(app)
    assert "optimistic" not in words(app) and "cap" not in words(app)
    run(named(app.slider, "kappa").set_value(2))
    assert metric(app, "Suggested K") == "3" and "points elsewhere**, to K = 2" in words(app)

    assert metric(app, "Implied error") == "<1%"
    assert app.dataframe[0].value["confidence"].max() == 0.999
    dots = json.loads(app.get("plotly_chart")[-1].proto.spec)
    assert ">99%" in dots["layout"]["yaxis"]["ticktext"] and "100%" not in json.dumps(dots)


def test_each_caution_is_said_once(release, monkeypatch):
    flags = {"fits_badly": True, "reached_cap": True, "by_preference": True, "finer_level": 9}
    found = replace(pn.detect(release, method="likelihood"), **flags)
    monkeypatch.setattr(results, "suggestion", lambda _: found)
    monkeypatch.setattr(results, "detected", lambda *_: found)
    app = open_page("communities", upload=release)
    cap, poor_fit, private = (shown.value for shown in app.warning)
    assert "cap of 50" in cap and "optimistic" in poor_fit and "chose alike" in private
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
    assert f"{(verdicts == 'yes').sum() / 53:.1%}" == metric(app, "Hamming error") != "0.0%"


def test_labels_that_beat_guessing_are_not_called_guesses(monkeypatch):
    detected = results.detected
    monkeypatch.setattr(
        results, "detected", lambda *asked: replace(detected(*asked), _structure=False)
    )
    app = open_page("communities", source="karate")
    assert share(app, "Hamming error") < 0.2
    assert "beat guessing" in words(app) and "guesses" not in words(app)


def test_sentences_follow_their_pictures():
    nobody_linked = pn.Network.from_tensor(np.zeros((400, 400, 1)))
    for private, fullness in (0.0, 50), (0.8, 12):
        flipped = pn.flip(nobody_linked, np.repeat([private, 1.0], [100, 300]), seed=0)
        said = int(re.search(r"private people's rows are (\d+)%", fullness_note(flipped, 0))[1])
        assert abs(said - fullness) <= 1


def test_each_community_is_one_piece_of_its_row():
    bars = ladder_chart({2: np.array([0, 1, 0, 0]), 3: np.array([0, 1, 2, 0])}, {2: "", 3: ""}, 2)
    pieces = zip(bars.data[0].y, bars.data[0].base, bars.data[0].x, strict=True)
    assert list(pieces) == [(2, 0, 3), (2, 3, 1), (3, 0, 2), (3, 2, 1), (3, 3, 1)]
