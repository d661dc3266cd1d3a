"""CSV in which a spreadsheet runs nothing: `=1+1` is written `'=1+1`, which the readers undo."""

import re
from collections.abc import Iterable
from typing import Any, Protocol

_NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d+)?|[.,]\d+)([eE][-+]?\d+)?")
_FORMULA = re.compile(r"'*\s*[-=+@]")
_NEEDS_QUOTES = re.compile(r'[,;|"\t\n\r]|^[-#%`/:\s]|\s$')
_BLANKS = {"None", "nan", "NaT", "<NA>"}


class Columns(Protocol):
    """A data frame, or a dict of lists, which spares a command the import of pandas."""

    def items(self) -> Iterable[tuple[Any, Iterable[Any]]]: ...


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def guarded(cell: str) -> str:
    """With an apostrophe before anything that a spreadsheet would run as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not is_number(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_field(cell: str) -> str:
    """Quoted where any separator, or a comment mark, could be read into it."""
    if _NEEDS_QUOTES.search(cell) and not (cell[0] == "-" and "," not in cell and is_number(cell)):
        return '"' + cell.replace('"', '""') + '"'
    return cell


def csv_bytes(table: Columns) -> bytes:
    """A table as CSV, without a frame's index."""
    columns = [map(_field, [name, *values]) for name, values in table.items()]
    text = "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))
    # Without a byte-order mark Excel garbles every accent.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _field(value: object) -> str:
    text = str(value)
    if not isinstance(value, str) and text in _BLANKS:
        return ""
    return text if isinstance(value, float) else csv_field(guarded(text))
