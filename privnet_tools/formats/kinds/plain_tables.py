"""Workbooks and separated text. What each table holds is decided later, in `tables/`."""

from dataclasses import replace

from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.tables.reader import is_prose_sheet
from privnet_tools.formats.unpack.delimited import read_grid


def read(file: InputFile) -> None:
    if (sheets := file.sheets) is None:
        told = file.options.reading_of(file.name)
        file.grids[file.stem] = read_grid(file.name, file.text, told.separator, told.comments)
        return
    for title, grid in sheets.items():
        if len(sheets) == 1:
            file.grids[file.stem] = replace(grid, name=file.name)
        elif is_prose_sheet(title, grid):
            file.skip(grid.name)
        else:
            file.grids[title] = grid
