"""Facts about the pairs in an edge list, which both a proposal and an account rest on."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import each_distinct
from privnet_tools.formats.tables.column_values import determines
from privnet_tools.formats.tables.names import bare
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.wordings import NOBODY, denies

_FEWEST_ROWS = 6  # all pairs of four people, or of three in both directions
_MOST_LAYERS = 50


def lists_every_pair(table: Table, roles: Roles) -> bool:
    """Whether nearly every pair has a row, or every pair within each class, and none has two."""
    table = table.with_pairs(roles)
    ends = np.concatenate([table.joined(roles[end]) for end in ("source", "target")])
    codes, names = pd.factorize(ends)
    codes = pd.factorize(each_distinct(names, lambda name: bare(name).replace(" ", "")))[0][codes]
    if scopes := [*(roles.get("layer") or table.waves[:1]), *roles.get("within", ())]:
        codes = pd.factorize(
            codes + len(codes) * np.tile(pd.factorize(table.joined(scopes))[0], 2)
        )[0]
    source, target = codes.reshape(2, -1)
    source, target, n = source[source != target], target[source != target], codes.max(initial=0) + 1
    n_pairs = len(pd.unique(np.minimum(source, target) * n + np.maximum(source, target)))
    n_ordered = len(pd.unique(source * n + target))
    if n_ordered < max(_FEWEST_ROWS, 0.95 * len(source)):
        return False
    linked = coo_array((np.ones(len(source), bool), (source, target)), (n, n))
    component = connected_components(linked, directed=False)[1]
    n_others = np.bincount(component)[component] - 1
    # The table may list each pair once, or each respondent with everyone else.
    is_full = n_pairs >= 0.95 * n_others.sum() / 2
    is_full |= n_ordered >= 0.95 * n_others[pd.unique(source)].sum()
    return bool(is_full and np.median(n_others) > (1 if n_ordered > 1.5 * n_pairs else 2))


def asks_for_a_relation(table: Table, roles: Roles) -> bool:
    """Whether the relation is an answer that may be a no: one denies, or every pair has a row."""
    if not (table.is_plain and roles.get("target") and roles.get("layer")) or roles.get("weight"):
        return False
    column = roles["layer"][0]
    values = table.values(column)
    if "layer" in table.columns[column].lower() or values.numbers is not None:
        return False
    has_a_no = any(map(denies, values.distinct - NOBODY))
    return has_a_no or lists_every_pair(table, roles | {"layer": ()})


def numbers_own_contacts(table: Table, roles: Roles) -> bool:
    """Whether each source's targets are numbered 1, 2, 3, as those of a personal network are."""
    if "target" not in roles or "within" in roles:
        return False
    sources, targets = (table.values(roles[end][-1]).first for end in ("source", "target"))
    places = pd.Series(sources, dtype=object).groupby(sources).cumcount() + 1
    return (
        (places.astype(str) == targets).all()
        and len(set(sources)) > 2
        and not lists_every_pair(table, roles)
    )


def explains_repeats(table: Table, roles: Roles, column: int) -> bool:
    """Whether the same pairs come again under other values of the column, as in other layers."""
    values = table.values(column)
    if not values.repeats or len(values.distinct) > max(_MOST_LAYERS, len(table.cells) / 10):
        return False
    keys = list(chain(*(roles.get(role, ()) for role in ("source", "target", "layer", "within"))))
    rows = pd.DataFrame(table.with_pairs(roles).cells[:, [*keys, column]], dtype=object)
    is_again = rows.duplicated(range(len(keys)))
    return bool(is_again.any() and rows.duplicated().sum() <= is_again.sum() / 2)


def says_whether(table: Table, roles: Roles, columns: Sequence[int]) -> list[int]:
    """Those columns whose ticks or counts could say whether the row's pair is tied."""
    about_people = table.called(vocabulary.ABOUT_PEOPLE)
    return [
        column
        for column in columns
        if table.values(column).says_whether
        and column not in about_people
        and not vocabulary.describes_an_edge(table.titles[column])
        and not _follows_one_end(table, roles, column)
    ]


def _follows_one_end(table: Table, roles: Roles, column: int) -> bool:
    """Whether the column describes one of the two people, such as a smoker, and not the pair."""
    values = table.values(column)
    ends = (table.values(roles[end][0]) for end in ("source", "target"))
    return len(set(values.cells)) > 1 and any(
        len(end.cells) > 3 * len(end.distinct) and determines(end.cells, values.cells)
        for end in ends
    )
