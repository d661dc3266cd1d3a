"""Names and counts in a message."""

from collections.abc import Iterable


def quoted(names: Iterable[object], most: int = 3) -> str:
    """The first few names, for a message."""
    texts = [str(name) for name in names]
    shown = ", ".join(f'"{t if len(t) <= 60 else t[:57] + "..."}"' for t in texts[:most])
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def counted(count: int, singular: str, plural: str = "") -> str:
    """A count with its noun, such as "1 row" or "1,200 rows"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
