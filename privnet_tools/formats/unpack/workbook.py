"""Excel workbooks, as one grid a sheet.

python-calamine would add .xls and .ods, but it holds a sheet as one rectangle, to a limit that
cannot be set: a 5 kB workbook with one far cell takes 3 GB, and aborts the process if there is
less. It also drops the number format that makes 7 the name 007. openpyxl's public rows walk every
blank cell and parse parts of any size, so its reader's steps are called here one by one.
"""

import io
import warnings
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import iterparse

import numpy as np

from privnet_tools.formats.common import Report, damage_reported
from privnet_tools.formats.common.cells import as_text
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.delimited import Grid, read_grid
from privnet_tools.formats.unpack.sources import Source, unzipped
from privnet_tools.support.spreadsheet import unguarded

_SETTING = allowance.Price("styles and strings", 12 * allowance.TAG.work)


class _Parts:
    """The workbook's zip as openpyxl uses it, where each part is paid for before it is parsed."""

    def __init__(self, name: str, archive: zipfile.ZipFile) -> None:
        self.name, self.archive, self.price = name, archive, _SETTING

    def read(self, part: str) -> bytes:
        data = unzipped(self.archive, self.archive.getinfo(part))
        allowance.spend(self.name, len(data), allowance.CHARACTER)
        # This keeps the markup readable, whatever the encoding.
        xml = data.replace(b"\0", b"").decode("latin-1")
        allowance.check_xml(self.name, xml, self.price)
        allowance.spend(self.name, xml.count("inlineStr"), allowance.PART)
        return data

    def open(self, part: str) -> io.BytesIO:
        return io.BytesIO(self.read(part))


def read_sheets(source: Source, report: Report) -> dict[str, Grid]:
    """The visible sheets that hold anything, by title."""
    from openpyxl.reader.excel import ExcelReader  # slow to import, and seldom needed
    from openpyxl.styles.stylesheet import apply_stylesheet

    grids = {}
    with damage_reported(source.name, "workbook"), warnings.catch_warnings(action="ignore"):
        reader = ExcelReader(io.BytesIO(source.data), read_only=True, keep_links=False)
        reader.archive = parts = _Parts(source.name, reader.archive)
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        apply_stylesheet(parts, reader.wb)
        parts.price = allowance.TAG
        for sheet, link in reader.parser.find_sheets():
            name = f"{source.name} [{sheet.name}]"
            if sheet.state != "visible":
                report.notes.append(f"{name} is hidden and was not read.")
            elif link.target in reader.valid_files:
                allowance.spend(source.name, 1, allowance.TABLE)
                if filled := list(_filled_cells(reader, link.target)):
                    grids[sheet.name] = _grid(name, filled)
    return grids


def _filled_cells(reader: Any, part: str) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each cell that holds anything."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE
    from openpyxl.worksheet._reader import ROW_TAG, WorkSheetParser

    book = reader.wb
    dates = book.epoch, book._date_formats, book._timedelta_formats
    parser = WorkSheetParser(None, reader.shared_strings, True, *dates)

    @lru_cache(maxsize=None, typed=True)
    def shown(value: Any, style: int) -> str:
        text = unguarded(as_text(value))
        if isinstance(value, int) and style:
            custom = book._cell_styles[style].numFmtId - BUILTIN_FORMATS_MAX_SIZE
            if custom >= 0 and set(zeros := book._number_formats[custom][:255]) == {"0"}:
                return text.zfill(len(zeros))  # 7 in the format 000 is the name 007
        return text

    for _, element in iterparse(reader.archive.open(part)):
        if element.tag == ROW_TAG:
            line, cells = parser.parse_row(element)
            element.clear()
            for cell in cells:
                value = cell["value"]
                if value is not None and (text := shown(value, cell["style_id"] or 0)):
                    yield line, cell["column"], text


def _grid(name: str, filled: list[tuple[int, int, str]]) -> Grid:
    """The sheet as a grid of only those rows and columns that hold anything."""
    rows, columns, texts = zip(*filled, strict=True)
    # Many cells may share one long string.
    allowance.spend(name, sum(map(len, texts)), allowance.CHARACTER)
    (lines, row), (used, column) = (np.unique(at, return_inverse=True) for at in (rows, columns))
    allowance.spend(name, len(used), allowance.COLUMN)
    allowance.check_cells(name, len(lines) * len(used))
    if len(used) == 1 and all("," in text or ";" in text for text in texts):
        # A CSV that Excel opened with the wrong separator, all in its first column.
        allowance.spend(name, int(lines[-1]), allowance.CELL)
        at = dict(zip(rows, texts, strict=True))
        return read_grid(name, "\n".join(at.get(line, "") for line in range(1, lines[-1] + 1)))
    cells = np.full((len(lines), len(used)), "", dtype=object)
    cells[row, column] = np.array(texts, dtype=object)
    return Grid(name, cells, lines)
