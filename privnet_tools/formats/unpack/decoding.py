"""Bytes to text, whatever the encoding and line ends."""

import codecs
import re
import sys

from privnet_core.support.errors import FormatError, SettingError
from privnet_tools.formats.common import Report, quoted
from privnet_tools.formats.unpack import allowance
from privnet_tools.formats.unpack.code_pages import code_page
from privnet_tools.formats.unpack.sources import Source

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(source: Source, encoding: str | None, report: Report) -> str:
    """The file as text with "\\n" line ends. An encoding that had to be guessed is a doubt."""
    data = source.data
    encoding = _marked_encoding(data) or encoding
    if encoding is None and _is_binary(data):
        raise FormatError(
            f"{source.name} is neither text nor a format that PrivNet reads. "
            "Save it as CSV, xlsx, .mpx, GraphML, GML, GEXF, Pajek, DL, JSON, .mat or .npz."
        )
    allowance.spend(source.name, len(data), allowance.CHARACTER)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError as error:
        raise SettingError(
            f'encoding is "{encoding}". Give a name such as utf-8, cp1252 or shift_jis.'
        ) from error
    except UnicodeError as error:
        if encoding:
            raise FormatError(
                f"{source.name} is not {encoding} text ({error}). Save it again as UTF-8."
            ) from error
        text = _guessed(source, report)
    # One emoji makes every character take four bytes.
    allowance.spend(source.name, max(sys.getsizeof(text) - len(data), 0), allowance.CHARACTER)
    n_feeds, n_returns, n_quotes = (text.count(mark) if mark in text else 0 for mark in '\n\r"')
    n_marks = max(n_feeds, n_returns) + n_quotes // 2
    allowance.spend(source.name, n_marks, allowance.Price("lines", 1 / 2))
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) / 4 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", data[:200])
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def _is_binary(data: bytes) -> bool:
    sample = data[:2000].rstrip(b"\0")
    controls = len(re.findall(rb"[\x00-\x08\x0e-\x19]", sample))
    return controls > 4 + len(sample) / 20 or sample.startswith((b"%PDF", b"\xd0\xcf\x11\xe0"))


def _guessed(source: Source, report: Report) -> str:
    allowance.spend(source.name, len(source.data), allowance.Price("characters", 1))
    text = source.data.decode("utf-8", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if len(re.findall("[\x80-\ud7ff]", text)) >= len(strays):
        encoding = "UTF-8 with stray cp1252 bytes"
        for stray in set(strays):
            text = text.replace(stray, bytes([ord(stray) - 0xDC00]).decode("cp1252", "replace"))
    else:
        encoding = code_page(source.data)
        text = source.data.decode(encoding, "replace")
    first = next((i for i, letter in enumerate(text) if not letter.isascii()), 0)
    nearby = re.findall(r"[^\s,;\"]*[^\x00-\x7f][^\s,;\"]*", text[max(first - 30, 0) : first + 200])
    report.doubts.append(
        f"{source.name} is not UTF-8 and was read as {encoding}. If {quoted(nearby[:1])} looks "
        "wrong, set the encoding (`encoding=`), or save the file as UTF-8."
    )
    return text
