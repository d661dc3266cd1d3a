"""The formats that PrivNet reads. Each file goes to the first one that recognises it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Options, Report
from privnet_tools.formats.kinds import (
    arrays,
    gexf,
    gml,
    graphml,
    matrix_market,
    mpx,
    muxviz_config,
    network_canvas,
    networkx_text,
    node_link,
    nodexl,
    pajek,
    plain_tables,
    sif,
    ucinet_dl,
    unsupported,
)
from privnet_tools.formats.kinds.draft import read_draft
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.sources import Source


class Format(NamedTuple):
    recognises: Callable[[InputFile], bool]
    read: Callable[[InputFile], None]
    cost: int = 10  # of parsing a word, where a word of a plain table costs 1; 0 for binary files


# Binary formats come first, since asking a binary file for its text is an error.
FORMATS = [
    Format(arrays.is_array_file, arrays.read_arrays, cost=0),
    Format(nodexl.is_nodexl, nodexl.read_nodexl, cost=0),
    Format(plain_tables.is_workbook, plain_tables.read_workbook, cost=0),
    Format(graphml.is_graphml, graphml.read_graphml, cost=1),
    Format(gexf.is_gexf, gexf.read_gexf, cost=1),
    Format(unsupported.is_unsupported, unsupported.refuse),
    Format(node_link.is_json, node_link.read_node_link),
    Format(ucinet_dl.is_dl, ucinet_dl.read_dl),
    Format(matrix_market.is_matrix_market, matrix_market.read_matrix_market, cost=1),
    Format(mpx.is_mpx, mpx.read_mpx, cost=1),
    Format(pajek.is_pajek, pajek.read_pajek),
    Format(gml.is_gml, gml.read_gml),
    Format(sif.is_sif, sif.read_sif),
    Format(muxviz_config.is_config, muxviz_config.read_config),
    Format(networkx_text.is_networkx_text, networkx_text.read_networkx_text),
]
_PLAIN_TEXT = Format(bool, plain_tables.read_separated_text, cost=0)

# The names of documentation files, with KONECT's meta.* and Netzschleuder's gprops.csv.
_PROSE = re.compile(r"(?i)read[ _-]?me|licen[cs]e|changelog|codebook|gprops|meta\.\w{5}|citation$")
_NOT_DATA = (".md", ".pdf", ".png", ".jpg", ".html", ".doc", ".docx", ".bib", ".r", ".py", ".m")


def read_files(sources: list[Source], options: Options, report: Report) -> Pieces:
    """The edges and nodes of all the files. Text in no other format is read as a table."""
    sources = list(dict.fromkeys(sources))
    if not sources:
        raise FormatError("There are no files to read. Give at least one with edges in it.")
    files: dict[str, InputFile] = {}
    for source in sources:
        name = source.name
        while name in files:  # Uploads from two folders may share a name.
            name = f"{len(files) + 1}/{name}"
        file = files[name] = InputFile(name, source.data, options, report, sources)
        if len(sources) > 1 and (_PROSE.match(file.path.name) or file.suffix in _NOT_DATA):
            file.skip(name)
            continue
        found = next((format for format in FORMATS if format.recognises(file)), _PLAIN_TEXT)
        if found.cost:
            limits.charge(name, words=found.cost * limits.count_words(file.data))
        found.read(file)
    read = list(files.values())
    study = network_canvas.take_interviews(read)
    graphs = [graph for file in read for graph in file.graphs]
    return read_draft(graphs + study, read, options, report)
