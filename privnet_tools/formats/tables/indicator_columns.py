"""Columns that say whether the pair in their row is linked, where a row alone does not."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from privnet_tools.formats.common import quoted, vocabulary
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.values.answers import strengths

_FEWEST_ROWS = 6  # all pairs of four people, or of three in both directions


class Indicators(NamedTuple):
    roles: Roles
    doubt: str
    rival: Roles  # the roles in the other reading, if there is a doubt


def lists_every_pair(table: Table, roles: Roles) -> bool:
    """Whether nearly every pair has a row, or every pair within each class, and none has two."""
    table = table.rows((table.cells[:, [*roles["source"], *roles["target"]]] != "").all(axis=1))
    ends = np.concatenate([table.joined(roles["source"]), table.joined(roles["target"])])
    codes = pd.factorize(ends)[0]
    waves = roles.get("layer") or table.waves[:1]
    if waves := [*waves, *roles.get("within", ()), *roles.get("period", ())]:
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
    # The table may list each pair once, or each respondent with everyone else.
    is_full = n_pairs >= 0.95 * n_others.sum() / 2
    is_full |= n_ordered >= 0.95 * n_others[pd.unique(source)].sum()
    return bool(is_full and np.median(n_others) > (1 if n_ordered > 1.5 * n_pairs else 2))


def indicator_roles(
    table: Table, roles: Roles, free: Sequence[int], is_plain: bool, is_alone: bool
) -> Indicators:
    """The roles of such columns. Several are a layer each; one is the weight, or the only layer."""
    header = table.header or ()
    weights = [c for c in vocabulary.find(header, vocabulary.WEIGHT) if c in free]
    weights = [column for column in weights if table.values(column).numbers is not None]
    layers = [c for c in vocabulary.find(header, vocabulary.LAYER) if c in free]
    layers = [c for c in layers if not table.values(c).says_whether or table.values(c).has_words]
    known = ({"layer": (layers[0],)} if layers else {}) | roles
    last_end = -1 if header else max(*roles["source"], *roles["target"])
    free = [c for c in free if c not in weights + layers and c > last_end]
    found, are_used, doubt = _find(table, known, free, is_plain)
    if len(found) > 1:
        is_open, roles_of_found = "layer" not in roles, {"layer_weights": tuple(found), "layer": ()}
    else:
        has_weight = weights and (doubt or table.values(weights[0]).has_none)
        is_open, roles_of_found = not ("weight" in roles or has_weight), {"weight": tuple(found)}
    if not found or not is_open:
        return Indicators({}, "", {})
    if not are_used:
        return Indicators({}, doubt, roles_of_found)
    title = table.titles[found[0]]
    is_named = vocabulary.mentions(title, vocabulary.RELATION) and not _is_called_edge(title)
    are_layers = len(found) > 1 or (is_named and is_alone and "layer" not in known)
    rival: Roles = {"layer": ()} if len(found) > 1 else {"weight": ()}
    return Indicators({"layer_weights" if are_layers else "weight": tuple(found)}, doubt, rival)


def _find(
    table: Table, roles: Roles, free: Sequence[int], is_plain: bool
) -> tuple[list[int], bool, str]:
    """The columns that could each mark a layer's edges, whether they do, and any doubt about it."""
    titles = table.titles
    about_nodes = vocabulary.find(titles, vocabulary.GROUP + vocabulary.PRIVACY)
    numeric = [c for c in free if table.values(c).says_whether and c not in about_nodes]
    numeric = [c for c in numeric if not vocabulary.describes_an_edge(titles[c])]
    numeric = [c for c in numeric if not vocabulary.plain(titles[c]).startswith("layer")]
    if len(numeric) < 2 and not any(table.values(column).has_none for column in numeric):
        return [], False, ""
    named = [c for c in numeric if vocabulary.mentions(titles[c], vocabulary.RELATION)]
    flags = [c for c in numeric if table.values(c).is_yes_or_no]
    is_every_pair = lists_every_pair(table, roles)
    if is_every_pair:
        varied = [c for c in numeric if table.values(c).has_none]
        about_pairs = [c for c in varied if not _follows_one_end(table, roles, c)]
        found = [c for c in numeric if c in named or c in about_pairs]
    elif table.header:
        numeric = [c for c in numeric if not np.isnan(table.values(c).strengths).any()]
        is_layer = vocabulary.find(titles, vocabulary.LAYER + vocabulary.WEIGHT)
        found = [c for c in numeric if (named or c in flags) and c not in is_layer]
        found = [] if "layer" in roles and not (found[1:] and found == named) else found
    else:
        return [], False, ""
    if not any(table.values(column).has_none for column in found):
        is_full = len(found) > 1 and set(found) <= set(flags)
        found = found if is_full else []
    if not found:
        return [], False, ""
    says_yes = np.column_stack([strengths(table.cells[:, column])[0] > 0 for column in found])
    is_pair = (table.cells[:, [*roles["source"], *roles["target"]]] != "").all(axis=1)
    share = says_yes[is_pair].any(axis=1).mean() if is_pair.any() else 1
    is_named, is_one = set(found) <= set(named), len(found) == 1
    # A row whose marks are all 0 is still an edge, unless the rows are pairs that were asked about.
    is_asked = bool(set(found) & set(named)) and (
        vocabulary.names_respondent(titles[roles["source"][0]])
        or (share < 0.5 and not vocabulary.sure_ends(table.header or ()))
        or (is_one and _is_called_edge(titles[found[0]]))
    )
    are_used = share == 1 or (is_plain and (is_every_pair or is_asked))
    if are_used and ((is_every_pair and (is_named or is_one)) or (is_named and share == 1)):
        return found, True, ""
    names = quoted((table.columns[column] for column in found), 6)
    if not is_one:
        return found, are_used, f"{names} could each be a layer, or only describe the edges."
    if are_used:
        return found, True, f"{names} could say whether there is an edge, or only describe it."
    return found, False, f"{names} could be a weight, with 0 for no edge."


def _is_called_edge(title: str) -> bool:
    return bool(re.search(r"(tie|link|edge|connect|adjacent)\w{0,3}$", vocabulary.plain(title)))


def _follows_one_end(table: Table, roles: Roles, column: int) -> bool:
    """Whether the column describes one of the two people, such as a smoker, and not the pair."""
    cells = pd.Series(table.values(column).cells)
    ends = (table.values(roles[end][0]).cells for end in ("source", "target"))
    return cells.nunique() > 1 and any(
        len(end) > 3 * len(set(end)) and cells.groupby(end).nunique().max() == 1 for end in ends
    )
