"""Rival mechanisms keep the same guarantees, and are compared fairly."""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.studies.mechanisms import RIVALS, published_by
from privnet_tools.support.locations import DASHBOARD

SMALL = pn.Scenario(n_nodes=90, n_layers=4, n_communities=2, low=0.2)
# Three kinds of people, so that each kind of pair is seen 3,200 times or more in one draw.
PREFERENCES = np.repeat([0.2, 0.5, 0.9], 20)
PROMISED = np.log((1 + 0.9 * PREFERENCES) / (1 - 0.9 * PREFERENCES))
PAIRS = [(0, 20), (0, 40), (20, 40), (40, 41)]


def sweep(mechanisms, scenario=SMALL, **options):
    options = {"replications": 2, "workers": 1} | options
    return pn.sweep(scenario, {"high": [0.6, 0.9]}, mechanisms=mechanisms, **options)


def observed(mechanism, is_linked, i, j):
    """What is published for all pairs of the kinds of people i and j, in 64 layers."""
    network = pn.Network.from_tensor(np.full((60, 60, 64), is_linked))
    if mechanism == "product":
        published = pn.debias(pn.flip(network, PREFERENCES, seed=is_linked)).to_tensor()
    else:
        published = published_by(mechanism, network, PREFERENCES, seed=is_linked)
    assert (published == published.swapaxes(0, 1)).all() and not published.diagonal().any()
    alike = np.outer(PREFERENCES[i] == PREFERENCES, PREFERENCES[j] == PREFERENCES)
    return published[np.triu(alike, 1)].ravel()


@pytest.mark.parametrize("mechanism", ["product", *RIVALS])
@pytest.mark.parametrize(("i", "j"), PAIRS)
def test_what_is_published_keeps_each_guarantee_and_has_the_stated_mean(mechanism, i, j):
    linked, unlinked = (observed(mechanism, is_linked, i, j) for is_linked in (1, 0))
    promised, openness = min(PROMISED[i], PROMISED[j]), PREFERENCES[i] * PREFERENCES[j]
    used, mean = {
        "product": (2 * np.arctanh(openness), openness),
        "stricter": (promised, np.tanh(promised / 2)),
        "laplace": (promised, promised),
    }[mechanism]
    # The most telling events: an outcome that only a link makes likely, and its mirror.
    high, low = (promised, 0) if mechanism == "laplace" else (0, 0)
    for telling, other in (linked > high, unlinked > high), (unlinked < low, linked < low):
        budget = np.log(telling.mean() / other.mean())
        assert budget == pytest.approx(used, rel=0.06, abs=0.06)
        assert budget < promised * 1.06 + 0.06
    assert linked.mean() == pytest.approx(mean, abs=0.05)
    assert unlinked.mean() == pytest.approx(0, abs=0.05)


def as_the_paper(network, caps, seed):
    """The paper's rule for people who are all alike, written as a researcher would."""
    assert network.groups is None
    return pn.debias(pn.flip(network, pn.shared_preference(caps), seed)).to_tensor()


def test_with_everyone_alike_the_stricter_rule_and_ones_own_copy_meet_the_papers_flips():
    mechanisms = {"paper": "product", "min": "stricter", "mine": as_the_paper}
    alike = SMALL.changed(distribution="alike")
    table = pn.sweep(
        alike, {"level": [0.6]}, mechanisms=mechanisms, replications=4, per_draw=True, workers=1
    )
    errors = table.pivot(index="draw", columns="mechanism", values="error")
    assert set(table.method) == {"tucker"} and errors.paper.sum() > 0
    assert errors.paper.tolist() == errors["min"].tolist() == errors.mine.tolist()


def test_draws_average_to_the_table_and_the_papers_rule_is_the_plain_sweep():
    table, draws = sweep(["product", "stricter"]), sweep(["product", "stricter"], per_draw=True)
    means = draws.groupby(["high", "mechanism"], sort=False).error.mean()
    assert means.tolist() == table.mean_error.tolist()
    plain = sweep(None, methods="tucker")
    assert "mechanism" not in plain
    assert table.mean_error[table.mechanism == "product"].tolist() == plain.mean_error.tolist()


def test_the_prediction_covers_the_stricter_rule_at_any_size():
    huge = pn.Scenario(n_nodes=1_000_000, sparsity=0.02)
    table = sweep(["product", "stricter"], huge, methods="predicted", replications=1)
    product, stricter = table.mean_error[table.high == 0.6]
    assert 0 < stricter < product


