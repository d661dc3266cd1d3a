"""What a reader understood, changed and was unsure of."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from privnet_core.support.errors import FormatError, PrivNetError, PrivNetWarning

_TALLIES = {
    "between_layers": "Rows between layers dropped",
    "weights_made_binary": "Weights made binary",
    "zero_weights": "Rows of weight zero, which are no edge",
    "below_threshold": "Rows below the threshold dropped",
    "negative_weights": "Negative weights seen (edges, unless a threshold drops them)",
    "self_loops": "Self-loops dropped",
    "duplicates": "Duplicate rows merged",
    "directions_merged": "Pairs given in both directions merged",
}


@dataclass
class View:
    """How one file, sheet or section was read."""

    name: str
    kind: str
    columns: tuple[str, ...] = ()
    preview: tuple[tuple[str, ...], ...] = ()
    has_header: bool = False
    roles: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the columns in each role
    had_sizes: bool = False  # a first line of sizes was skipped
    questions: dict[str, str] = field(default_factory=dict)  # by column, from a second header
    is_plain_table: bool = False  # no format fixes its kind or header, so the user may set them

    @property
    def named_roles(self) -> dict[str, tuple[str, ...]]:
        """`roles`, with the roles in words."""
        return {role.replace("_", " "): columns for role, columns in self.roles.items()}


@dataclass(frozen=True)
class Ambiguity:
    """A table that can be read in several ways, and the doubt that says so."""

    name: str  # as in its `View`
    cause: str
    remedy: str  # for those who cannot pick a reading with a click
    # Each reading in words, with the fields of `Layout` that choose it. The first was taken.
    readings: Mapping[str, Mapping[str, Any]]

    @property
    def doubt(self) -> str:
        return f"{self.cause} {self.remedy}"


@dataclass
class Report:
    """What a read did. It is filled in along the way, so it also explains a read that failed."""

    views: list[View] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # warnings that a file may be misread
    ambiguities: list[Ambiguity] = field(default_factory=list)
    group_column: str | None = None

    @property
    def changes(self) -> list[str]:
        """Every way in which the network differs from the files, a sentence each."""
        tallies = [f"{text}: {self.counts[k]:,}." for k, text in _TALLIES.items() if self.counts[k]]
        return tallies + self.notes

    @property
    def is_from_files(self) -> bool:
        """Whether files or tables were read. Graphs and matrices in memory cannot be misread."""
        return any(not view.kind.startswith("networkx") for view in self.views)

    def add(self, said: str, *, is_doubt: bool, remedy: str = "") -> None:
        """Add a note or, where the reading could be wrong, a doubt that ends with the remedy."""
        if is_doubt:
            self.doubts.append(f"{said} {remedy}".rstrip())
        else:
            self.notes.append(said)

    def add_ambiguity(
        self, name: str, cause: str, remedy: str, readings: Mapping[str, Mapping[str, Any]]
    ) -> None:
        """Raise a doubt that picking one of these readings would settle."""
        ambiguity = Ambiguity(name, cause, remedy, readings)
        self.doubts.append(ambiguity.doubt)
        if len(readings) > 1:
            self.ambiguities.append(ambiguity)

    def copy(self) -> "Report":
        """A report that notes and doubts can be added to without changing this one."""
        return replace(self, notes=list(self.notes), doubts=list(self.doubts))

    def warn(self) -> None:
        """Pass the doubts on to whoever called the public function that calls this."""
        for doubt in self.doubts:
            warnings.warn(doubt, PrivNetWarning, stacklevel=3)


def quoted(names: Iterable[object], most: int = 3) -> str:
    """The first few names, for a message."""
    texts = [str(name) for name in names]
    shown = ", ".join(f'"{t if len(t) <= 60 else t[:57] + "..."}"' for t in texts[:most])
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


@contextmanager
def damage_reported(name: str, kind: str) -> Iterator[None]:
    """Turn whatever another library's parser raises on damaged bytes into a `FormatError`."""
    try:
        yield
    except PrivNetError:
        raise
    except Exception as error:
        cause = str(error).strip()[:200] or type(error).__name__
        raise FormatError(
            f"{name} is not a readable {kind} ({cause}). Save or download it again."
        ) from error
