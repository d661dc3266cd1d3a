"""UCINET's DL language: a header of keywords and labels, then matrices or lists."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from privnet_tools.formats.common import quoted
from privnet_tools.formats.common.cells import is_missing, to_numbers
from privnet_tools.formats.kinds.graph import TWO_MODE, Graph
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.limits import charge
from privnet_tools.support.spreadsheet import is_number

_WORD = r'"[^"\n]*"|[^\s,;"]+'
_DATA = re.compile(r"(?im)\bdata\s*+:(?![a-z])|^data(?:\s*+:|[ \t]*+$)")
_SETTING = re.compile(r"(?i)\b(n[rcm]?(?=[\s=]++\d)|format|diag)(?:onal)?[\s=]++(\w+)")
_LABELS = re.compile(r"(?i)\b(?:(row|col|matrix|level)(?:umn)?\s++)?labels\s*+(embedded\s*+:?|:)")
# The short name of each form, by the patterns of its names.
_FORMS = {
    "fm": "fm|fullmatrix",
    "lh": "lh|lowerhalf",
    "uh": "uh|upperhalf",
    "el": "el1|edgelist1?",
    "ea": "ea1|edgearray1",
    "nl": "nl1|nodelist1?|rankedlist1",
    "nlb": "nl1b|nodelist1b",
}
_MISSING = 1e37  # UCINET writes 1E38 for a missing value.


def recognises(file: InputFile) -> bool:
    return file.opens_with(r'"?dl(?:[\s,;"]++(?:n[rcm]?[ =]++\d|format\b|(?:row )?labels\b).*)')


def read(file: InputFile) -> None:
    header, graph = _Header(file), file.new_graph("UCINET DL")
    charge(file.name, declared_people=header.n_rows, columns=header.n_layers)
    if header.form in ("fm", "lh", "uh"):
        _read_matrices(file, graph, header)
    else:
        _read_lists(file, graph, header)


class _Header:
    """The settings and the labels, and the text after DATA:."""

    def __init__(self, file: InputFile) -> None:
        self.file = file
        if not (mark := _DATA.search(file.text)):
            raise file.error('it has no line "DATA:". Put the data in this file, under that line.')
        head, self.data = file.text[: mark.start()], file.text[mark.end() :]
        self.data_line = file.text.count("\n", 0, mark.end()) + 1
        self.settings = {"nm": "1", "format": "fm"} | dict(_SETTING.findall(head.lower()))
        self.form = self._form()
        self.n_rows, self.n_columns = self._count("nr", "n"), self._count("nc", "nr", "n")
        self.n_layers = self._count("nm")
        self.labels, self.embedded = dict[str, str](), set[str]()
        # Each LABELS keyword gives three parts: whose they are, its ending, and the text after it.
        parts = _LABELS.split(_SETTING.sub("", head))
        for whose, ending, text in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            owners = [whose.lower().replace("level", "matrix")] if whose else ["row", "col"]
            if ending != ":":
                self.embedded.update(owners)
            if _words(text):
                self.labels |= dict.fromkeys(owners, text)

    def _form(self) -> str:
        written = self.settings["format"]
        for form, names in _FORMS.items():
            if re.fullmatch(names, written):
                return form
        if written.endswith("2"):
            raise self.file.error(TWO_MODE)
        raise self.file.error(
            f"PrivNet does not read the format {quoted([written])}. In UCINET, export it as a "
            "full matrix or as edgelist1."
        )

    def _count(self, *keywords: str) -> int:
        keyword = next((k for k in keywords if k in self.settings), keywords[-1]).upper()
        if not re.fullmatch("0*[1-9][0-9]{0,17}", value := self.settings.get(keyword.lower(), "")):
            raise self.file.error(f"{keyword} is missing. Give a count, such as {keyword}=5.")
        return int(value)

    def names(self, whose: str, count: int) -> list[str]:
        """The labels. Those with unquoted spaces are split at line ends or commas instead."""
        text = self.labels.get(whose, "")
        for pattern in _WORD, r"[^\n]*\S", r"[^,\n]*[^\s,]":
            if len(names := _words(text, pattern)) in (0, count):
                return names
        raise self.file.error(
            f"it has {len(_words(text)):,} {whose} labels, not {count:,}. Give one each, in "
            "quotation marks if it holds a space."
        )


def _words(text: str, pattern: str = _WORD) -> list[str]:
    return [word.strip().strip('"') for word in re.findall(pattern, text)]


def _layout(header: _Header, n_words: int) -> tuple[np.ndarray, int]:
    """Which cells of a matrix are written, with a first column for the row labels.

    Also how many of the matrices have column labels above them. Files leave out those labels and
    the diagonal without saying so, and lines may break anywhere, so only the count of words tells.
    """
    n_rows, n_columns, n_layers = header.n_rows, header.n_columns, header.n_layers
    n_above = n_columns if "col" in header.embedded else 0
    n_beside = n_rows if "row" in header.embedded else 0
    size = n_beside + (n_rows * n_columns if header.form == "fm" else n_rows * (n_rows + 1) // 2)
    stated = header.settings.get("diag")
    diagonals = [stated != "absent"] if stated else [True, False]
    for has_diagonal, n_headings in product(diagonals, [n_layers, 1, 0] if n_above else [0]):
        n_written = size if has_diagonal else size - n_rows
        is_match = n_words == n_written * n_layers + n_above * n_headings
        if is_match and n_columns <= n_rows + n_written:
            is_given = np.ones((n_rows, n_columns), dtype=bool)
            is_given = {"lh": np.tril, "uh": np.triu}.get(header.form, np.asarray)(is_given)
            np.fill_diagonal(is_given, has_diagonal)
            if is_given.sum() + n_beside != n_written:
                raise header.file.error(TWO_MODE)
            return np.insert(is_given, 0, n_beside > 0, axis=1), n_headings
    raise header.file.error(
        f"it has {n_words:,} values under DATA:, and its header asks for "
        f"{(size + n_above) * n_layers:,}. Check N, NM and FORMAT."
    )


def _read_matrices(file: InputFile, graph: Graph, header: _Header) -> None:
    n_rows, n_columns, n_layers = header.n_rows, header.n_columns, header.n_layers
    words = [word for word in _words(header.data) if word not in ("!", "|")]
    is_given, n_headings = _layout(header, len(words))
    rows, columns = header.names("row", n_rows), header.names("col", n_columns)
    people, stream = list[str](), iter(words)
    for number, layer in enumerate(header.names("matrix", n_layers) or [""] * n_layers):
        if number < n_headings:
            columns = np.fromiter(stream, object, n_columns).tolist()
        cells = np.full(is_given.shape, "0", dtype=object)
        cells[is_given] = np.fromiter(stream, object, is_given.sum())
        rows, cells = cells[:, 0].tolist() if "row" in header.embedded else rows, cells[:, 1:]
        people = people or rows or columns
        row_order, column_order = _order(people, rows), _order(people, columns)
        if n_rows != n_columns or row_order is None or column_order is None:
            _read_attributes(file, graph, rows, columns, cells)
            return
        values, is_text = to_numbers(cells)
        if is_text.any():
            raise file.error(
                f"{quoted(cells[is_text][:1])} in matrix {number + 1} is not a number. If the rows "
                "are named, add the line LABELS EMBEDDED."
            )
        values[abs(values) > _MISSING] = np.nan
        graph.matrices.append((layer, values[row_order][:, column_order]))
    graph.number_people(n_rows, people)


def _order(people: list[str], labels: list[str]) -> list[int] | slice | None:
    """Where each person is among these labels, or None if they are not the same people."""
    people, labels = ([name.casefold() for name in names] for names in (people, labels))
    if labels in ([], people) or "".join(labels).isdecimal() != "".join(people).isdecimal():
        return slice(None)
    position = {label: i for i, label in enumerate(labels)}
    return [position[name] for name in people] if sorted(position) == sorted(people) else None


def _read_attributes(
    file: InputFile, graph: Graph, rows: list[str], columns: list[str], cells: np.ndarray
) -> None:
    """UCINET keeps attributes as a matrix of people by variables, just like a two-mode network."""
    if len(file.given) == 1 or graph.matrices:
        raise file.error(f"{TWO_MODE} If it holds attributes, give the file of ties too.")
    graph.kind, graph.is_node_table = "UCINET attributes or two-mode matrix", True
    graph.number_people(len(cells), rows)
    columns = columns or [f"column {number + 1}" for number in range(cells.shape[1])]
    for person, values in zip(graph.nodes, cells.tolist(), strict=True):
        known = zip(columns, values, strict=True)
        person |= {name: value for name, value in known if _is_known(value)} | person
    file.note("it is two-mode, so its columns were read as attributes of people, not as ties.")


def _is_known(value: str) -> bool:
    return not is_missing(value) and not re.fullmatch(r"(?i)1\.?0*e\+?0*38", value)


def _read_lists(file: InputFile, graph: Graph, header: _Header) -> None:
    """Edge lists and node lists have a row a line, and "!" between the layers."""
    if header.n_rows != header.n_columns:
        raise file.error(TWO_MODE)
    labels = header.names("row", header.n_rows) or header.names("col", header.n_rows)
    graph.number_people(header.n_rows, labels)
    graph.layers = header.names("matrix", header.n_layers)
    if not graph.layers and header.n_layers > 1:
        graph.layers = [f"{file.stem} {number + 1}" for number in range(header.n_layers)]
    # UCINET ignores the case of a label.
    named = {label.casefold(): person for label, person in zip(labels, graph.nodes, strict=False)}

    def id_of(word: str) -> str:
        label = word.casefold()
        if not header.embedded and (label not in named or word.isdecimal()):
            return graph.numbered(word)["id"]
        if label not in named:
            if len(named) == header.n_rows:
                raise ValueError(f"{quoted([word])} is one person more than N = {len(named):,}")
            named[label] = graph.nodes[len(named)]
            named[label].update(id=word, label=word)
        return named[label]["id"]

    for number, layer, words in _rows(header):
        try:
            source = id_of(words[0])
            for k, target, weight in _entries(header.form, words, layer):
                if k >= header.n_layers or not (is_number(weight) or is_missing(weight)):
                    raise ValueError(f"{quoted([weight])} is not a weight in matrix 1 to NM")
                values = {"weight": weight if _is_known(weight) else "0"}
                values |= {"layer": graph.layers[k]} if graph.layers else {}
                graph.add_edge(source, id_of(target), values)
        except ValueError as error:
            remedy = "Check N and NM. Labels need the line LABELS EMBEDDED, and quotation marks"
            raise file.error(f"{error}. {remedy} if they hold a space.", number) from error
    if header.embedded:
        graph.is_numbered = False
        if len(named) < header.n_rows:
            said = f"it declares {header.n_rows:,} people and names {len(named):,}."
            file.note(f"{said} The rest were added without ties. Check N.", is_doubt=True)


def _rows(header: _Header) -> Iterator[tuple[int, int, list[str]]]:
    """The line, the layer and the words of each row of a list."""
    layer = n_rows = 0
    for number, line in enumerate(header.data.split("\n"), header.data_line):
        words = [] if re.match(r"\s*(```|[#%] )", line) else _words(line)
        if words in (["!"], ["|"]):
            layer, n_rows = layer + 1, 0
        elif words:
            n_rows += 1
            if header.form == "nlb":  # Each person has a row in turn, which starts with a count.
                words[0] = str(n_rows)
            yield number, layer, words


def _entries(form: str, words: list[str], layer: int) -> list[tuple[int, str, str]]:
    """The layer, target and weight of each tie in a row. An edge array has a weight a layer."""
    if form.startswith("nl"):
        return [(layer, target, "1") for target in words[1:]]
    weights = words[2:] if form == "ea" else words[2:3] or ["1"]
    return [(k, target, weight) for target in words[1:2] for k, weight in enumerate(weights, layer)]
