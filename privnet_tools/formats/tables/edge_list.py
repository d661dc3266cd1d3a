"""Tables of edges: a row for each pair, or for each respondent.

Among pairs, a row with one name declares a node, and one with none a layer.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import each_distinct, is_missing, thousands_doubts
from privnet_tools.formats.common.options import EDGE_LIST, NOMINATIONS, ROSTER, Layout, Options
from privnet_tools.formats.tables import contact_log, wide_tables
from privnet_tools.formats.tables.column_roles import Context, find_roles
from privnet_tools.formats.tables.first_rows import with_declared_nodes
from privnet_tools.formats.tables.indicator_columns import lists_every_pair
from privnet_tools.formats.tables.pieces import Edges, Nodes, Pieces
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.values.answers import means_no
from privnet_tools.formats.tables.values.name_cells import one_name_each
from privnet_tools.formats.tables.values.times import period_seconds
from privnet_tools.formats.tables.wide_tables import NO_LAYER, layer_order, melted


def read_edge_list(
    table: Table,
    options: Options,
    context: Context,
    report: Report,
    *,
    layers: Sequence[str] = (),
    kind: str = EDGE_LIST,
) -> Pieces:
    """The table's edges and nodes. `layers` are those that its file declares, in order."""
    layout = options.layout_of(table.name)
    if layout.period is None or period_seconds(layout.period):  # a bare number counts serial days
        table = contact_log.with_written_dates(table, report)
    view = table.view(kind)
    report.views.append(view)
    view.kind = layout.kind if context.is_plain and layout.kind in (NOMINATIONS, ROSTER) else kind
    roles = find_roles(table, layout, context, report)
    view.roles = {role: tuple(table.columns[c] for c in columns) for role, columns in roles.items()}
    periods: list[str] = []
    if layout.period is not None:
        table, roles, periods = contact_log.cut_into_periods(table, roles, layout.period, report)
    elif "time" in roles and "layer" not in roles:
        report.notes.append(
            f"{table.name}: contacts at all times were joined. To cut them into layers, set a "
            "period such as a day (`period=`)."
        )
    if "target" in roles:
        pieces = _pairs(table, roles, list(layers), options, context, report)
    else:
        view.kind = ROSTER if "roster" in roles and "nominations" not in roles else NOMINATIONS
        pieces = _answers(table, roles, layout, context, report)
    if context.is_plain:
        lists = [set(nodes.table.cells[:, 0]) for nodes in pieces.nodes if nodes.is_list]
        lists += [] if "target" in roles else [table.people(roles["source"])]
        listed = {*context.people, *chain(*lists)} if lists else context.people
        edges = one_name_each(pieces.edges[0], table, layout, listed, report)
        pieces.edges[0] = with_declared_nodes(edges, table.n_declared or 0)
    edges = wide_tables.with_scoped_names(pieces.edges[0], table, roles)
    has_own_layers = "layer" in roles or len(edges.layers) > 1
    pieces.edges[0] = contact_log.with_periods(edges, periods, has_own_layers)
    return pieces


def _answers(
    table: Table, roles: Roles, layout: Layout, context: Context, report: Report
) -> Pieces:
    """The edges and nodes of a table with a row for each respondent."""
    if not roles.keys() & {"nominations", "roster"}:
        raise FormatError(
            f"{table.name} has no column of answers. Set the columns (`nominations=`)."
        )
    sources = table.joined(roles["source"])
    is_named = sources != ""
    if not is_named.all():
        report.doubts.append(
            f"{table.place(int(is_named.argmin()))}: skipped a row that does not say who answered "
            f"({(~is_named).sum():,} in all). Fill in the name, or delete the row."
        )
    is_total = np.isin(each_distinct(sources, str.lower), vocabulary.TOTAL) & ("roster" in roles)
    table = table.rows(is_named & ~is_total)
    edges = melted(table, roles, layout, context.people, report)
    if len(edges.layers) == 1 and edges.is_named_by_file and context.is_one_of_several:
        edges.layers = [table.stem]
    return Pieces([edges], wide_tables.about_respondents(table, roles))


def _pairs(
    table: Table,
    roles: Roles,
    layers: list[str],
    options: Options,
    context: Context,
    report: Report,
) -> Pieces:
    """The edges and nodes of a table with a row for each pair."""
    ends = {end: table.joined(roles[end]) for end in ("source", "target")}
    has_source, has_target = ends["source"] != "", ends["target"] != ""
    is_edge = has_source & has_target
    if "layer" in roles and not is_edge.all():
        layers += filter(None, table.rows(~(has_source | has_target)).joined(roles["layer"]))
    if "layer_weights" in roles:
        edges = melted(table.rows(is_edge), roles, options.layout_of(table.name), (), report)
    else:
        edges = _edges(table.rows(is_edge), roles, layers, options, context, report)
    edges.declared_layers = layers
    pieces = Pieces([edges])
    if not is_edge.all():
        names = np.where(has_source, ends["source"], ends["target"])[~is_edge]
        pieces.nodes = _lone_nodes(table.rows(~is_edge), names, roles, edges, report)
    if "classes" in roles and is_edge.any():
        people = np.concatenate([ends["source"][is_edge], ends["target"][is_edge]])
        classes = table.cells[:, roles["classes"]][is_edge].ravel(order="F")
        cells = np.array(list(dict(zip(people, classes, strict=True)).items()), dtype=object)
        pieces.nodes.append(Nodes(Table(table.name, ("node", "class"), cells), 0, is_list=False))
    return pieces


