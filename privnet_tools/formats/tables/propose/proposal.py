"""A reading that is being filled in, and what the other files say about its table."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from privnet_tools.formats.common import Reading, Report, View
from privnet_tools.formats.common.options import EDGE_LIST, ROLES
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.unpack.delimited import Grid


@dataclass
class Context:
    """What the other files say about a table."""

    is_one_of_several: bool = False  # other files hold layers too
    is_one_layer: bool = False  # a config file lists it as a layer
    layer_ids: Collection[str] = ()  # from a layer table
    layers: Sequence[str] = ()  # those that its own file declares, in order
    people: set[str] = field(default_factory=set)  # those who are listed, or who name others
    labels: dict[str, str] = field(default_factory=dict)  # by id, from the node tables
    scopes: Sequence[str] = ()  # the columns within which the node tables' ids count


class Proposal:
    """One table, what the user has `told` about it, and the `reading` so far.

    A table from a graph file has no `grid`. Methods take a role's columns as positions.
    """

    def __init__(self, table: Table, told: Reading, report: Report, grid: Grid | None = None):
        self.table, self.report, self.grid = table, report, grid
        self.told = self.reading = told
        self.context, self.view = Context(), View(table.name, EDGE_LIST)
        self.codes: Collection[str] = ()  # what the tool that wrote it uses for no answer
        # KONECT starts like "% sym weighted", and promises source, target, weight and time.
        words = grid.comments[0].split() if grid and grid.comments else []
        self.konect = next((word for word in words[1:2] if word in ("sym", "asym", "bip")), "")

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Put the table and its reading in the view afterwards, even if a step fails."""
        try:
            yield
        finally:
            self.table.show(self.view, self.reading)

    @property
    def roles(self) -> Roles:
        """The roles that are decided. One that no column has is empty."""
        return self.table.roles(self.reading)

    @property
    def ends(self) -> list[int]:
        """The source and the target, as far as they are decided. Of two columns, the second."""
        return [columns[-1] for columns in map(self.roles.get, ("source", "target")) if columns]

    @property
    def free(self) -> list[int]:
        """The columns without a role, apart from the row numbers that R and pandas write."""
        table, used = self.table, set(chain(*self.roles.values()))
        first = 1 if table.width > 2 and table.header and not table.is_titled(0) else 0
        return [column for column in range(first, table.width) if column not in used]

    def suggest(self, **settings: Any) -> None:
        """Decide those of these fields that are still open."""
        still_open = {k: v for k, v in settings.items() if getattr(self.reading, k) is None}
        self.reading = replace(self.reading, **self._named(still_open))

    def take(self, role: str, *candidates: int) -> bool:
        """Give an open role to the first of these columns that has none."""
        found = list(filter(set(self.free).__contains__, candidates))[:1]
        if role in self.roles or not found:
            return False
        self.suggest(**{role: found})
        return True

    def add(self, name: str, items: Mapping[Any, Any]) -> None:
        """Add lines, columns or wordings to a field, unless the user has said that it has none."""
        if items and getattr(self.told, name) != {}:
            merged: dict[str, Any] = {name: {**items, **(getattr(self.reading, name) or {})}}
            self.reading = replace(self.reading, **merged)

    def ignore(self, columns: Sequence[int], reason: str) -> None:
        self.add("ignore", dict.fromkeys(self.table.names(columns), reason))

    def doubt(self, cause: str, instead: str = "", /, **other: Any) -> bool:
        """Doubt the fields in `other`, unless the user chose them. Returns whether it is doubted.

        Their values there make the other reading, which `instead` puts in words, if there is one.
        """
        if other.keys() <= self.told.decided.keys():
            return False
        taken = {name: getattr(self.reading, name) for name in other}
        readings = {"As it was read": {k: False if v is None else v for k, v in taken.items()}}
        readings |= {instead: self._named(other)} if instead else {}
        options = ", ".join(f"`{name}=`" for name in other)
        name = self.table.name
        self.report.add_ambiguity(
            name, f"{name}: {cause}", f"Confirm or change that ({options}).", readings
        )
        return True

    def _named(self, settings: dict[str, Any]) -> dict[str, Any]:
        return {k: self.table.names(v) if k in ROLES and v else v for k, v in settings.items()}
