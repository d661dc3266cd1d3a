"""Separated text and workbooks as grids of cells."""

import csv
import io

import openpyxl
import pytest

from privnet_tools.formats import Report, Source
from privnet_tools.formats.unpack.delimited import read_grid
from privnet_tools.formats.unpack.workbook import read_sheets

TABLES = {
    "line breaks": [["Your name", "Who do you work with?"]]
    + [[f"Ann {i}", "Bo Kim\nCy Orr\nDi Poe\nEd Roy"] for i in range(30)],
    "surnames first": [["Lee, Ann", "Kim, Bo"], ["Kim, Bo", "Orr, Cy"]],
    "decimal commas": [["a", "b", "0,5"], ["b", "c", "1,5"]],
    "lists": [["name", "friends"], ["a", "b|c|d"], ["b", "c|d|a"], ["c", "a|b|d"]],
}


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("table", TABLES)
def test_what_the_csv_module_writes_is_read_back(table, separator):
    csv.writer(text := io.StringIO(), delimiter=separator, lineterminator="\n").writerows(
        TABLES[table]
    )
    assert read_grid("a", text.getvalue()).cells.tolist() == TABLES[table]


def test_rows_keep_their_lines_after_a_cell_of_several_lines():
    assert read_grid("a", 'from,to\na,"b\nc"\n\nb,c\n').lines.tolist() == [1, 2, 5]


def test_a_cell_merged_down_is_in_each_of_its_rows():
    book = openpyxl.Workbook()
    book.active.append(["another sheet"])
    sheet = book.create_sheet("ties")
    for row in ["Title"], ["from", "to"], ["a", "b"], [None, "c"], [None, "d"], [None, "e"]:
        sheet.append(row)
    sheet.merge_cells("A1:B1")
    sheet.merge_cells("A3:A5")
    book.save(stream := io.BytesIO())
    grid = read_sheets(Source("a.xlsx", stream.getvalue()), Report())["ties"]
    assert list(map("".join, grid.cells)) == ["Title", "fromto", "ab", "ac", "ad", "e"]
