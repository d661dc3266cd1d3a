"""The edge lists that networkx writes by default: `u v {'weight': 3}`."""

import ast
import re
from dataclasses import replace
from functools import cache

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common.cells import as_text
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.sources import Source

_ROW = re.compile(r"^([^\s,]+)[\s,]+([^\s,]+)[\s,]+(\{(?:'.{0,20000})?\})\s*$")


def attribute_list(source: Source, text: str) -> Table | None:
    """The edges with a column for each attribute, or None if the text is not of this form."""
    first = re.search(r"(?m)^[^#\s].*", text[:5000])
    if not first or not _ROW.match(first[0]):
        return None
    allowance.check_words(source.name, text, r"\w+|\S|\n")

    @cache
    def attributes(literal: str) -> dict[str, str]:
        literal = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", literal)  # numpy's own numbers
        return {as_text(key): as_text(value) for key, value in ast.literal_eval(literal).items()}

    records = {}
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("#"):
            try:
                first_end, second_end, literal = _ROW.findall(line.strip())[0]
                records[number] = attributes(literal) | {"source": first_end, "target": second_end}
            except Exception as error:
                raise FormatError(
                    f"{source.name}, line {number}: this is not two names and a dictionary. "
                    "Names with spaces need another format, such as GraphML."
                ) from error
    table = Table.from_records(source.name, ["source", "target"], [*records.values()], source.stem)
    return replace(table, lines=np.array(list(records)))
