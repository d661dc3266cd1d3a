"""The brief: one printed page on a planned release, for a reader who has never heard of ε.

It holds no text from the data, so it names nobody. Its simulations are seeded and never leave.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context, Decimal
from html import escape

import numpy as np
import pandas as pd

from privnet_core.network import Network
from privnet_tools.figures.brief_chart import static_svg
from privnet_tools.figures.frontier_chart import (
    NOTHING_TO_FIND,
    WEAK_BUDGET,
    answer_words,
    frontier_figure,
    mark_point,
)
from privnet_tools.figures.offline_page import offline_page
from privnet_tools.figures.proposal import scoring
from privnet_tools.figures.survival_chart import survival_sentence, survival_words
from privnet_tools.figures.words import counted, weakest_pairs_sentence
from privnet_tools.publishing import (
    CONDITION,
    DIRECTION_IS_LOST,
    PSEUDONYMS_ARE_NOT_ANONYMITY,
    Guarantee,
    ReleasePlan,
    total_pair_budget,
)
from privnet_tools.risk import (
    GROUP_CHOICE,
    USUAL_PRIOR,
    Giveaway,
    belief_bounds,
    expected_giveaway,
    least_protected,
    percent,
)
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.studies import (
    Recipient,
    Runner,
    Search,
    draws_for,
    measure_outlook,
    survival_study,
    survival_table,
)
from privnet_tools.support.rounding import budget_text, stated_epsilon

_ROOMY = 4600  # up to so many characters, the sheet fits its page in type of the full size

# Inside the margins, A4 and Letter have 186 x 255 mm in common.
_STYLE = """
@page {margin: 12mm}
body {font: var(--size)/1.25 Arial, Helvetica, sans-serif; color: #1A1C23; background: #FFF;
      max-width: 186mm; margin: 0 auto}
