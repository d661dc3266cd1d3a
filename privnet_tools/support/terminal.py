"""Text that is safe to print."""


def printable(text: str) -> str:
    """The text with control characters escaped, so a name cannot move the cursor or hide itself."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
