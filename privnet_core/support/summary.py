"""How results print: one line in a shell, a small table in a notebook."""

from collections.abc import Sequence
from html import escape


class Summarised:
    """Makes the line and the table from `_facts`.

    A dataclass that inherits this must pass `repr=False`, or it would write a line of its own.
    """

    def _facts(self) -> dict[str, object]:
        """A few short values, by name."""
        raise NotImplementedError

    def __repr__(self) -> str:
        facts = "; ".join(f"{name}: {value}" for name, value in self._facts().items())
        return f"<{type(self).__name__} {' '.join(facts.split())}>"

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th>{escape(name)}</th><td>{escape(str(value))}</td></tr>"
            for name, value in self._facts().items()
        )
        # Without these CSS classes, a notebook would take a name with dollar signs for a formula.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{type(self).__name__}</caption>{rows}</table>"
        )


def first_few(names: Sequence[str]) -> str:
    """How many there are, and the first three: "5 (lunch, work, leisure, …)"."""
    shown = [name if len(name) <= 12 else f"{name[:11]}…" for name in names[:3]]
    if len(names) > 3:
        shown.append("…")
    return f"{len(names):,} ({', '.join(shown)})"
