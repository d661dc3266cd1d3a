import pandas as pd

import privnet_core as pn
from pages.views.tradeoffs.alternatives import verdicts


def table_of(**errors):
    table = pd.DataFrame({"alternative": list(errors), "mean_error": list(errors.values())})
    return table.assign(
        method="tucker",
        mean_extra_error=table.mean_error - errors["personalised"],
        std_extra_error=0.01,
        replications=5,
        mean_guarantees_broken=table.alternative.eq("average").astype(int),
        mean_raised_share=0.9,
    )


def test_the_verdict_passes_over_what_breaks_a_guarantee_and_names_the_price():
    best, price = verdicts(table_of(personalised=0.2, average=0.05, stricter=0.1))
    assert "stricter of two" in best and "10% of people, against 20%" in best
    assert "90% of pairs get a larger budget" in price


def test_a_gain_within_the_noise_is_no_verdict():
    assert "nothing" in verdicts(table_of(personalised=0.2, stricter=0.19))[0]


def test_the_verdict_says_that_the_stricter_rule_gains_nothing_with_everyone_alike():
    alike = pn.Scenario(n_nodes=60, n_communities=2, distribution="alike")
    table = pn.compare_alternatives(alike, alternatives="stricter", replications=3, workers=1)
    assert "gains nothing" in verdicts(table)[1]
