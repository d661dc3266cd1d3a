"""UCINET's DL language: a header of keywords and labels, then matrices or lists."""

import re
from itertools import product

import numpy as np

from privnet_tools.formats.common import quoted
from privnet_tools.formats.common.cells import is_missing, to_numbers
from privnet_tools.formats.kinds.graph import TWO_MODE, Graph
from privnet_tools.formats.kinds.input_file import InputFile
from privnet_tools.formats.unpack.limits import charge
from privnet_tools.support.spreadsheet import is_number

_WORD = r'"[^"\n]*"|[^\s,;"]+'
_KEYWORD = re.compile(
    r"""(?ix) "[^"\n]*" | \b(?:
      (?P<setting>n[rcm]?|format|diag(?:onal)?) (?P<sign>\s*+=\s*+|\s++)
      (?!(?:data|labels|row|col|column|matrix|level|format)\b) (?P<value>\w+)
    | (?:(?P<whose>row|col|matrix|level)(?:umn)?\s++)?
      (?P<labels>labels (?:\s++(?P<embedded>embedded)\b\s*+:? | \s*+:))
    | (?P<data>data\s*+:(?![a-z]) | (?<=\n)data(?:\s*+:|[ \t]*+\n)) )"""
)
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
    written = header.settings.get("form", "fm")
    form = next((form for form, names in _FORMS.items() if re.fullmatch(names, written)), None)
    if written.endswith("2"):
        raise file.error(TWO_MODE)
    if form is None:
        raise file.error(
            f"PrivNet does not read the format {quoted([written])}. In UCINET, export it as a "
            "full matrix or as edgelist1."
        )
    charge(file.name, declared_people=header.n_rows, columns=header.n_layers)
    if form in ("fm", "lh", "uh"):
        _read_matrices(file, graph, header, form)
    else:
        _read_lists(file, graph, header, form)


class _Header:
    """The settings by their first four letters, the labels, and the text after DATA:."""

    def __init__(self, file: InputFile) -> None:
        self.file, text = file, file.text
        self.settings, self.labels, self.embedded = {"nm": "1"}, dict[str, str](), set[str]()
        owners, start = list[str](), 0
        for match in _KEYWORD.finditer(text):
            value = (match["value"] or "").lower()
            # Among labels, "N" is a name unless an equals sign follows.
            is_label = (
                owners and value not in ("", "absent", "present") and "=" not in match["sign"]
            )
            if match[0].startswith('"') or is_label:
                continue
            if text[start : match.start()].strip():
                self.labels |= dict.fromkeys(owners, text[start : match.start()])
            owners, start = [], match.end()
            if match["data"]:
                break
            if match["labels"]:
                whose = (match["whose"] or "").lower().replace("level", "matrix")
                owners = [whose] if whose else ["row", "col"]
                self.embedded.update(owners if match["embedded"] else ())
            else:
                self.settings[match["setting"].lower()[:4]] = value
        else:
            raise file.error('it has no line "DATA:". Put the data in this file, under that line.')
        self.data, self.data_line = text[start:], text.count("\n", 0, start) + 1
        self.n_rows, self.n_layers = self._count("nr", "n"), self._count("nm")
        self.n_columns = self._count("nc", "nr", "n")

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


def _read_matrices(file: InputFile, graph: Graph, header: _Header, form: str) -> None:
    """Lines may break anywhere, so the values are only counted."""
    n_rows, n_columns, n_layers = header.n_rows, header.n_columns, header.n_layers
    words = [word for word in _words(header.data) if word not in ("!", "|")]
    n_above = n_columns if "col" in header.embedded else 0
    n_beside = n_rows if "row" in header.embedded else 0
    n_values = n_rows * n_columns if form == "fm" else n_rows * (n_rows + 1) // 2
    stated = header.settings.get("diag")
    # Files leave the diagonal out without saying so, and may not repeat the column labels.
    diagonals = [stated != "absent"] if stated else [True, False]
    for has_diagonal, n_headings in product(diagonals, [n_layers, 1, 0]):
        size = n_beside + n_values - (0 if has_diagonal else n_rows)
        if len(words) == size * n_layers + n_above * n_headings and n_columns <= n_rows + size:
            break
    else:
        raise file.error(
            f"it has {len(words):,} values under DATA:, and its header asks for "
            f"{(n_values + n_beside + n_above) * n_layers:,}. Check N, NM and FORMAT."
        )
    is_given = np.ones((n_rows, n_columns), dtype=bool)
    is_given = {"lh": np.tril, "uh": np.triu}.get(form, np.asarray)(is_given)
    np.fill_diagonal(is_given, has_diagonal)
    is_given = np.column_stack([np.full(n_rows, n_beside > 0), is_given])
    if is_given.sum() != size:
        raise file.error(TWO_MODE)

    rows, columns = header.names("row", n_rows), header.names("col", n_columns)
    people, stream = list[str](), iter(words)
    for number, layer in enumerate(header.names("matrix", n_layers) or [""] * n_layers):
        if n_above and number < n_headings:
            columns = np.fromiter(stream, object, n_above).tolist()
        cells = np.full(is_given.shape, "0", dtype=object)
        cells[is_given] = np.fromiter(stream, object, size)
        rows, cells = cells[:, 0].tolist() if n_beside else rows, cells[:, 1:]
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


def _read_lists(file: InputFile, graph: Graph, header: _Header, form: str) -> None:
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
        if word.casefold() not in named and header.embedded:
            if len(named) == header.n_rows:
                raise ValueError(f"{quoted([word])} is one person more than N = {len(named):,}")
            named[word.casefold()] = graph.nodes[len(named)]
            named[word.casefold()].update(id=word, label=word)
        is_label = header.embedded or (word.casefold() in named and not word.isdecimal())
        return (named[word.casefold()] if is_label else graph.numbered(word))["id"]

    layer = n_rows = 0
    for number, line in enumerate(header.data.split("\n"), header.data_line):
        words = [] if re.match(r"\s*(```|[#%] )", line) else _words(line)
        if words in (["!"], ["|"]):
            layer, n_rows = layer + 1, 0
        elif words:
            n_rows += 1
            try:
                # In nodelist1b each person has a line in turn, which starts with a count.
                source = graph.numbered(str(n_rows))["id"] if form == "nlb" else id_of(words[0])
                for k, target, weight in _entries(form, words, layer):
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


def _entries(form: str, words: list[str], layer: int) -> list[tuple[int, str, str]]:
    """The layer, target and weight of each tie in a row. An edge array has a weight a layer."""
    if form.startswith("nl"):
        return [(layer, target, "1") for target in words[1:]]
    weights = words[2:] if form == "ea" else words[2:3] or ["1"]
    return [(k, target, weight) for target in words[1:2] for k, weight in enumerate(weights, layer)]
