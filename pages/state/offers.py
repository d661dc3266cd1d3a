"""What a visitor's browser may fetch by a token, whatever their page is running meanwhile."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from cachetools import TTLCache

# A button stays on screen until the run that no longer draws it has ended.
_STALE_SECONDS = 600


@dataclass(eq=False)
class _Offer:
    value: Any = None
    token: str = field(default_factory=lambda: secrets.token_hex(16))


_by_token: WeakValueDictionary[str, _Offer] = WeakValueDictionary()
_lock = threading.Lock()


class Offers:
    """One visitor's offers. They end with this object."""

    def __init__(self) -> None:
        self._present: dict[str, _Offer] = {}
        self._stale: TTLCache[str, _Offer] = TTLCache(1000, _STALE_SECONDS)

    def put(self, name: str, value: object) -> str:
        """Offer a value in place of the last one of this name. Returns the name's token."""
        with _lock:
            offer = self._present.get(name) or self._stale.pop(name, None) or _Offer()
            offer.value = value
            self._present[name] = _by_token[offer.token] = offer
            return offer.token

    def begin_run(self) -> None:
        """From now on, an offer that is not put again will lapse."""
        with _lock:
            self._stale.expire()
            self._stale.update(self._present)
            self._present = {}

    @staticmethod
    def find(token: str) -> Any:
        """The value behind anyone's token, or None."""
        offer = _by_token.get(token)
        return offer.value if offer else None
