"""The releases that a visitor has drawn."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from privnet_tools.publishing import Release, Spending


@dataclass
class Draws:
    """Only the latest release is kept, but every draw stays in the ledger."""

    latest: Release | None = None
    plan_key: Hashable = None
    ledger: list[Spending] = field(default_factory=list)
    _is_asked: bool = False

    def request(self, n_draws_seen: int) -> None:
        """A click on a button shown before the latest draw, as in a double click, asks nothing."""
        self._is_asked = n_draws_seen == len(self.ledger)

    def take_request(self) -> bool:
        """Call it on every run, so that a click never waits for some later plan."""
        is_asked, self._is_asked = self._is_asked, False
        return is_asked

    def of(self, plan_key: Hashable) -> Release | None:
        """The latest release, if it was drawn from the plan with this key."""
        return self.latest if plan_key == self.plan_key else None
