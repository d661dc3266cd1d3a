import math
import re
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

from pages.state import choices
from pages.views.lesson.office import NAMES, OFFICE
from pages.views.lesson.step import PREDICTIONS, Question
from tests.helpers.app import labelled, named, open_page, run, words

GUIDE = (Path(__file__).parents[3] / "docs" / "answers.md").read_text(encoding="utf-8")
ANSWERS = dict(re.findall(r"^\| `/lesson\?step=(\w+)` \|.+?\| (.+?) \|", GUIDE, re.MULTILINE))


def press(app, label):
    return run(labelled(app.button, label).click())


def revealed(step, **link):
    """The step with its answer showing, and these controls set."""
    earlier = choices.Choices({PREDICTIONS.name: {step: None}})
    return open_page("lesson", step=step, state={choices.KEY: earlier}, **link)


def bold_numbers(app):
    return [float(number) for number in re.findall(r"\*\*(-?[\d.]+)%?\*\*", words(app))]


def test_the_guide_has_every_step_in_order_with_its_computed_answer():
    app = open_page("lesson")
    assert len(ANSWERS) == 10
    for step, answer in ANSWERS.items():
        assert named(app.button_group, "step").value == step
        assert not (app.success or app.warning or app.info or app.slider or app.sidebar.children)
        assert press(app, answer).success[0].value.startswith("You were right.")
        assert not re.search(r"\b(tie[ds]?|edges?|entry|entries)\b", words(app), re.IGNORECASE)
        press(app, "Next")
    assert "**10 of 10**" in words(app)


def test_the_answer_follows_the_computed_outcome():
    options = {"none": 0, "half": 0.5, "all": 1}
    assert [Question("", options, x, "").answer for x in (0.1, 0.6, 0.8)] == list(options)


def test_a_wrong_prediction_is_corrected_and_can_be_made_again():
    app = press(open_page("lesson", step="flip"), "Never")
    assert "You said “Never”. The answer: **About half the time.**" in app.warning[0].value
    assert not press(app, "Ask again").warning
    assert press(app, "Just show the answer").info[0].value.startswith("**About half the time.**")


@pytest.mark.parametrize("step", ["", "9", "<b>"])
def test_an_unknown_step_opens_the_first(step):
    assert open_page("lesson", step=step).header[0].value == "A network with a secret"


@pytest.mark.parametrize(
    ("view", "layers"), [("Work", [0]), ("Friendship", [1]), ("Both layers", [0, 1])]
)
def test_unique_counts_give_names_away(view, layers):
    graphs = [nx.from_numpy_array(OFFICE.rows(layer)) for layer in layers]
    counts = Counter(tuple(graph.degree[i] for graph in graphs) for i in range(len(NAMES)))
    app = revealed("secret", lesson_known=view)
    assert f"**{list(counts.values()).count(1)} of 12**" in words(app)
    assert ("the secret is out" in words(app)) == (len(layers) == 2)


@pytest.mark.parametrize(("preference", "chance"), [(0.0, 0.5), (0.8, 0.18), (1.0, 0.0)])
def test_the_pair_is_flipped_at_the_stated_rate(preference, chance):
    app = revealed("flip", lesson_pair=preference)
    flips = int(re.search(r"(\d+) of 200 were flipped", words(app))[1])
    assert f"**{chance:.0%}**" in words(app)
    assert abs(flips - 200 * chance) <= 4 * math.sqrt(200 * chance * (1 - chance))


@pytest.mark.parametrize("preference", [0.0, 0.6, 0.9, 1.0])
def test_the_belief_follows_bayes_rule(preference):
    app = revealed("deny", lesson_denial=preference)
    kept = (1 + preference**2) / 2
    belief = 100 * kept / (kept + 9 * (1 - kept))
    stated = float(re.search(r"at most ([\d.]+)%", words(app))[1])
    assert belief - 1e-9 <= stated < belief + 1
    assert ("not protected" in words(app)) == (preference == 1)


def test_buttons_move_a_person_through_every_preference():
    app = revealed("choose")
    assert f"**{math.comb(11, 2)} of 66**" in words(app)
    for before, after in [(1, 0.6), (0.6, 0.2), (0.2, 0), (0, 1)]:
        press(app, f"Kim: {before}")
        assert f"chance **{(1 - 0.2 * after) / 2:.0%}**" in words(app)
        assert f"**{math.comb(10 + (after == 1), 2)} of 66**" in words(app)


def test_debiasing_takes_back_the_false_hubs():
    app, means = revealed("debias"), {}
    for view in "True", "Published", "Debiased":
        means[view] = bold_numbers(run(named(app.button_group, "lesson_counts").set_value(view)))
    assert means["True"][0] == pytest.approx(means["True"][1], rel=0.25)
    assert means["Published"][0] > 2 * means["Published"][1]
    assert means["Debiased"][0] < means["Debiased"][1] <= means["True"][1]


def test_the_budget_adds_up_over_layers():
    app = revealed("average", lesson_layers=4)
    assert bold_numbers(app) == [pytest.approx(4 * math.log(1.25 / 0.75), abs=0.01)]


def test_the_clusters_are_the_communities():
    app = revealed("cluster")
    for stage in "Clusters", "Communities":
        run(named(app.button_group, "lesson_stage").set_value(stage))
    assert int(re.search(r"\*\*(\d+) of 200\*\*", words(app))[1]) > 170


def test_points_sink_into_the_noise_one_by_one():
    app, counts = revealed("elbow"), []
    for highest in 0.85, 0.7, 0.4:
        run(app.slider[0].set_value(highest))
        counts.append(int(re.search(r"\*\*(\d+) points?\*\*", words(app))[1]))
    assert 4 == counts[0] > counts[1] > counts[2]


def test_the_cliff_is_where_the_signal_passes_one():
    app = revealed("limit", lesson_level=0.5)
    signal, error = bold_numbers(app)
    assert signal > 1 and error < 10 and "a hint grows" in words(app)
    weaker, error = bold_numbers(run(app.slider[0].set_value(0.25)))
    assert weaker == pytest.approx(signal / 16, rel=0.1)
    assert weaker < 1 and error > 50 and "a hint dies out" in words(app)


def test_merging_wins_where_layers_agree_and_loses_where_they_do_not():
    app = revealed("merge")
    apart, merged = bold_numbers(app)
    assert apart > 50 and merged < 10
    assert "ε = 0.25 a link" in words(app)
    switch = named(app.button_group, "lesson_agreement")
    apart, merged = bold_numbers(run(switch.set_value("Layers disagree")))
    assert apart < 10 and merged > 50
