"""muxViz's config, which lists a file of edges for each layer."""

from collections.abc import Sequence

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import View
from privnet_tools.formats.common.cells import clean
from privnet_tools.formats.common.options import LAYER_TABLE
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.classification import Listed
from privnet_tools.formats.unpack.sources import Source


def is_config(file: InputFile) -> bool:
    """Whether it lists the files given with it, unlike an edge list between file names."""
    rows = _rows(file.text)
    is_named_so = "config" in file.stem.lower()
    return bool(rows) and (is_named_so or bool(_match(rows[0][0], file.draft.sources)))


def read_config(file: InputFile, draft: Draft) -> None:
    """Paths are matched by their last part to the files given. Nothing else is ever opened."""
    name, rows, given, report = file.name, _rows(file.text), draft.sources, draft.report
    report.views.append(View(name, "muxViz config"))
    listed = draft.listed = Listed()
    for path, label, *layout in rows:
        edges = _match(path, given)
        if edges is None:
            raise FormatError(
                f'{name} lists "{path}", which is not among the files given. Give it too.'
            )
        if layers := _match(label, given):
            listed.kind_of[layers.name] = LAYER_TABLE
        elif len(rows) > 1 or not label.lower().endswith(".txt"):
            listed.layer_of[edges.name] = label or edges.stem
        note = f'{name} lists "{"".join(layout)}", which was not given, so nodes keep their ids.'
        if any(layout) and not _match(layout[0], given) and note not in report.notes:
            report.notes.append(note)


def _rows(text: str) -> list[list[str]]:
    """The rows of `edges;label;layout` or `edges;layers;layout`. Any other text has none."""
    if len(text) > 500_000 or ";" not in text:
        return []
    rows = [[clean(c) for c in line.split(";")] for line in text.splitlines() if line.strip()]
    suffixes = (".edges", ".txt", ".csv", ".tsv", ".edgelist", ".dat")
    is_config = all(len(row) in (2, 3) and row[0].lower().endswith(suffixes) for row in rows)
    return rows if is_config else []


def _match(path: str, given: Sequence[Source]) -> Source | None:
    """The given file whose path ends most like this one."""
    wanted = Source(path.lower(), b"").path.parts[::-1]

    def shared_parts(source: Source) -> int:
        parts = [part.lower() for part in source.path.parts[::-1]]
        return max(n for n in range(len(parts) + 1) if tuple(parts[:n]) == wanted[:n])

    best = max(given, key=shared_parts)
    return best if shared_parts(best) else None
