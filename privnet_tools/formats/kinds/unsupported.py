"""Formats that are refused by name, since they would otherwise be misread as tables."""

import re

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import quoted
from privnet_tools.formats.kinds.draft import Draft, InputFile

# How XML, web pages, Git LFS pointers, NetDraw's VNA, GUESS's GDF and Graphviz's DOT start.
_START = re.compile(
    r"(?i)<\?xml|<!doctype|<html|version https://git|\*node (data|properties)|nodedef>"
    r"|(strict )?(di)?graph\b[^\n,{]{0,60}\s*\{(?!['}])"
)


def _mark(file: InputFile) -> str:
    is_tgf = file.suffix == ".tgf" and re.search("(?m)^#$", file.text)
    found = _START.match(file.text[:5000].lstrip()) or is_tgf
    return found[0] if found else ""


def is_unsupported(file: InputFile) -> bool:
    return bool(_mark(file))


def refuse(file: InputFile, draft: Draft) -> None:
    raise FormatError(
        f"{file.name} has the mark {quoted([_mark(file)])} of a format that PrivNet does not "
        "read. Export it as an edge list or as GraphML."
    )
