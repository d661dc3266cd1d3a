"""Users' names kept as plain text in Markdown."""

import re

from pages.state.remedies import for_page

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes links, emoji and icons from text even after Markdown's escapes are resolved.
_STILL_ACTIVE = re.compile(r":(?=[\w/+-]+:|//)|@(?=\w)|\bwww(?=\.)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def markdown_text(text: object) -> str:
    """Text that shows as typed in Markdown, which includes labels, captions and alerts."""
    inert = _STILL_ACTIVE.sub(rf"\g<0>{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", inert)


def on_screen(message: object) -> str:
    """The library's message as inert Markdown, with its remedies named as controls."""
    return markdown_text(for_page(message))
