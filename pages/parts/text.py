"""Numbers in words, and users' names kept as plain text."""

import html
import math
import re

SCALE = "0 is fully private, 1 is fully open"
METHOD_NAMES = {"tucker": "Algorithm 1", "likelihood": "Likelihood"}

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes links, emoji and icons from text even after Markdown's escapes are resolved.
_STILL_ACTIVE = re.compile(r":(?=[\w/+-]+:|//)|@(?=\w)|\bwww(?=\.)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def markdown_text(text: object) -> str:
    """Text that shows as typed in Markdown, which includes labels, captions and alerts."""
    inert = _STILL_ACTIVE.sub(rf"\g<0>{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", inert)


def plotly_text(text: object) -> str:
    """Text that shows as typed in a Plotly hover, tick, legend or title."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def percent(share: float) -> str:
    return f"{share:.1%}"


def epsilon_text(epsilon: float) -> str:
    return "not protected" if math.isinf(epsilon) else f"{epsilon:.3g}"


def counted(count: int, singular: str, plural: str = "") -> str:
    """ "1 layer", "2,012 people"."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
