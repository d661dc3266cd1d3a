import re
from dataclasses import replace
from functools import partial
from html import unescape

import numpy as np
import pytest

import privnet_core as pn
from privnet_tools.cli import main
from privnet_tools.figures import Proposal, brief_html, survival_words
from privnet_tools.studies import run_study

pytestmark = pytest.mark.usefixtures("few_draws")

NETWORK = replace(
    pn.simulate_network(40, 2, 2, degree_spread=0),
    nodes=tuple(f"Zed{position}" for position in range(40)),
    layers=("Zedwork", "Zedlunch"),
)


@pytest.fixture
def few_draws(monkeypatch, few_budgets):
    monkeypatch.setattr("privnet_tools.studies.outlook.USUAL_DRAWS", 3)


def brief_of(network, f):
    proposal = Proposal(network, 0, pn.preview_release(network, f))
    return brief_html(proposal, partial(run_study, workers=1))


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
        "Not met (node-list)",
        "total pair budget of 1.5. For someone who sees them all, this takes it to 4.5",
        "For the board, not for publication",
        "This proposal",
    ):
        assert said in text_of(page)
    assert "Zed" not in page
    assert not re.search(r"<script|src=|href=|url\(", page)
    assert main(command) == 2, "only --force overwrites"
    assert main([*command[:-1], str(tmp_path / "brief.pdf")]) == 2


def test_the_command_keeps_peoples_own_choices_and_says_that_direction_is_lost(tmp_path):
    rows = [f"p{i},p{(i + step) % 30}\n" for i in range(30) for step in (2, 4, 6)]
    (tmp_path / "arcs.csv").write_text("".join(["source,target\n", "p2,p0\n", *rows]))
    people = "".join(f"p{i},{'ab'[i % 2]},{0 if i < 15 else ''}\n" for i in range(30))
    (tmp_path / "nodes.csv").write_text(f"name,group,preference\n{people}")
    files = [str(tmp_path / name) for name in ("arcs.csv", "nodes.csv")]
    flags = ["--pair-epsilon", "20", "--workers", "1", "--max-error", "0.05"]
    assert main(["brief", *files, *flags, "-o", str(tmp_path / "brief.html")]) == 0
    page = (tmp_path / "brief.html").read_text(encoding="utf-8")
    assert rows_of(page)[0][0] == f"{(1 - 15 * 14 / (30 * 29)) / 2:.0%}"
    assert "No choice reliably misplaces at most 5% of people" in page
    assert "That direction is not kept" in page and "Not met" not in page


def test_the_command_finds_out_first_that_it_cannot_write(tmp_path, capsys):
    assert main(["brief", "absent.csv", "-o", str(tmp_path / "no folder" / "brief.html")]) == 2
    assert "no folder" in capsys.readouterr().err


def test_the_table_of_what_a_recipient_finds_is_that_of_what_survives():
    page = brief_of(NETWORK, np.full(40, 0.8))
    scenario = pn.Scenario(network=NETWORK, distribution="alike", level=0.8)
    for row in survival_words(pn.what_survives(scenario, replications=3, workers=1)).to_numpy():
        assert " ".join(row) in text_of(page)
    assert "direction" not in page


def test_unequal_preferences_give_the_least_protected_persons_figures_too():
    f = np.r_[0.9, np.full(39, 0.3)]
    page = brief_of(NETWORK, f)
    flipped, _, belief, _ = rows_of(page)
    assert flipped == ["45%", f"{(1 - 0.9 * 0.3) / 2:.0%}"]
    odds = [((1 + product) / (1 - product)) ** 2 / 19 for product in (0.09, 0.27)]
    safest, weakest = (
        np.ceil(100 * one / (1 + one) * steps) / steps
        for one, steps in zip(odds, (10, 1), strict=True)
    )
    assert belief == [f"{safest:g}% to {weakest:g}%", f"{weakest:g}%"]
    assert f"pair has a budget of ε = {np.ceil(2000 * np.log(1.27 / 0.73)) / 1000:g}" in page
    assert "Already drawn" not in page


def test_no_promise_is_made_where_nothing_is_flipped():
    blank = replace(pn.simulate_network(30, 1, 1, degree_spread=0), groups=None)
    page = brief_of(blank, np.ones(30))
    assert "There is no promise" in page and "no budget leaves any to find" in page
    assert rows_of(page)[:3] == [["0%"], ["100%"], ["100%"]]
