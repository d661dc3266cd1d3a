"""A reading that is being filled in, and what the other files say about its table."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from privnet_tools.formats.common import Reading, Report, View, quoted
from privnet_tools.formats.common.options import EDGE_LIST
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.unpack.delimited import Grid


@dataclass(frozen=True)
class Context:
    """What the other files say about a table."""

    is_one_of_several: bool = False  # other files hold layers too
    is_one_layer: bool = False  # a config file lists it as a layer
    layer_ids: Collection[str] = frozenset()  # from a layer table
    layers: Sequence[str] = ()  # those that its own file declares, in order
    people: Collection[str] = frozenset()  # those who are listed, or who name others
    labels: Mapping[str, str] = field(default_factory=dict)  # by id, from the node tables
    scopes: Sequence[str] = ()  # the columns within which the node tables' ids count


@dataclass(eq=False)
class Proposal:
    """One table, what the user has said about it, and the reading so far."""

    table: Table
    told: Reading
    report: Report
    grid: Grid | None = None  # None if the table came from a graph file or from memory
    context: Context = field(default_factory=Context)
    reading: Reading = field(init=False)
    view: View = field(init=False)
    codes: Collection[str] = frozenset()  # what the tool that wrote it uses for a missing answer

    def __post_init__(self) -> None:
        self.reading = self.told
        self.view = View(self.table.name, EDGE_LIST)

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Put the table and its reading in the report afterwards, even if a step fails."""
        if not any(view is self.view for view in self.report.views):
            self.report.views.append(self.view)
        try:
            yield
        finally:
            self.table.show(self.view, self.reading)

    @property
    def is_konect(self) -> bool:
        """Whether it starts as KONECT's files do, which promises source, target, weight, time."""
        return self.konect_word in ("sym", "asym", "bip")

    @property
    def konect_word(self) -> str:
        words = self.grid.comments[0].split() if self.grid and self.grid.comments else []
        return "".join(words[1:2])

    def trial(self, **settings: Any) -> "Proposal":
        """A copy with these choices, whose guesses and doubts can be thrown away."""
        trial = replace(self, told=replace(self.told, **settings), report=Report())
        trial.reading = replace(self.reading, **settings)
        return trial

    @property
    def roles(self) -> Roles:
        return self.table.roles(self.reading)

    @property
    def ends(self) -> list[int]:
        """The source and the target, as far as they are decided. Of two columns, the second."""
        roles = self.roles
        return [roles[end][-1] for end in ("source", "target") if roles.get(end)]

    @property
    def free(self) -> list[int]:
        """The columns without a role, apart from the row numbers that R and pandas write."""
        table, used = self.table, set(chain(*self.roles.values()))
        if table.header and not table.header[0] and table.width > 2:
            used.add(0)
        return [column for column in range(table.width) if column not in used]

    def assign(self, **roles: Sequence[int]) -> None:
        """Give those of these roles that are still open to these columns."""
        self.suggest(**{role: self.table.names(columns) for role, columns in roles.items()})

    def reassign(self, **roles: Sequence[int]) -> None:
        names: dict[str, Any] = {role: self.table.names(each) for role, each in roles.items()}
        self.reading = replace(self.reading, **names)

    def take(self, role: str, *candidates: int) -> bool:
        """Give an open role to the first of these columns that has none."""
        free = set(self.free)
        found = [column for column in candidates if column in free][:1]
        if role in self.roles or not found:
            return False
        self.assign(**{role: found})
        return True

    def doubt_roles(self, cause: str, **rival: Sequence[int]) -> None:
        """Doubt the roles. `rival` has those that the other reading gives otherwise."""
        roles = self.roles
        taken = {role: roles.get(role, ()) for role in rival}
        taken = taken or {r: roles[r] for r in ("source", "target", "nominations") if roles.get(r)}
        readings = [{r: self.table.names(c) for r, c in each.items()} for each in (taken, rival)]
        options = ", ".join(f"`{role}=`" for role in taken)
        self.doubt(
            f"{cause} Read as {in_words(readings[0])}.",
            f"Say which column is which ({options}).",
            {in_words(reading): reading for reading in readings if reading},
        )

    def suggest(self, **settings: Any) -> None:
        """Decide those of these fields that are still open."""
        still_open = {k: v for k, v in settings.items() if getattr(self.reading, k) is None}
        self.reading = replace(self.reading, **still_open)

    def add(self, name: str, items: Mapping[Any, Any]) -> None:
        """Add lines, columns or wordings to a field, unless the user has said that it has none."""
        if items and getattr(self.told, name) != {}:
            merged: dict[str, Any] = {name: {**items, **(getattr(self.reading, name) or {})}}
            self.reading = replace(self.reading, **merged)

    def doubt(self, cause: str, remedy: str, readings: Mapping[str, Mapping[str, Any]]) -> bool:
        """Doubt a guess, unless the user has settled it. The first of the `readings` was taken."""
        names = {name for settings in readings.values() for name in settings}
        is_open = not names or not names <= self.told.decided.keys()
        if is_open:
            self.report.add_ambiguity(
                self.table.name, f"{self.table.name}: {cause}", remedy, readings
            )
        return is_open


def in_words(roles: Mapping[str, Sequence[str]]) -> str:
    """Such as: source = "ego", no layer."""
    return ", ".join(
        f"{role.replace('_', ' ')} = {quoted(columns, 6)}"
        if columns
        else f"no {role.replace('_', ' ')}"
        for role, columns in roles.items()
    )
