"""Columns that say whether the pair in their row is linked, where a row alone does not."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.report import quoted
from privnet_tools.formats.tables.table import Roles, Table

_PERHAPS = "{} could be a weight, with 0 for no edge."
_FEWEST_ROWS = 6  # four people, or three in both directions


def lists_every_pair(table: Table, roles: Roles) -> bool:
    """Whether nearly every pair has a row, or every pair within each class, and none has two."""
    table = table.rows((table.cells[:, [*roles["source"], *roles["target"]]] != "").all(axis=1))
    ends = np.concatenate([table.joined(roles["source"]), table.joined(roles["target"])])
    codes = pd.factorize(ends)[0]
    waves = roles.get("layer") or vocabulary.find(table.header or (), vocabulary.WAVE)[:1]
    if waves := [*waves, *roles.get("within", ())]:
        in_wave = codes + len(codes) * np.tile(pd.factorize(table.joined(waves))[0], 2)
        codes = pd.factorize(in_wave)[0]
    source, target = codes.reshape(2, -1)
    source, target, n = source[source != target], target[source != target], len(set(codes))
    n_pairs = len(pd.unique(np.minimum(source, target) * n + np.maximum(source, target)))
    n_ordered = len(pd.unique(source * n + target))
    if n_ordered < _FEWEST_ROWS or n_ordered < 0.95 * len(source):
        return False
    linked = coo_array((np.ones(len(source), bool), (source, target)), (n, n))
    component = connected_components(linked, directed=False)[1]
    n_others = np.bincount(component)[component] - 1
    # Each pair once, or each respondent with all the others.
    is_full = n_pairs >= 0.95 * n_others.sum() / 2
    is_full |= n_ordered >= 0.95 * n_others[pd.unique(source)].sum()
    return bool(is_full and np.median(n_others) > (1 if n_ordered > 1.5 * n_pairs else 2))


def indicator_roles(
    table: Table, roles: Roles, free: Sequence[int], is_plain: bool, is_alone: bool
) -> tuple[Roles, str]:
    """Several such columns are a layer each, and one is the weight or names the only layer."""
    header = table.header or ()
    weights = [c for c in vocabulary.find(header, vocabulary.WEIGHT) if c in free]
    weights = [column for column in weights if table.values(column).numbers is not None]
    layers = [c for c in vocabulary.find(header, vocabulary.LAYER) if c in free]
    layers = [c for c in layers if not table.values(c).says_whether or table.values(c).has_words]
    known = ({"layer": (layers[0],)} if layers else {}) | roles
    last_end = -1 if header else max(*roles["source"], *roles["target"])
    found, doubt = _find(
        table, known, [c for c in free if c not in weights + layers and c > last_end]
    )
    if len(found) > 1:
        return ({}, "") if "layer" in roles else ({"layer_weights": tuple(found)}, doubt)
    if "weight" in roles or (weights and (doubt or table.values(weights[0]).has_none)):
        return {}, ""
    if not found or not is_plain:
        return {}, _PERHAPS.format(quoted(table.columns[c] for c in found)) if found else doubt
    title = table.titles[found[0]]
    is_general = re.search(r"(tie|link|edge|connect|adjacent)\w{0,3}$", vocabulary.plain(title))
    is_named = vocabulary.mentions(title, vocabulary.RELATION) and not is_general
    is_layer = is_named and is_alone and "layer" not in known
    return {"layer_weights" if is_layer else "weight": (found[0],)}, doubt


def _find(table: Table, roles: Roles, free: Sequence[int]) -> tuple[list[int], str]:
    """The columns that are each a layer's edges, and any doubt about them."""
    titles = table.titles
    numeric = [
        column
        for column in free
        if table.values(column).says_whether
        and not vocabulary.describes_an_edge(titles[column])
        and not vocabulary.plain(titles[column]).startswith("layer")
    ]
    about_nodes = vocabulary.find(titles, vocabulary.GROUP + vocabulary.PRIVACY)
    numeric = [column for column in numeric if column not in about_nodes]
    if len(numeric) < 2 and not any(table.values(column).has_none for column in numeric):
        return [], ""
    named = [c for c in numeric if vocabulary.mentions(titles[c], vocabulary.RELATION)]
    flags = [c for c in numeric if table.values(c).is_yes_or_no]
    is_every_pair = lists_every_pair(table, roles)
    if is_every_pair:
        varied = [c for c in numeric if table.values(c).has_none]
        found = [
            c
            for c in numeric
            if c in named or (c in varied and not _follows_one_end(table, roles, c))
        ]
    elif table.header:
        numeric = [c for c in numeric if not np.isnan(table.values(c).strengths).any()]
        is_layer = vocabulary.find(titles, vocabulary.LAYER + vocabulary.WEIGHT)
        found = [c for c in numeric if (named or c in flags) and c not in is_layer]
        found = [] if "layer" in roles and not (found[1:] and found == named) else found
    else:
        return [], ""
    if not any(table.values(column).has_none for column in found):
        is_full = len(found) > 1 and set(found) <= set(flags)
        found = found if is_full else []
    if not found:
        return [], ""
    says_yes = np.column_stack([table.values(column).strengths > 0 for column in found])
    share, is_named = says_yes.any(axis=1).mean(), set(found) <= set(named)
    names = quoted((table.columns[column] for column in found), 6)
    if (is_every_pair and (is_named or len(found) == 1)) or (is_named and share == 1):
        return found, ""
    if len(found) > 1 and (is_every_pair or share >= 0.5 or set(found) & set(named)):
        return found, f"{names} could each be a layer, or only describe the edges."
    if is_named:
        return found, f"{names} could say whether there is an edge, or only describe it."
    return [], _PERHAPS.format(names)


def _follows_one_end(table: Table, roles: Roles, column: int) -> bool:
    """Whether it says something of one person, such as that they smoke, and nothing of the pair."""
    cells = pd.Series(table.values(column).cells)
    ends = (table.values(roles[end][0]).cells for end in ("source", "target"))
    return cells.nunique() > 1 and any(
        len(end) > 3 * len(set(end)) and cells.groupby(end).nunique().max() == 1 for end in ends
    )
