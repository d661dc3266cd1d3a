"""Formats that are refused by name, since they would otherwise be misread as tables."""

import re

from privnet_tools.formats.kinds.input_file import InputFile

# How XML, web pages, Git LFS pointers, NetDraw's VNA, GUESS's GDF and Graphviz's DOT start.
_START = re.compile(
    r"(?i)\s*(<\?xml|<!doctype|<html|version https://git|\*node (data|properties)|nodedef>"
    r"|(strict )?(di)?graph\b[^\n,{]{0,60}\s*\{(?!['}]))"
)


def recognises(file: InputFile) -> bool:
    return bool(_START.match(file.text[:5000])) or (file.suffix == ".tgf" and "\n#\n" in file.text)


def read(file: InputFile) -> None:
    raise file.error(
        f'it starts with "{file.text.split(maxsplit=1)[0][:40]}", in a format that PrivNet does '
        "not read. Export it as an edge list or as GraphML."
    )
