"""What one read may cost, over all its files together.

A few bytes can unpack to, or declare, any amount of work. So each reader pays for a step before
it takes it, out of an allowance that grows with the size of the files as they were given.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple

from privnet_core.support import limits
from privnet_core.support.errors import FormatError, LimitError


class Price(NamedTuple):
    noun: str
    work: float  # The cost in time or in memory, whichever is higher, where a table's cell costs 1.
    remedy: str = "If it is packed or a workbook, give it unpacked or as CSV. Or save a part of it."


# `python -m benchmarks.formats.costly_files --dearest` shows the costliest files that pass.
BYTE = Price("bytes", 1 / 50)
ARRAY_VALUE = Price("values", 1 / 15)
CHARACTER = Price("characters", 1 / 10)
CELL = Price("cells", 1)
ENTRY = Price("entries", 2)  # the entries of a matrix that are not zero
WORD = Price("words", 5)  # the words of a format that is parsed in Python
NAME = Price("names of nodes and layers", 12)
RECORD = Price("edges", 15)  # edges that each have keys of their own, as in JSON
TAG = Price("XML elements", 4)
PART = Price("parts", 20)  # the members of an archive or a MAT-file
COLUMN = Price("columns", 600)
TABLE = Price("tables", 8_000)


@dataclass
class _Account:
    n_bytes_given: int | None  # None: the data is the caller's own, already in memory
    work: float = 0
    totals: Counter[str] = field(default_factory=Counter)


_open_account: ContextVar[_Account | None] = ContextVar("account", default=None)


@contextmanager
def allowance() -> Iterator[_Account]:
    """Open the account of one read, as a context or a decorator. Nested ones share the account."""
    token = _open_account.set(_open_account.get() or _Account(0))
    try:
        yield _account()
    finally:
        _open_account.reset(token)


def earn(n_bytes: int) -> None:
    """Raise the allowance by a file's size, as it was before any unpacking."""
    account = _account()
    account.n_bytes_given = (account.n_bytes_given or 0) + n_bytes


def spend(name: str, count: int, price: Price) -> None:
    """Pay for `count` things in the file `name`, or refuse it."""
    account = _account()
    account.work += count * price.work
    given = account.n_bytes_given
    if given is not None and account.work > limits.reading_allowance(given):
        size = f"{given:,} bytes" if given < 10_000 else f"{given // 1000:,} kB"
        raise LimitError(
            f"{name} holds too many {price.noun} for {size} of files: reading it would pass the "
            f"limit on time and memory. {price.remedy}"
        )


def check_bytes(name: str, n_bytes: int) -> None:
    """Pay for unpacked bytes, and refuse them past the limit for all files."""
    if _total("bytes", n_bytes) > limits.MAX_UNPACKED_BYTES:
        raise LimitError(
            f"{name} unpacks past the limit of {limits.MAX_UNPACKED_BYTES / 2**20:,.0f} MB. "
            "Give fewer or smaller files."
        )
    spend(name, n_bytes, BYTE)


def check_file(name: str) -> None:
    """Count a file, and refuse it past the limit."""
    if _total("files", 1) > limits.MAX_FILES:
        raise LimitError(f"{name} is past the limit of {limits.MAX_FILES:,} files. Give fewer.")


def check_cells(name: str, n_cells: int, price: Price = CELL) -> None:
    """Pay for a table's cells, and refuse them past the limit. Call it before making the table."""
    if _total(price.noun, n_cells) > limits.MAX_CELLS:
        raise LimitError(
            f"{name} goes past the limit of {limits.MAX_CELLS:,} {price.noun} in all files. "
            "Drop the rows or columns you do not need."
        )
    spend(name, n_cells, price)


def check_declared_nodes(name: str, n_nodes: int) -> None:
    """Pay for the nodes that a file declares, and refuse them past the limit."""
    if _total("nodes", n_nodes) > limits.MAX_LISTED_NODES:
        raise LimitError(
            f"{name} declares {n_nodes:,} nodes; the limit before preparing is "
            f"{limits.MAX_LISTED_NODES:,} in all files. Save a part of the network."
        )
    remedy = "Check that number, or save only the nodes that have edges."
    spend(name, n_nodes, Price(f"declared nodes ({n_nodes:,})", WORD.work, remedy))


def check_words(name: str, text: str, word: str = r"\S+|\n") -> None:
    """Pay for each match of `word`, a piece at a time so that counting is cheap too."""
    for start in range(0, len(text), 2**20):
        spend(name, len(re.findall(word, text[start : start + 2**20])), WORD)


def check_xml(name: str, xml: str, price: Price = TAG) -> None:
    """Pay for XML, and refuse entities. Without them the fast standard parser is safe."""
    if "<!ENTITY" in xml or "<!ATTLIST" in xml:
        raise FormatError(
            f"{name} defines XML entities or defaults, which could reach other files or grow "
            "without end. Export it again without a DOCTYPE."
        )
    spend(name, xml.count("<") - xml.count("</"), price)
    spend(name, xml.count("=") + xml.count("&"), CELL)


def _account() -> _Account:
    return _open_account.get() or _Account(None)


def _total(kind: str, more: int) -> int:
    totals = _account().totals
    totals[kind] += more
    return totals[kind]
