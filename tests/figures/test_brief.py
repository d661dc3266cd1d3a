import re
from dataclasses import replace
from functools import partial
from html import unescape

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.figures import Proposal, brief_html
from privnet_tools.studies import run_study

pytestmark = pytest.mark.usefixtures("few_draws")

NETWORK = replace(
    pn.simulate_network(40, 2, 2, degree_spread=0),
    nodes=tuple(f"Zed{position}" for position in range(40)),
    layers=("Zedwork", "Zedlunch"),
)


@pytest.fixture
def few_draws(monkeypatch, few_budgets):
    monkeypatch.setattr("privnet_tools.studies.outlook.FRONTIER_REPLICATIONS", 3)


def text_of(page):
    return " ".join(unescape(re.sub(r"<style>.*</style>|<[^>]*>", " ", page, flags=re.S)).split())


def rows_of(page):
    rows = re.findall(r'<th scope="row">.*?</tr>', page)
    return [re.findall(r"<td>(.*?)</td>", row) for row in rows]


def test_the_command_states_the_figures_names_nobody_and_draws_nothing(tmp_path, monkeypatch):
    pn.write_network(NETWORK, source := tmp_path / "Zed.mpx")
    pn.release(NETWORK, pair_epsilon=1.5).save(earlier := tmp_path / "earlier.zip")
    monkeypatch.setattr("privnet_tools.publishing.draw.securely_flipped_bits", None)
    flags = ["--merge-layers", "--pair-epsilon", "3", "--workers", "1", "--earlier", str(earlier)]
    command = ["brief", str(source), *flags, "-o", str(tmp_path / "brief.html")]
    assert main(command) == 0
    page = (tmp_path / "brief.html").read_text(encoding="utf-8")

    flip = 1 / (1 + np.exp(3))
    density = NETWORK.to_tensor().any(axis=2).sum() / (40 * 39)
    real = density * (1 - flip) / (density * (1 - flip) + (1 - density) * flip)
    assert rows_of(page)[:3] == [["4.7%"], [f"{real:.0%}"], ["52%"]]
    for said in (
        "Here it is at most 3.",
        "a factor of at most 20.1.",  # e^3 is 20.09
        "fixed without looking at the links",
        "total pair budget of 1.5. For someone who sees them all, this takes it to 4.5",
        "For the board, not for publication",
        "This proposal",
    ):
        assert said in text_of(page)
    assert "Zed" not in page
    assert not re.search(r"<script|src=|href=|url\(", page)
    assert main(command) == 2, "only --force overwrites"
    assert main([*command[:-1], str(tmp_path / "brief.pdf")]) == 2


def test_unequal_preferences_give_the_least_protected_persons_figures_too():
    f = np.r_[0.9, np.full(39, 0.3)]
    page = brief_html(Proposal(NETWORK, 0, f), partial(run_study, workers=1))
    flipped, _, belief, _ = rows_of(page)
    assert flipped == ["45%", f"{(1 - 0.9 * 0.3) / 2:.0%}"]
    odds = [((1 + product) / (1 - product)) ** 2 / 19 for product in (0.09, 0.27)]
    safest, weakest = (
        np.ceil(100 * one / (1 + one) * steps) / steps
        for one, steps in zip(odds, (10, 1), strict=True)
    )
    assert belief == [f"{safest:g}% to {weakest:g}%", f"{weakest:g}%"]
    assert "and 5% of all pairs have half its budget or more" in page  # 39 of 780
    assert "Already drawn" not in page


def test_no_promise_is_made_where_nothing_is_flipped():
    blank = replace(pn.simulate_network(30, 1, 1, degree_spread=0), groups=None)
    page = brief_html(Proposal(blank, 0, np.ones(30)), partial(run_study, workers=1))
    assert "There is no promise" in page and "No budget leaves anything to find" in page
    assert rows_of(page)[:3] == [["0%"], ["100%"], ["100%"]]
