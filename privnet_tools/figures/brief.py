"""The brief: one printed page on a planned release, for a reader who has never heard of ε.

It holds no text from the data, so it names nobody. Its simulations are seeded and never leave.
"""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_CEILING, Context, Decimal
from html import escape

import numpy as np
import pandas as pd

from privnet_core.budgets import flip_probability
from privnet_core.network import Network
from privnet_tools.figures.brief_chart import brief_chart
from privnet_tools.figures.offline_page import offline_page
from privnet_tools.figures.proposal import Proposal, outlook_sentence
from privnet_tools.figures.words import counted
from privnet_tools.publishing import (
    PSEUDONYMS_ARE_NOT_ANONYMITY,
    Guarantee,
    total_pair_budget,
)
from privnet_tools.risk import (
    GROUP_CHOICE,
    USUAL_PRIOR,
    Giveaway,
    belief_bounds,
    expected_giveaway,
    least_protected,
    share_text,
    weakest_pairs,
)
from privnet_tools.studies import (
    Outlook,
    Recipient,
    Runner,
    frontier_sentence,
)
from privnet_tools.support.rounding import budget_text, stated_epsilon

_WEAK = 7.54  # past this budget, a belief of 5% can pass 99%

# Inside the margins, A4 and Letter have 186 x 255 mm in common. In print the sheet keeps to that
# height, and the chart gives way when there is more to say.
_STYLE = """
@page {margin: 12mm}
body {font: 9pt/1.25 Arial, Helvetica, sans-serif; color: #1A1C23; background: #FFF;
      max-width: 186mm; margin: 0 auto}
@media screen {body {font-size: 10.5pt; max-width: 215mm; padding: 1rem}}
@media print {body {display: flex; flex-direction: column; height: 252mm}
              svg {min-height: 25mm; flex-shrink: 1}}
h1 {font-size: 1.65em; margin: 0 0 0.25em}
h2 {font-size: 1.1em; margin: 0.5em 0 0; border-bottom: 1px solid #999}
p, ul {margin: 0.25em 0 0}
sup {line-height: 0}
ul {padding-left: 1.2em}
.notice {border: 1.5px solid; padding: 0.25em 0.5em}
.columns {display: flex; flex-wrap: wrap; column-gap: 1.5em}
.columns > div {flex: 1 1 18em}
table {border-collapse: collapse; width: 100%}
th, td {padding: 0.15em 0.4em; border-bottom: 1px solid #DDD; text-align: left}
tbody th {font-weight: normal; padding-left: 0}
td, thead th {font-weight: bold; white-space: nowrap}
svg {display: block; width: 100%; margin-top: 0.3em}
"""


def brief_html(proposal: Proposal, run: Runner, table: pd.DataFrame | None = None) -> str:
    """The brief, as a page that needs no other file. `run` performs its simulations.

    `table` saves measuring `proposal.frontier` again.
    """
    if table is None:
        table = proposal.frontier.measured(run)
    told = proposal.outlook(Recipient(with_observer=True), run)
    untold = proposal.outlook(Recipient(told_k=False), run)
    body = f"""<h1>Publishing a network with noise: a brief for the ethics board</h1>
<p class="notice"><b>For the board, not for publication.</b> Whatever is marked † comes from the
true links, and no promise covers it. Making this sheet drew no release and spent no budget.</p>
<p>{_summary(proposal)}</p>
<div class="columns">
<div><h2>What is published</h2>{_list(_published(proposal))}</div>
<div><h2>What is not published</h2>{_list(_withheld(proposal))}</div>
</div>
<h2>The promise, and its condition</h2>
<p>{_promise(proposal.guarantee)}</p>
<p>{_condition(proposal.original)}</p>
{_earlier_draws(proposal)}
<h2>What is given away</h2>
{_figures(proposal, told)}
<h2>What is not protected</h2>
{_list(_exposed(proposal))}
<h2>What a recipient can still find †</h2>
<p>{_html(outlook_sentence(proposal, told, untold))}</p>
{brief_chart(table, float(proposal.guarantee.worst_pair), told.error)}
<p>{_chart_note(proposal, table)}</p>"""
    return offline_page("A brief for the ethics board", _STYLE, body)


def _summary(proposal: Proposal) -> str:
    network = proposal.original
    return (
        f"The data say who is linked to whom among {counted(network.n_nodes, 'person', 'people')}, "
        f"in {counted(network.n_layers, 'layer')} (a layer is one kind of link). An <b>entry</b> "
        "says whether two people are linked. The proposal is to publish the entries once, after "
        "<b>flipping</b> some at random: a link is hidden, or a false one is added. How often "
        "depends on the two people's <b>preferences</b>, from 0 (fully private) to 1 (fully open). "
        + ("Here these differ between people." if proposal.is_unequal else "Here all are the same.")
    )


def _published(proposal: Proposal) -> list[str]:
    entries = "Each layer after flipping, and its name."
    if proposal.way:
        entries = (
            f"One merged layer after flipping. It links the pairs who are {_rule(proposal.way)}."
        )
    names = "pseudonym" if proposal.pseudonyms else "name or id"
    return [f"Everyone's {names}, and their preference.", entries]


def _withheld(proposal: Proposal) -> list[str]:
    return [
        "Which entries were flipped" + ", or the layer of any link" * bool(proposal.way) + ".",
        "Groups, attributes, dates and the strength of links.",
        *["The key from pseudonyms to names."] * proposal.pseudonyms,
    ]


