"""Workbooks and separated text. What each table holds is decided later, in `tables/`."""

import re
from dataclasses import replace

from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.tables.headers import sure_header_row
from privnet_tools.formats.unpack.delimited import read_grid

_PROSE_SHEET = re.compile(r"(?i)read ?me|codebook|notes?$|about$|info$")


def is_workbook(file: InputFile) -> bool:
    return file.sheets is not None


def read_workbook(file: InputFile) -> None:
    sheets = file.sheets or {}
    for title, grid in sheets.items():
        if len(sheets) == 1:
            file.grids[file.stem] = replace(grid, name=file.name)
        elif _PROSE_SHEET.match(title) and sure_header_row(grid.cells[:10].tolist()) is None:
            file.skip(grid.name)
        else:
            file.grids[title] = grid


def read_separated_text(file: InputFile) -> None:
    comments = file.options.layout_of(file.name).comments
    file.grids[file.stem] = read_grid(file.name, file.text, comments=comments)
