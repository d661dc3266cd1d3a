"""The formats that PrivNet reads. Each file goes to the first one that recognises it."""

import re
from collections.abc import Callable
from dataclasses import replace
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
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.pieces import Pieces
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.sources import Source


class Format(NamedTuple):
    recognises: Callable[[InputFile], bool]
    read: Callable[[InputFile, Draft], None]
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
    Format(mpx.is_mpx, mpx.read_mpx),
    Format(pajek.is_pajek, pajek.read_pajek),
    Format(gml.is_gml, gml.read_gml),
    Format(sif.is_sif, sif.read_sif),
    Format(muxviz_config.is_config, muxviz_config.read_config),
    Format(networkx_text.is_multiline_list, networkx_text.read_multiline_list),
    Format(networkx_text.is_attribute_list, networkx_text.read_attribute_list),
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
    draft, names = Draft(sources, options, report), set()
    repeats = network_canvas.repeated_files(sources)
    for source in sources:
        while source.name in names:  # uploads from two folders may share a name
            source = replace(source, name=str(source.path.with_stem(f"{source.path.stem} again")))
        names.add(source.name)
        is_prose = _PROSE.match(source.path.name) or source.suffix in _NOT_DATA
        if source.name in repeats:
            draft.skip(source.name, "repeats an edge list")
        elif is_prose and len(sources) > 1:
            draft.skip(source.name)
        else:
            file = InputFile(source.name, source.data, draft)
            found = next((format for format in FORMATS if format.recognises(file)), _PLAIN_TEXT)
            if found.cost:
                limits.charge(file.name, words=found.cost * limits.count_words(file.data))
            found.read(file, draft)
    return draft.finish()
