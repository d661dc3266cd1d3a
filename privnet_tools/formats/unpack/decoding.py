"""Bytes to text, whatever the encoding and line ends."""

import re
import sys

import chardet

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Report, quoted
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.sources import Source


def decode(source: Source, encoding: str | None, report: Report) -> str:
    """The file as text with "\\n" line ends. An encoding that had to be guessed is a doubt."""
    name, data = source.name, source.data
    limits.charge(name, characters=len(data))
    limits.charge(name, words=limits.count_words(data))
    found = chardet.detect(
        data,
        encoding_era=~chardet.EncodingEra.MAINFRAME,
        exclude_encodings=["utf-7", "hz"],  # Plain ASCII can look like these.
        max_bytes=len(data) + 1,
        prefer_superset=True,
        compat_names=False,
    )
    if not (codec := encoding or found["encoding"]):
        raise FormatError(
            f"{name} is neither text nor a format that PrivNet reads. "
            "Save it as CSV, xlsx, .mpx, GraphML, GML, GEXF, Pajek, DL, JSON, .mat or .npz."
        )
    try:
        text = data.decode(codec)
    except LookupError as error:
        raise SettingError(
            f'encoding is "{codec}". Give a name such as utf-8, cp1252 or shift_jis.'
        ) from error
    except UnicodeError as error:
        raise FormatError(f"{name} is not {codec} text ({error}). Save it as UTF-8.") from error
    # One emoji makes every character take four bytes.
    limits.charge(name, characters=max(sys.getsizeof(text) - len(data), 0))
    if not (encoding or codec.startswith("utf") or text.isascii() or found["confidence"] >= 0.95):
        first = len(re.split(r"[^\x00-\x7f]", text, maxsplit=1)[0])
        example = re.findall(r"\w*[^\x00-\x7f]\w*", text[max(first - 30, 0) : first + 30])[:1]
        report.doubts.append(
            f"{name} is not UTF-8 and was read as {codec}. If {quoted(example)} looks "
            "wrong, set the encoding (`encoding=`), or save the file as UTF-8."
        )
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