def _promise(guarantee: Guarantee) -> str:
    if not guarantee.protected_pairs:
        return "<b>There is no promise.</b> Everyone is fully open, so nothing is flipped."
    weak = " <b>So large a factor promises very little.</b>" * (guarantee.across_layers > _WEAK)
    exception = ""
    if guarantee.exact_pairs:
        exception = (
            f" <b>The exception is {counted(guarantee.exact_pairs, 'pair')} of fully open people, "
            "whose entries are never flipped.</b>"
        )
    return (
        "The promise is a number, the <b>pair budget</b> ε (epsilon): 0 reveals nothing; larger "
        f"is weaker. <b>Here it is at most {budget_text(guarantee.across_layers)}.</b> If anything "
        "between two people had been different, in any layers, the chance of publishing the very "
        f"same file would change by a factor of at most {_factor(guarantee.across_layers)}. That "
        f"holds whoever looks, and whatever else they know.{weak}{exception}"
    )


def _condition(network: Network) -> str:
    caution = " <b>That may not be so here: ask how the list was made. †</b>"
    return (
        "It holds only if <b>the list of people was fixed without looking at the links</b>, as a "
        "roster is. A list taken from the links, or cut down to the well connected, itself shows "
        "who has links." + caution * bool(network.node_list_leaks)
    )


def _earlier_draws(proposal: Proposal) -> str:
    if not proposal.earlier:
        return ""
    draws = [*proposal.earlier, proposal.guarantee]
    before, after = total_pair_budget(draws[:-1]), total_pair_budget(draws)
    exact = ", apart from pairs that were never flipped" * any(one.exact_pairs for one in draws)
    return (
        f"<p><b>Already drawn: {counted(len(draws) - 1, 'release')} about these people,</b> with a "
        f"total pair budget of {budget_text(before)}. For someone who sees them all, this takes "
        f"it to <b>{budget_text(after)}</b>, a factor of {_factor(after)}{exact}. The figures "
        "below are for this one alone.</p>"
    )


def _figures(proposal: Proposal, outlook: Outlook) -> str:
    network, f = proposal.published, proposal.preferences
    everyone = expected_giveaway(network, f)
    columns = {"Everyone": _column(everyone, outlook.observer_score)}
    if proposal.is_unequal:
        exposed = expected_giveaway(network, f, least_protected(f))
        lowest, second = np.sort(f)[:2]
        safest = stated_epsilon(lowest, second, network.n_layers)
        columns = {
            "Everyone": _column(everyone, outlook.observer_score, safest),
            "Least protected": _column(exposed, outlook.exposed_score),
        }
    real = f" (the two are {_rule(proposal.way)})" * (proposal.way > 1)
    labels = (
        "Entries that are flipped. The rest are published as they are; 50% would be pure noise.",
        f"Published links that are real{real}. <i>Measured</i> †",
        f"Someone who thought a link {USUAL_PRIOR:.0%} likely becomes at most this sure of it from "
        "that pair's own entries. With other clues they can end up surer. <i>Guaranteed</i>",
        "An observer who uses the whole release, shown a linked and an unlinked pair, picks the "
        "linked one this often. 50% is guessing; a better observer may exist. <i>Measured</i> †",
    )
    heads = "".join(f'<th scope="col">{title}</th>' for title in columns)
    rows = "".join(
        f'<tr><th scope="row">{label}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        for label, *cells in zip(labels, *columns.values(), strict=True)
    )
    table = f"<table><thead><tr><td></td>{heads}</tr></thead><tbody>{rows}</tbody></table>"
    return table + (_unequal_note(f) if proposal.is_unequal else "")


def _unequal_note(f: np.ndarray) -> str:
    largest, share = weakest_pairs(f)
    near = "are never flipped" if math.isinf(largest) else "have half its budget or more"
    return (
        "<p>Shares are means. “Least protected” is the most open person, or their mean if several. "
        f"The most open pair has {share_text(flip_probability(*np.sort(f)[-2:]))} of its entries "
        f"flipped, and {share_text(share)} of all pairs {near}.</p>"
    )


def _column(giveaway: Giveaway, observer_score: float, safest: Decimal | None = None) -> list[str]:
    """With `safest`, the belief is a range from the best protected pair to the least."""
    budgets = [giveaway.pair_budget] if safest is None else [safest, giveaway.pair_budget]
    return [
        share_text(giveaway.flipped_share),
        share_text(giveaway.real_share),
        " to ".join(belief_bounds(USUAL_PRIOR, budget)[1] for budget in budgets),
        "too few links" if math.isnan(observer_score) else share_text(observer_score),
    ]


def _exposed(proposal: Proposal) -> Iterable[str]:
    points = proposal.guarantee.exposed() + [PSEUDONYMS_ARE_NOT_ANONYMITY] * proposal.pseudonyms
    points += [GROUP_CHOICE] * proposal.is_unequal
    # The guarantee's own list, in this sheet's word for an edge.
    return (escape(point).replace("an edge", "a link").replace("edge", "link") for point in points)


def _html(markdown: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", markdown)


def _chart_note(proposal: Proposal, table: pd.DataFrame) -> str:
    placed = " The proposal stands at its least protected pair's budget." * proposal.is_unequal
    ways = " “Apart” publishes every layer; “Merged: 2+” one, of the pairs linked in 2 or more."
    return (
        "Each curve gives everyone one budget, and tells the recipient the number of groups."
        f"{ways * (proposal.original.n_layers > 1)}{placed} {frontier_sentence(table)}"
    )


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