@media screen {body {font-size: 10.5pt; max-width: 215mm; padding: 1rem}}
h1 {font-size: 1.65em; margin: 0 0 0.25em}
h2 {font-size: 1.1em; margin: 0.5em 0 0; border-bottom: 1px solid #999}
p, ul {margin: 0.25em 0 0}
sup {line-height: 0}
ul {padding-left: 1.2em}
.answer {border: 1.5px solid; padding: 0.3em 0.5em; font-size: 1.1em}
.columns {display: flex; flex-wrap: wrap; column-gap: 1.5em}
.columns > div {flex: 1 1 18em}
table {border-collapse: collapse; width: 100%}
th, td {padding: 0.15em 0.7em 0.15em 0; border-bottom: 1px solid #DDD; text-align: left}
tbody th {font-weight: normal}
tbody th ~ td {font-weight: bold; white-space: nowrap}
text {stroke: #FFF; stroke-width: 3px; paint-order: stroke}
svg {display: block; width: 100%; margin-top: 0.3em}
"""


@dataclass(frozen=True)
class Proposal:
    """A release that has not been drawn."""

    original: Network  # with its layers apart, and with what its people chose
    way: int  # 0 for layers apart, or the threshold of the merge
    plan: ReleasePlan
    earlier: Sequence[Guarantee] = ()  # of the draws already made about these people
    n_sought: int | None = None

    @property
    def is_unequal(self) -> bool:
        return bool(np.ptp(self.plan.preferences))


def brief_html(
    proposal: Proposal, run: Runner, analysis: str = "communities", target: float | None = None
) -> str:
    """The brief, as a page that needs no other file. `run` performs its simulations.

    Its chart is the frontier of `analysis`, with the most private choice if there is a `target`.
    """
    n_draws = draws_for(proposal.original.n_nodes)
    # Each budget is a ceiling on the choices that came with the network.
    others = Scenario(network=proposal.original, n_sought=proposal.n_sought)
    planned = replace(proposal.original, preferences=proposal.plan.preferences, pair_budgets=None)
    proposed = others.changed(network=planned, distribution="file", merge_at_least=proposal.way)
    search = Search(others, Recipient(analysis), n_draws, target=target)
    survival = survival_table(run(survival_study(proposed, n_draws)).trials())
    outlook = measure_outlook(proposed, Recipient(with_observer=True), run)
    found = f"These are from {n_draws} simulated releases; 8 in 10 fall within the brackets. "
    found += f"Communities are {scoring(proposed)}, and the recipient is told their number."
    if not outlook.mean_guess_error:
        found, survival = NOTHING_TO_FIND, survival[survival.analysis != "communities"]
    chart, caption = _frontier(proposal, search, survival, run)
    body = f"""<h1>Publishing a network with noise: a brief for the ethics board</h1>
<p class="answer">{_answer(proposal, survival)}</p>
<p><b>For the board, not for publication.</b> Whatever is marked † comes from the true links, and no
promise covers it. Making this sheet drew no release and spent no budget.</p>
<h2>The proposal</h2>
<p>{_summary(proposal)}</p>
{_list(_contents(proposal))}
<h2>The promise, and its conditions</h2>
<p>{_promise(proposal.plan.guarantee)}</p>
<p>{CONDITION}</p>
{_list(f"<b>Not met ({name}):</b> {escape(problem)} †" for name, problem in _unmet(proposal))}
{_earlier_draws(proposal)}
<h2>What is given away</h2>
{_figures(proposal, outlook)}
<h2>What is not protected</h2>
{_list(_exposed(proposal))}
<h2>What a recipient can find †</h2>
<div class="columns">
<div>{survival_words(survival).to_html(index=False, border=0, justify="left")}<p>{found}</p></div>
<div>CHART<p>{caption}</p></div>
</div>"""
    # The height of text grows with the square of its size.
    size = 9 * min(math.sqrt(_ROOMY / len(body)), 1)
    style = f":root {{--size: {size:.2f}pt}}{_STYLE}"
    return offline_page("A brief for the ethics board", style, body.replace("CHART", chart))


def _answer(proposal: Proposal, survival: pd.DataFrame) -> str:
    sentence = "<b>This release would leave some pairs of people with no protection.</b>"
    if (budget := proposal.plan.guarantee.worst_pair).is_finite():
        sentence = (
            f"<b>Someone who thought a link {USUAL_PRIOR:.0%} likely can become at most "
            f"{belief_bounds(USUAL_PRIOR, budget)[1]} sure of it from what this release says about "
            "those two people.</b>"
        )
    if proposal.plan.unmet:
        sentence += " <b>Its conditions are not all met: see below. †</b>"
    return f"{sentence} {survival_sentence(survival)} †"


def _summary(proposal: Proposal) -> str:
    network, spread = proposal.original, "Here all are the same."
    if proposal.is_unequal:
        weakest = weakest_pairs_sentence(proposal.plan.preferences, proposal.plan.network.n_layers)
        spread = f"Here these differ between people. {weakest}"
    return (
        f"The data say who is linked to whom among {counted(network.n_nodes, 'person', 'people')}, "
        f"in {counted(network.n_layers, 'layer')} (a layer is one kind of link). They would be "
        "published once, after <b>flipping</b> some pairs at random: a link is hidden, or a false "
        "one is added. How often depends on the two people's <b>preferences</b>, from 0 (fully "
        f"private) to 1 (fully open). {spread}"
    )


def _contents(proposal: Proposal) -> list[str]:
    names, links = "name or id", "each layer after flipping, with its name"
    withheld = "which pairs were flipped; groups, attributes, dates and the strength of links"
    if proposal.way:
        links = f"one merged layer after flipping, of the pairs who are {_rule(proposal.way)}"
        withheld += "; the layer of any link"
    if proposal.plan.pseudonyms:
        names = "pseudonym"
        withheld += "; the key from pseudonyms to names"
    points = [
        f"<b>Published:</b> everyone's {names} and preference, and {links}.",
        f"<b>Not published:</b> {withheld}.",
    ]
    return [*points, DIRECTION_IS_LOST] if proposal.original.was_directed else points


def _promise(guarantee: Guarantee) -> str:
    if not guarantee.protected_pairs:
        return "<b>There is no promise.</b> Everyone is fully open, so nothing is flipped."
    promise = (
        "The promise is a number, the <b>budget</b> ε (epsilon) of a pair: 0 reveals nothing, and "
        f"larger is weaker. <b>Here it is at most {budget_text(guarantee.across_layers)}.</b> If "
        "anything between two people had been different, in any layers, the chance of publishing "
        "the very same file would change by a factor of at most "
        f"{_factor(guarantee.across_layers)}. That holds whoever looks, whatever else they know."
    )
    if guarantee.across_layers > WEAK_BUDGET:
        promise += " <b>So large a factor promises very little.</b>"
    if guarantee.exact_pairs:
        pairs = counted(guarantee.exact_pairs, "pair")
        promise += f" <b>The exception is {pairs} of fully open people, never flipped.</b>"
    return promise


def _unmet(proposal: Proposal) -> Iterable[tuple[str, str]]:
    """Each problem once. A remedy can quote the data, so it is left to the publisher."""
    return dict.fromkeys((condition.name, condition.problem) for condition in proposal.plan.unmet)


def _earlier_draws(proposal: Proposal) -> str:
    if not proposal.earlier:
        return ""
    draws = [*proposal.earlier, proposal.plan.guarantee]
    before, after = total_pair_budget(draws[:-1]), total_pair_budget(draws)
    has_exact = any(one.exact_pairs for one in draws)
    exact = ", apart from pairs that were never flipped" if has_exact else ""
    return (
        f"<p><b>Already drawn: {counted(len(draws) - 1, 'release')} about these people,</b> with a "
        f"total pair budget of {budget_text(before)}. For someone who sees them all, this takes "
        f"it to <b>{budget_text(after)}</b>, a factor of {_factor(after)}{exact}. The figures "
        "below are for this one alone.</p>"
    )


def _figures(proposal: Proposal, outlook: pd.Series) -> str:
    network, f = proposal.plan.network, proposal.plan.preferences
    everyone = expected_giveaway(network, f)
    columns = {"Everyone": _column(everyone, outlook.mean_observer_score)}
    if proposal.is_unequal:
        exposed = expected_giveaway(network, f, least_protected(f))
        lowest, second = np.sort(f)[:2]
        safest = stated_epsilon(lowest, second, network.n_layers)
        columns = {
            "Everyone": _column(everyone, outlook.mean_observer_score, safest),
            "The most open": _column(exposed, outlook.mean_exposed_score),
        }
    real = f" (the two are {_rule(proposal.way)})" if proposal.way > 1 else ""
    labels = (
        "Pairs that are flipped in a layer. 50% would be pure noise.",
        f"Published links that are real{real}. <i>Measured</i> †",
        f"The surest that one pair's published links can make someone who thought a link "
        f"{USUAL_PRIOR:.0%} likely. Other clues can add to it. <i>Guaranteed</i>",
        "An observer who uses the whole release, shown a linked and an unlinked pair, picks the "
        "linked one this often. 50% is guessing; a better observer may exist. <i>Measured</i> †",
    )
    heads = "".join(f'<th scope="col">{title}</th>' for title in columns)
    rows = "".join(
        f'<tr><th scope="row">{label}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        for label, *cells in zip(labels, *columns.values(), strict=True)
    )
    return f"<table><thead><tr><td></td>{heads}</tr></thead><tbody>{rows}</tbody></table>"


def _column(giveaway: Giveaway, observer_score: float, safest: Decimal | None = None) -> list[str]:
    """With `safest`, the belief is a range from the best protected pair to the least."""
    budgets = [giveaway.pair_budget] if safest is None else [safest, giveaway.pair_budget]
    return [
        percent(giveaway.flipped_share),
        percent(giveaway.real_share),
        " to ".join(belief_bounds(USUAL_PRIOR, budget)[1] for budget in budgets),
        "too few links" if math.isnan(observer_score) else percent(observer_score),
    ]


def _exposed(proposal: Proposal) -> Iterable[str]:
    points = proposal.plan.guarantee.exposed()
    if proposal.plan.pseudonyms:
        points.append(PSEUDONYMS_ARE_NOT_ANONYMITY)
    if proposal.is_unequal:
        points.append(GROUP_CHOICE)
    return map(escape, points)


def _frontier(
    proposal: Proposal, search: Search, survival: pd.DataFrame, run: Runner
) -> tuple[str, str]:
    """The chart of other budgets with the proposal marked, and how to read it."""
    caption = (
        "Lower is better. Each budget is a ceiling: whoever chose more privacy keeps it. The "
        "proposal stands at the budget of its least protected pair."
    )
    if search.target is None:
        table = search.table(search.curves(run))
    else:
        table, answer = search.perform(run)
        caption += f" <b>{answer_words(search, answer, table)[0]}</b>"
    chart = frontier_figure(search, table, "pair_epsilon")
    for error in survival.mean_error[survival.analysis == search.recipient.analysis]:
        mark_point(chart, float(proposal.plan.guarantee.worst_pair), error, "This proposal")
    return static_svg(chart), caption


def _rule(way: int) -> str:
    return "linked in any layer" if way == 1 else f"linked in {way} or more layers"


def _factor(budget: Decimal) -> str:
    """e to the budget, rounded up."""
    if budget > 20:  # e^20 is half a billion
        return f"10<sup>{math.ceil(float(budget) / math.log(10))}</sup>"
    factor = Context(prec=3, rounding=ROUND_CEILING).plus(Context(prec=40).exp(budget))
    return f"{factor:,f}"


def _list(points: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{point}</li>' for point in points)}</ul>"
