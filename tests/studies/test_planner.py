from dataclasses import replace

import numpy as np
import pytest

import privnet_core as pn

SMALL = {"n_nodes": 80, "n_layers": 4, "n_communities": 2}


def fresh_errors(question, value, method, n_draws):
    """From the public steps alone, on seeds that no study derives."""
    errors = []
    for seed in range(1000, 1000 + n_draws):
        network = pn.simulate_network(**SMALL, seed=seed)
        preferences = np.full(80, value)
        if question == "private_share":
            preferences = np.where(np.arange(80) < int(value * 80), 0.0, 0.98)
            preferences = np.random.default_rng(seed).permutation(preferences)
        found = pn.detect(pn.flip(network, preferences, seed), 2, method, seed)
        errors.append(pn.hamming_error(found.labels, network.groups))
    return np.mean(errors), np.std(errors, ddof=1) / np.sqrt(len(errors))


@pytest.mark.parametrize(
    ("question", "method", "bolder"),
    [("level", "tucker", -0.2), ("private_share", "likelihood", 0.15)],
)
def test_the_answer_holds_on_fresh_seeds_and_a_bolder_setting_does_not(question, method, bolder):
    table = pn.plan_privacy(pn.Scenario(**SMALL), question, 0.1, methods=method, replications=6)
    assert list(table.method) == [method]
    for answer in table.itertuples():
        assert answer.outcome == "holds"
        mean, std_error = fresh_errors(question, answer.value, answer.method, 30)
        assert mean <= 0.1 + 2.5 * std_error  # an answer exactly on target fails once in 100
        assert fresh_errors(question, answer.value + bolder, answer.method, 8)[0] > 0.1


def test_the_answer_for_mixing_holds_for_a_recipient_who_estimates_it():
    network = pn.simulate_network(**SMALL, seed=3)
    sides = dict(zip(network.nodes, np.arange(80) % 2, strict=True))
    network = replace(network, attributes={"side": np.arange(80) % 2})
    links = network.to_tensor().sum(axis=2)
    truth = (links[::2, ::2].sum() + links[1::2, 1::2].sum()) / links.sum()

    def mean_error(budget):
        f = np.full(80, pn.shared_preference(budget, 4))
        tables = [pn.estimate_mixing(pn.flip(network, f, seed), sides).links for seed in range(60)]
        pooled = [table.sum(axis=2) for table in tables]
        return np.mean([abs(one.trace() / np.triu(one).sum() - truth) for one in pooled])

    asked = pn.Scenario(network=network), "pair_epsilon", 0.02
    (answer,) = pn.plan_privacy(*asked, analysis="mixing", attribute="side").itertuples()
    assert mean_error(answer.value) <= 0.02 < mean_error(answer.value / 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"target": 10}, "target is 10. Give a number from 0 to 1"),
        ({"question": "share"}, "Choose from: level, private_share"),
        ({"replications": 2}, "at least 3"),
        ({"methods": "louvain"}, "Choose from: tucker, likelihood"),
        ({"try_merging": True}, 'Ask "pair_epsilon"'),
        ({"analysis": "degree"}, "Choose from: communities, density, mixing"),
        ({"analysis": "density", "methods": "tucker"}, "methods find communities"),
        ({"analysis": "density", "told_k": False}, "told_k is about communities"),
        ({"attribute": "gender"}, "Only mixing reads an attribute"),
        ({"scenario": None}, "Expected a Scenario"),
    ],
)
def test_a_bad_question_is_refused_with_the_remedy(changes, message):
    with pytest.raises(pn.PrivNetError, match=message):
        pn.plan_privacy(**{"scenario": pn.Scenario(), "question": "level", "target": 0.1} | changes)
