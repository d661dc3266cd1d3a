"""Users' names kept as plain text in Markdown, beside the words that the reports share."""

import re

from privnet_tools.reports import (
    METHOD_NAMES as METHOD_NAMES,
    SCALE as SCALE,
    SOURCE_NAMES as SOURCE_NAMES,
    budget_note as budget_note,
    budget_words as budget_words,
    counted as counted,
    epsilon_text as epsilon_text,
    layer_names as layer_names,
    percent as percent,
    plotly_text as plotly_text,
    shortened as shortened,
    stated_text as stated_text,
    swap_note as swap_note,
)

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes links, emoji and icons from text even after Markdown's escapes are resolved.
_STILL_ACTIVE = re.compile(r":(?=[\w/+-]+:|//)|@(?=\w)|\bwww(?=\.)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def markdown_text(text: object) -> str:
    """Text that shows as typed in Markdown, which includes labels, captions and alerts."""
    inert = _STILL_ACTIVE.sub(rf"\g<0>{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", inert)
