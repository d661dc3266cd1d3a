"""Workbooks and separated text. What each table holds is decided later, in `tables/`."""

import re
from dataclasses import replace

from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.headers import sure_header_row
from privnet_tools.formats.unpack.delimited import read_grid

_PROSE_SHEET = re.compile(r"(?i)read ?me|codebook|notes?$|about$|info$")


def is_workbook(file: InputFile) -> bool:
    return file.sheets is not None


def read_workbook(file: InputFile, draft: Draft) -> None:
    sheets = file.sheets or {}
    for title, grid in sheets.items():
        if len(sheets) == 1:
            draft.add_grid(replace(grid, name=file.name), file.stem)
        elif _PROSE_SHEET.match(title) and sure_header_row(grid.cells[:10].tolist()) is None:
            draft.skip(grid.name)
        else:
            draft.add_grid(grid, title)


def read_separated_text(file: InputFile, draft: Draft) -> None:
    comments = draft.options.layout_of(file.name).comments
    draft.add_grid(read_grid(file.name, file.text, comments=comments), file.stem)
