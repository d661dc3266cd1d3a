"""Tables that give each layer's id a name, as muxViz and CoMuNe write them."""

from privnet_tools.formats.common import Report, vocabulary
from privnet_tools.formats.common.options import LAYER_TABLE
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.tables.table import Table


def is_layer_table(table: Table) -> bool:
    """Whether it has a row for each layer, with its id and its name."""
    if table.header and vocabulary.sure_ends(table.header):
        return False
    is_named_so = table.stem.lower().endswith("layers") and table.width == 2
    has_names = table.find("layerid", "layer") is not None and table.width == 2
    has_names &= table.find("layerlabel", "layername", "label", "name") is not None
    has_names |= table.find("layerid") == 0 and table.find("layerlabel", "layername") == 1
    return (has_names or is_named_so) and len(set(table.cells[:, 0])) == len(table.cells)


def read_layer_table(table: Table, report: Report) -> Pieces:
    """The name of each layer, by its id."""
    view = table.view(LAYER_TABLE)
    report.views.append(view)
    key = table.find(*vocabulary.LAYER_ID) or 0
    named = vocabulary.find(table.header or (), vocabulary.LAYER_LABEL)
    label = next((column for column in [*named, *range(table.width)] if column != key), key)
    view.roles = {"layer": (table.columns[key],), "label": (table.columns[label],)}
    return Pieces(layer_labels={id: name for id, name in table.cells[:, [key, label]] if id})