@pytest.mark.parametrize(
    ("mechanism", "scenario", "methods", "message"),
    [
        ("stricter", SMALL, ["tucker", "likelihood"], '"likelihood" cannot read .*"stricter"'),
        ("laplace", SMALL, "predicted", '"predicted" cannot read'),
        (as_the_paper, SMALL, lambda *_: 0, 'cannot read the mechanism "as_the_paper"'),
        ("laplace", SMALL.changed(n_nodes=20_000), None, "dense array of 11.9 GiB"),
        ("stricter", SMALL.changed(misreport=0.1), None, "unfair"),
        ("gauss", SMALL, None, "Choose from: product, stricter, laplace"),
        (lambda *_: np.zeros((90, 90)), SMALL, None, r"the shape \(90, 90\), not .*\(90, 90, 4\)"),
        (lambda *_: np.full((90, 90, 4), np.nan), SMALL, None, r"\[0, 0, 0\] is nan"),
        (lambda *_: np.dstack([np.tri(90)] * 4), SMALL, None, r"Layer 0 has 0 at \[0, 1\]"),
        (lambda *_: None, SMALL, None, "returned NoneType"),
    ],
)
def test_what_cannot_be_compared_is_refused_with_the_reason(mechanism, scenario, methods, message):
    with pytest.raises(pn.PrivNetError, match=message):
        sweep(mechanism, scenario, methods=methods)


def test_ones_own_mechanism_fails_and_resumes_as_a_method_does(tmp_path):
    def up_to(limit):
        return {
            "mine": lambda network, caps, seed: network.to_tensor() * (1 / int(max(caps) < limit))
        }

    saved = tmp_path / "saved"
    with pytest.raises(
        pn.PrivNetError, match=r'high=0.9.*mechanism "mine".*ZeroDivision'
    ) as raised:
        sweep(up_to(1), checkpoint=saved)
    assert raised.value.table.high.tolist() == [0.6]
    with pytest.warns(pn.PrivNetWarning, match='"mechanism mine" changed after 1 of the runs'):
        assert sweep(up_to(9), checkpoint=saved).mean_error.tolist() == [0, 0]


@pytest.mark.parametrize("workers", ["1", "2"])
def test_the_shell_runs_ones_own_and_what_it_prints_stays_out_of_the_table(
    workers, tmp_path, monkeypatch, capfd
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path(f"noisy{workers}.py").write_text(
        "print('loading')\ndef truth(network, caps, seed):\n"
        "    print('working', flush=True)\n    return network.to_tensor()\n"
    )
    words = f"sweep --n-nodes 90 --vary high=0.1 --replications 1 --workers {workers} --per-draw"
    assert main([*words.split(), "--mechanism", f"none=noisy{workers}:truth"]) == 0
    printed = capfd.readouterr()
    header, row = printed.out.splitlines()
    assert header.startswith("n_nodes,n_layers,high,draw,mechanism,method,error")
    assert row.startswith("90,8,0.1,0,none,tucker,0,")
    assert "loading" in printed.err and "working" in printed.err


def test_the_docs_example_runs_to_a_figure_and_a_paired_difference(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("privnet_tools.studies.engine.runner.cores", lambda: 1)
    text = (DASHBOARD / "docs" / "studies.md").read_text(encoding="utf-8")
    exec(re.search(r"## Rival mechanisms.*?```python\n(.*?)```", text, re.DOTALL)[1], names := {})
    assert isinstance(names["gain"], pd.Series) and names["gain"].mean() > 0
    shown = [trace.name for trace in pn.plot_sweep(names["draws"]).data if trace.name]
    assert shown == ["Guessing", "paper", "Stricter", "mine"]


def test_alternatives_rank_the_rivals_and_count_the_pairs_that_they_protect_less():
    camps = SMALL.changed(distribution="polarised", private_share=1 / 3, private_level=0.3)
    table = pn.compare_alternatives(camps, alternatives=RIVALS, replications=1, workers=1)
    assert table.method.tolist() == ["tucker", "likelihood", "tucker", "tucker"]
    # Only pairs of two private people are given more than the product of their preferences.
    assert table.mean_raised_share.tolist() == pytest.approx([0, 0, *[30 * 29 / (90 * 89)] * 2])
    assert table.mean_largest_epsilon.tolist() == pytest.approx([pn.edge_epsilon(0.98, 0.98)] * 4)


def test_the_figure_of_alternatives_is_ranked_and_marks_what_breaks_a_guarantee():
    table = pn.compare_alternatives(
        SMALL.changed(low=0), alternatives=["average", "strictest"], replications=2, workers=1
    )
    bars = pn.plot_sweep(table).data[0]
    assert list(bars.x) == sorted(table.mean_error[table.method == "tucker"])
    assert ["breaks" in label for label in bars.y] == ["average" in label for label in bars.y]