def _edges(
    table: Table,
    roles: Roles,
    layers: list[str],
    options: Options,
    context: Context,
    report: Report,
) -> Edges:
    ends = np.concatenate([table.joined(roles["source"]), table.joined(roles["target"])])
    codes, nodes = pd.factorize(ends)
    source, target = codes.reshape(2, -1)
    edges = Edges(table.name, nodes.tolist(), [table.stem], np.zeros_like(source), source, target)
    edges.scope = table.joined(roles["within"]) if "within" in roles else None
    edges.period = table.joined(roles["period"]) if "period" in roles else None
    if "weight" in roles:
        edges.weight = _weights(table, roles, options, context, report)
    if "layer" not in roles:
        return replace(edges, is_named_by_file=True)

    given = [table.joined(roles[role]) for role in ("layer", "target_layer") if role in roles]
    codes, found = pd.factorize(np.concatenate(given))
    codes = codes.reshape(len(given), -1)
    is_void = np.array([is_missing(name) or means_no(name) for name in found], bool)
    unlayered = {role: columns for role, columns in roles.items() if role != "layer"}
    is_asked = context.is_plain and "layer" not in table.columns[roles["layer"][0]].lower()
    if not (is_asked and is_void.any() and lists_every_pair(table, unlayered)):
        is_void[:] = False
    if is_void.any():
        report.notes.append(f"{table.name}: pairs with {quoted(found[is_void])} are not linked.")
    if "" in found[~is_void]:
        report.doubts.append(
            f"{table.place(int((found == '')[codes].any(axis=0).argmax()))}: the layer is empty. "
            f'Such rows went into a layer "{NO_LAYER}". Fill them in, or leave that layer out.'
        )
    names = np.array([name or NO_LAYER for name in found], dtype=object)
    edges.layers = list(dict.fromkeys([*layers, *layer_order(names[~is_void].tolist())]))
    both = pd.Index(edges.layers, dtype=object).get_indexer(names)[codes]
    within = both[0] == both[-1]
    report.counts["between_layers"] += int((~within).sum())
    return replace(edges, layer=both[0], has_layer_cells=True).rows(within & (both[0] >= 0))


def _weights(
    table: Table, roles: Roles, options: Options, context: Context, report: Report
) -> np.ndarray:
    (column,), codes = roles["weight"], options.layout_of(table.name).missing_codes
    weights = table.weights(column, codes if context.is_plain else codes or [], report)
    missing = np.isnan(weights)
    if missing.any() and context.is_plain:
        is_named = vocabulary.find([table.columns[column]], vocabulary.WEIGHT)
        values = table.values(column)
        is_ticked = values.is_yes_or_no and (values.numbers is None or not is_named)
        is_asked = vocabulary.mentions(table.titles[column], vocabulary.RELATION) and not is_named
        if is_ticked or is_asked or lists_every_pair(table, roles):
            return np.nan_to_num(weights)
    if missing.any():
        # In a graph file an edge without a weight is ordinary; in a table it may mean "no edge".
        report.add(
            f"{table.place(int(missing.argmax()))}: the weight is missing ({missing.sum():,} rows "
            "in all). Such rows count as weight 1; write 0 where there is no edge.",
            is_doubt=table.lines is not None,
        )
    if options.threshold is not None:
        cells = pd.unique(table.cells[:, column])
        report.doubts += thousands_doubts(table.name, "weights", cells, ",")
    return np.where(missing, 1.0, weights)


def _lone_nodes(
    table: Table, names: np.ndarray, roles: Roles, edges: Edges, report: Report
) -> list[Nodes]:
    """What the rows without two ends say about nodes."""
    declares_layer = np.count_nonzero(table.cells[:, roles.get("layer", ())] != "", axis=1) > 0
    if (is_void := (names == "") & ~declares_layer).any():
        report.doubts.append(
            f"{table.place(int(is_void.argmax()))}: skipped a row with neither a source nor a "
            f"target ({is_void.sum():,} in all). Check that the right columns were used."
        )
    if not len(edges.source) and declares_layer[names != ""].any():
        raise FormatError(
            f"{table.name}: no row has both a source and a target. Check the columns."
        )
    table, names = table.rows(names != ""), names[names != ""]
    if not len(names):
        return []
    is_list = set(names) >= set(edges.nodes) and len(set(names)) == len(names)
    if is_list and table.header and "within" not in roles:
        words = vocabulary.GROUP + vocabulary.PRIVACY
        kept = vocabulary.find(table.header, words)
        header = ("node", *(table.header[column] for column in kept))
        cells = np.column_stack([names, table.cells[:, kept]])
        return [Nodes(Table(table.name, header, cells, table.lines), key=0)]
    # A row with other cells filled in is a person who named nobody. A lone word may be a remark.
    is_answer = ((table.cells != "").sum(axis=1) > 1) | pd.Index(names).isin(edges.nodes)
    said = (
        f"{table.place(row := int(is_answer.argmin()))}: {quoted([names[row]])} has no other end "
        f"({len(names):,} such rows in all), so it counts as a node but not as an edge."
    )
    report.add(said, is_doubt=not is_answer.all(), remedy="Delete the row if it is neither.")
    edges.nodes = list(dict.fromkeys([*edges.nodes, *names]))
    return []
