"""The kinds of control behind a histogram and people's own levels."""

from collections.abc import Sequence
from typing import Any

from pages.state.choices import Control
from privnet_core import preferences
from privnet_core.support import SettingError
from privnet_tools import MAX_BARS

MAX_OWN_LEVELS = 20
OWN = "own:"  # with a person's name, it stands for their level wherever a slider's name does

OwnLevels = tuple[tuple[str, float], ...]


class Heights(Control[tuple[float, ...]]):
    """A histogram's bars, which a link lists with commas."""

    def cleaned(self, given: Any) -> tuple[float, ...]:
        if len(given) > MAX_BARS:
            raise SettingError(f"The histogram has {len(given):,} bars; the most is {MAX_BARS}.")
        return preferences.checked_heights([float(f"{float(height):.6g}") for height in given])

    def to_link(self, value: tuple[float, ...]) -> list[str]:
        return [",".join(f"{height:g}" for height in value)]

    def from_link(self, texts: Sequence[str]) -> tuple[float, ...]:
        return self.cleaned(texts[-1].split(","))


class Levels(Control[OwnLevels]):
    """People by name, each with a preference. A link has them as 17:0.2,23:0."""

    def cleaned(self, given: Any) -> OwnLevels:
        levels = {str(name): round(float(level), 6) for name, level in given}
        if len(levels) > MAX_OWN_LEVELS:
            raise SettingError(f"At most {MAX_OWN_LEVELS} people can have a level of their own.")
        if not all(0 <= level <= 1 for level in levels.values()):
            raise SettingError("A person's own preference must be from 0 to 1.")
        return tuple(levels.items())

    def to_link(self, value: OwnLevels) -> list[str]:
        return [",".join(f"{name}:{level:g}" for name, level in value)]

    def from_link(self, texts: Sequence[str]) -> OwnLevels:
        return self.cleaned([part.rsplit(":", 1) for part in ",".join(texts).split(",") if part])
