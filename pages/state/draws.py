"""The releases that a visitor has drawn."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from privnet_tools.publishing import Guarantee, Release, Subject


@dataclass
class Draws:
    """Only the latest release is kept, but every draw stays in the ledger."""

    latest: Release | None = None
    plan_key: Hashable = None
    # Each draw has the sidebar's source, so that practice never counts against real people.
    ledger: list[tuple[str, Subject, Guarantee]] = field(default_factory=list)
    _is_asked: bool = False

    def request(self, n_draws_seen: int) -> None:
        """A click on a button shown before the latest draw, as in a double click, asks nothing."""
        self._is_asked = n_draws_seen == len(self.ledger)

    def take_request(self) -> bool:
        """Call it on every run, so that a click never waits for some later plan."""
        is_asked, self._is_asked = self._is_asked, False
        return is_asked

    def spent_on(self, source: str, subject: Subject) -> list[Guarantee]:
        """The guarantee of each draw that may be about these people."""
        return [g for kind, about, g in self.ledger if kind == source and about.overlaps(subject)]
