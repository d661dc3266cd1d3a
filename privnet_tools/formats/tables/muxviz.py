"""muxViz and CoMuNe side files: the config that lists a file for each layer, and layer tables."""

from collections.abc import Sequence
from dataclasses import dataclass

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import vocabulary
from privnet_tools.formats.common.cells import clean
from privnet_tools.formats.common.options import LAYER_TABLE
from privnet_tools.formats.common.report import Report, View
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack.sources import Source


@dataclass
class Config:
    """What a config says about the files given with it, by their names."""

    layer_of: dict[str, str]
    kind_of: dict[str, str]


def config_rows(text: str) -> list[list[str]]:
    """The rows of `edges;label;layout` or `edges;layers;layout`. None for any other text."""
    if len(text) > 500_000 or ";" not in text:
        return []
    rows = [[clean(c) for c in line.split(";")] for line in text.splitlines() if line.strip()]
    suffixes = (".edges", ".txt", ".csv", ".tsv", ".edgelist", ".dat")
    is_config = all(len(row) in (2, 3) and row[0].lower().endswith(suffixes) for row in rows)
    return rows if is_config else []


def names_given_files(config: Source, rows: list[list[str]], given: Sequence[Source]) -> bool:
    """Tells a config from an edge list between file names."""
    return bool(rows) and ("config" in config.stem.lower() or bool(_match(rows[0][0], given)))


def read_config(
    name: str, rows: list[list[str]], given: Sequence[Source], report: Report
) -> Config:
    """Paths are matched by their last part to the files given. Nothing else is ever opened."""
    report.views.append(View(name, "muxViz config"))
    config = Config({}, {})
    for path, label, *layout in rows:
        edges = _match(path, given)
        if edges is None:
            raise FormatError(
                f'{name} lists "{path}", which is not among the files given. Give it too.'
            )
        if layers := _match(label, given):
            config.kind_of[layers.name] = LAYER_TABLE
        elif len(rows) > 1 or not label.lower().endswith(".txt"):
            config.layer_of[edges.name] = label or edges.stem
        note = f'{name} lists "{"".join(layout)}", which was not given, so nodes keep their ids.'
        if any(layout) and not _match(layout[0], given) and note not in report.notes:
            report.notes.append(note)
    return config


def is_layer_table(table: Table) -> bool:
    if table.header and vocabulary.sure_ends(table.header):
        return False
    is_named_so = table.stem.lower().endswith("layers") and table.width == 2
    has_names = table.find("layerid", "layer") is not None and table.width == 2
    has_names &= table.find("layerlabel", "layername", "label", "name") is not None
    has_names |= table.find("layerid") == 0 and table.find("layerlabel", "layername") == 1
    return (has_names or is_named_so) and len(set(table.cells[:, 0])) == len(table.cells)


def read_layer_table(table: Table, report: Report) -> Pieces:
    view = table.view(LAYER_TABLE)
    report.views.append(view)
    key = table.find(*vocabulary.LAYER_ID) or 0
    named = vocabulary.find(table.header or (), vocabulary.LAYER_LABEL)
    label = next((column for column in [*named, *range(table.width)] if column != key), key)
    view.roles = {"layer": (table.columns[key],), "label": (table.columns[label],)}
    return Pieces(layer_labels={id: name for id, name in table.cells[:, [key, label]] if id})


def _match(path: str, given: Sequence[Source]) -> Source | None:
    """The given file whose path ends most like this one."""
    wanted = Source(path.lower(), b"").path.parts[::-1]

    def shared_parts(source: Source) -> int:
        parts = [part.lower() for part in source.path.parts[::-1]]
        return max(n for n in range(len(parts) + 1) if tuple(parts[:n]) == wanted[:n])

    best = max(given, key=shared_parts)
    return best if shared_parts(best) else None
