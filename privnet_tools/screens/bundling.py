"""JavaScript modules joined into one script, as Streamlit and a page with no requests both need.

A module may use `import { a, b } from "./file.js"`, and `export` before a function, class or
const. "privnet/file.js" is a file of web/, and "privnet/palette.js" is made from palette.py.
"""

import json
import re
from pathlib import Path

from privnet_tools.figures import palette

WEB = Path(__file__).parent / "web"

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def bundle(*entries: Path) -> str:
    """A JavaScript expression for a list of each entry's exports. Other names stay private."""
    names: dict[Path, str] = {}
    bodies: list[str] = []

    def include(path: Path) -> str:
        if (path := path.resolve()) not in names:
            names[path] = f"module{len(names)}"
            source = _IMPORT.sub(
                lambda found: f"const {found[1]} = {include(_located(found[2], path))};",
                _source(path),
            )
            exports = ", ".join(name for _, name in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            bodies.append(f"const {names[path]} = (() => {{\n{body}return {{ {exports} }};}})();\n")
        return names[path]

    wanted = ", ".join([include(entry) for entry in entries])
    return f"(() => {{\n{''.join(bodies)}return [{wanted}];}})()"


def component_script(entry: Path) -> str:
    """The script of a Streamlit component, which calls the entry's `run`."""
    return f"export default {bundle(entry)}[0].run;\n"


def joined(*files: Path) -> str:
    """The texts of these files, one after another."""
    return "".join(file.read_text(encoding="utf-8") for file in files)


def _located(specifier: str, importer: Path) -> Path:
    if specifier.startswith("privnet/"):
        return WEB / specifier.removeprefix("privnet/")
    return importer.parent / specifier


def _source(path: Path) -> str:
    if path == WEB.resolve() / "palette.js":
        return f"export const PALETTE = {json.dumps(palette.for_browser())};\n"
    return joined(path)
