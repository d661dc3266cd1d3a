"""Workbooks and separated text. What each table holds is decided later, in `tables/`."""

from dataclasses import replace

from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.tables.reader import is_prose_sheet
from privnet_tools.formats.unpack.delimited import read_grid


def is_workbook(file: InputFile) -> bool:
    return file.sheets is not None


def read_workbook(file: InputFile) -> None:
    sheets = file.sheets or {}
    for title, grid in sheets.items():
        if len(sheets) == 1:
            file.grids[file.stem] = replace(grid, name=file.name)
        elif is_prose_sheet(title, grid):
            file.skip(grid.name)
        else:
            file.grids[title] = grid


def read_separated_text(file: InputFile) -> None:
    told = file.options.reading_of(file.name)
    file.grids[file.stem] = read_grid(file.name, file.text, told.separator, told.comments)
