"""UCINET's DL language: a header of keywords and labels, then matrices or lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Report, View, quoted
from privnet_tools.formats.common.cells import clean, to_numbers
from privnet_tools.formats.kinds.draft import Draft, InputFile
from privnet_tools.formats.tables.matrix import known_entries
from privnet_tools.formats.tables.node_table import distinct_labels
from privnet_tools.formats.tables.pieces import Edges, Pieces
from privnet_tools.formats.tables.values.answers import without_codes
from privnet_tools.formats.unpack import limits
from privnet_tools.formats.unpack.delimited import opens_with

_WORD = re.compile(r'"[^"\n]*"|[^\s,;"]+')
_KEYWORD = re.compile(
    r"""(?ix) "[^"\n]*" | \b(?:
      (?P<setting>n[rcm]?|format|diag(?:onal)?) (?P<sign>\s*+=\s*+|\s++)
      (?!(?:data|labels|row|col|column|matrix|level|format)\b) (?P<value>\w+)
    | (?:(?P<whose>row|col|matrix|level)(?:umn)?\s++)?
      (?P<labels>labels (?:\s++(?P<embedded>embedded)\b\s*+:? | \s*+:))
    | (?P<data>data\s*+:(?![a-z]) | (?<=\n)data(?:\s*+:|[ \t]*+\n)) )"""
)
_MATRICES = {"fullmatrix": "fm", "lowerhalf": "lh", "upperhalf": "uh"}
_LISTS = {"edgelist1": "el1", "edgearray1": "ea1", "nodelist1": "nl1", "nodelist1b": "nl1b"}
_FORMS = {short: form for form, short in (_MATRICES | _LISTS).items()}
_FORMS |= {"edgelist": "edgelist1", "nodelist": "nodelist1", "rankedlist1": "nodelist1"}
_MISSING = 1e37  # UCINET writes 1E38 for a missing value


@dataclass
class _Header:
    name: str
    settings: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # as written, by "row", "col" or "matrix"
    embedded: set[str] = field(default_factory=set)
    data: str = ""  # the text after DATA:
    data_line: int = 0

    def count(self, *keywords: str, default: str = "") -> int:
        given = next((k for k in keywords if k in self.settings), keywords[-1])
        value, keyword = self.settings.get(given, default), given.upper()
        if not re.fullmatch("0*[1-9][0-9]{0,17}", value):
            raise FormatError(
                f"{self.name}: {keyword} is {quoted([value]) if value else 'missing'}. "
                f"Give a count, such as {keyword}=5, before DATA:."
            )
        return int(value)

    def names(self, whose: str, count: int) -> list[str]:
        """The labels. Those with unquoted spaces are split at line ends or commas instead."""
        text = self.labels.get(whose, "")
        for pattern in _WORD, r"[^\n]*\S", r"[^,\n]*[^\s,]":
            names = [clean(name.strip().strip('"')) for name in re.findall(pattern, text)]
            if len(names) in (0, count):
                return names
        raise FormatError(
            f"{self.name} has {len(_WORD.findall(text)):,} {whose} labels, not {count:,}. "
            "Give one each, in quotation marks if it holds a space."
        )


def is_dl(file: InputFile) -> bool:
    first = r'"?dl(?:[\s,;"]++(?:n[rcm]?[ =]++\d|format\b|(?:row )?labels\b).*)'
    return opens_with(first, file.text[:5000])


def read_dl(file: InputFile, draft: Draft) -> None:
    options, report = draft.options, draft.report
    report.views.append(View(file.name, "UCINET DL"))
    header = _header(file.name, file.text)
    n_nodes, n_layers = header.count("nr", "n"), header.count("nm", default="1")
    form = header.settings.get("format", "fm")
    form = _FORMS.get(form, form)
    if form.endswith("2") or header.count("nc", "nr", "n") != n_nodes:
        raise _two_mode(file.name)
    if form not in _MATRICES | _LISTS:
        raise FormatError(
            f"{file.name} has the format {quoted([form])}, which PrivNet does not read. "
            "In UCINET, export it as a full matrix or as edgelist1."
        )
    limits.charge(file.name, declared_people=n_nodes, columns=n_layers)
    rows, columns = (header.names(whose, n_nodes) for whose in ("row", "col"))
    layers = header.names("matrix", n_layers)
    if form in _MATRICES:
        nodes, entries = _matrices(header, form, rows, columns, n_nodes, n_layers)
        codes = options.layout_of(file.name).missing_codes
        entries[3] = without_codes(file.name, entries[3], codes, report)
    else:
        lists = _Lists(header, rows or columns, n_nodes, n_layers)
        entries = lists.entries(form)
        nodes = lists.nodes(report)

    layer, source, target, weight = entries
    numbers = [str(number) for number in range(1, max(len(nodes), n_nodes) + 1)]
    by_file = [f"{file.stem} {k + 1}" for k in range(n_layers)] if n_layers > 1 else [file.stem]
    is_numbered = not nodes or (options.keep_ids and not header.embedded)
    nodes = numbers if is_numbered else distinct_labels(file.name, numbers, nodes, report)
    names = distinct_labels(file.name, by_file, layers or by_file, report)
    edges = Edges(file.name, nodes, names, layer, source, target, weight)
    edges.lists_nodes = form in _MATRICES or bool(rows or columns) or not header.embedded
    edges.is_numbered, edges.is_named_by_file = is_numbered, not layers
    draft.add(Pieces([known_entries(edges, np.abs(weight) < _MISSING, report)]))


def _two_mode(name: str) -> FormatError:
    return FormatError(
        f"{name} is two-mode: its rows and its columns are different things. Export a network of "
        "people by people (in UCINET: Data, Affiliations)."
    )


def _header(name: str, text: str) -> _Header:
    header, owners, start = _Header(name), list[str](), 0
    for match in _KEYWORD.finditer(text):
        value = (match["value"] or "").lower()
        # Among labels, "N" is a name unless an equals sign follows.
        is_label = owners and value not in ("", "absent", "present") and "=" not in match["sign"]
        if match[0].startswith('"') or is_label:
            continue
        if text[start : match.start()].strip():
            header.labels |= dict.fromkeys(owners, text[start : match.start()])
        owners, start = [], match.end()
        if match["data"]:
            header.data, header.data_line = text[start:], text.count("\n", 0, start) + 1
            return header
        if match["labels"]:
            whose = (match["whose"] or "").lower().replace("level", "matrix")
            owners = [whose] if whose else ["row", "col"]
            header.embedded.update(owners if match["embedded"] else ())
        else:
            header.settings[match["setting"].lower()[:4].replace("form", "format")] = value
    raise FormatError(f'{name} has no line "DATA:". Put the data in this file, under that line.')


def _matrices(
    header: _Header, form: str, rows: list[str], columns: list[str], n_nodes: int, n_layers: int
) -> tuple[list[str], list[np.ndarray]]:
    """The nodes, and the layer, ends and weight of each entry. Lines may break anywhere."""
    name, data = header.name, header.data
    words = np.array([w for w in _WORD.findall(data) if w not in ("!", "|")], dtype=object)
    n_above, n_beside = (n_nodes * (whose in header.embedded) for whose in ("col", "row"))
    n_pairs = n_nodes * (n_nodes - 1) // (1 if form == "fullmatrix" else 2)
    stated = header.settings.get("diag")
    # Files leave the diagonal out without saying so, and may not repeat the column labels.
    for has_diagonal, n_headings in product(
        [stated != "absent"] if stated else [True, False], [n_layers, 1, 0]
    ):
        size = n_pairs + n_nodes * has_diagonal + n_beside
        if len(words) == size * n_layers + n_above * n_headings:
            break
    else:
        needed = (n_pairs + n_nodes * (stated != "absent") + n_beside + n_above) * n_layers
        raise FormatError(
            f"{name} has {len(words):,} values under DATA:, and {n_layers:,} {form} of "
            f"{n_nodes:,} nodes need(s) {needed:,}. Check N, NM and FORMAT, and that it is whole."
        )
    is_given = np.ones((n_nodes, n_nodes), dtype=bool)
    is_given = {"lowerhalf": np.tril, "upperhalf": np.triu}.get(form, np.asarray)(is_given)
    np.fill_diagonal(is_given, has_diagonal)
    is_given = np.column_stack([np.full(n_nodes, n_beside > 0), is_given])

    nodes, found = list[str](), []
    for layer in range(n_layers):
        if n_above and layer < n_headings:
            columns, words = [clean(w.strip('"')) for w in words[:n_above]], words[n_above:]
        cells = np.full(is_given.shape, "0", dtype=object)
        cells[is_given], words = words[:size], words[size:]
        rows = [clean(word.strip('"')) for word in cells[:, 0]] if n_beside else rows
        nodes = nodes or rows or columns
        values, is_text = to_numbers(cells[:, 1:])
        if is_text.any():
            row, column = np.argwhere(is_text)[0]
            raise FormatError(
                f"{name}, matrix {layer + 1}, row {row + 1}: {quoted([cells[row, column + 1]])} "
                "is not a number. If the rows are named, add the line LABELS EMBEDDED."
            )
        row, column = np.nonzero(values)
        ends = _positions(name, nodes, rows, row), _positions(name, nodes, columns, column)
        found.append((np.full(len(row), layer), *ends, values[row, column]))
    return nodes, [np.concatenate(part) for part in zip(*found, strict=True)]


def _positions(name: str, nodes: list[str], labels: list[str], at: np.ndarray) -> np.ndarray:
    """The node of each row or column in `at`, since labels may come in another order."""
    folded, own = ([label.casefold() for label in names] for names in (nodes, labels))
    if not own or own == folded or all(map(str.isdecimal, own)) != all(map(str.isdecimal, folded)):
        return at
    position = {label: i for i, label in enumerate(folded)}
    if len(position) < len(nodes) or position.keys() != set(own):
        raise _two_mode(name)
    return np.array([position[label] for label in own])[at]


class _Lists:
    """Edge lists and node lists, a line a row, with "!" between the layers."""

    def __init__(self, header: _Header, labels: list[str], n_nodes: int, n_layers: int) -> None:
        self.header, self.n_nodes, self.n_layers = header, n_nodes, n_layers
        self.labels = list(labels)
        self.position = {label: i for i, label in enumerate(labels)}
        # UCINET ignores the case of a label.
        self.folded = {label.casefold(): i for i, label in enumerate(labels)}

    def entries(self, form: str) -> list[np.ndarray]:
        name, data = self.header.name, self.header.data
        found: list[tuple[int, int, int, str, int]] = []
        layer = n_rows = 0
        for number, line in enumerate(data.split("\n"), self.header.data_line):
            words = [word.strip('"') for word in _WORD.findall(line)]
            if words in (["!"], ["|"]):
                layer, n_rows = layer + 1, 0
            elif words and not re.match(r"\s*(```|[#%] )", line):
                n_rows += 1
                try:
                    found += [(*entry, number) for entry in self._row(form, words, layer, n_rows)]
                except ValueError as error:
                    raise FormatError(f"{name}, line {number}: {error}.") from error
        table = np.array(found, dtype=object).reshape(-1, 5)
        weights, is_text = to_numbers(table[:, 3])
        if is_text.any():
            *_, word, number = table[is_text.argmax()]
            raise FormatError(
                f"{name}, line {number}: {quoted([word])} is not a weight. "
                "Put quotation marks around a label that holds a space."
            )
        return [*table[:, :3].astype(int).T, weights]

    def nodes(self, report: Report) -> list[str]:
        if self.header.embedded and len(self.labels) != self.n_nodes:
            n_unnamed = self.n_nodes - len(self.labels)
            outcome = "The rest were added without edges" if n_unnamed > 0 else "All were kept"
            report.doubts.append(
                f"{self.header.name} declares {self.n_nodes:,} nodes and names "
                f"{len(self.labels):,}. {outcome}; check N and the spelling of the labels."
            )
            return self.labels + [f"unnamed {i + 1}" for i in range(n_unnamed)]
        return self.labels

    def _row(
        self, form: str, words: list[str], layer: int, n_rows: int
    ) -> Iterator[tuple[int, int, int, str]]:
        # In nodelist1b each node has a line in turn, which starts with a count.
        source = self._numbered(str(n_rows)) if form == "nodelist1b" else self._node(words[0])
        if form.startswith("nodelist"):
            entries = [(layer, word, "1") for word in words[1:]]
        else:  # an edge array has a value for each layer
            values = words[2:] if form == "edgearray1" else words[2:3] or ["1"]
            entries = [(k, to, v) for to in words[1:2] for k, v in enumerate(values, layer)]
        for k, target, weight in entries:
            if k >= self.n_layers:
                raise ValueError(f"this is matrix {k + 1} of {self.n_layers}. Correct NM")
            yield k, source, self._node(target), weight

    def _node(self, word: str) -> int:
        if not self.header.embedded and (word.isdecimal() or word not in self.position):
            return self._numbered(word)
        word = clean(word)
        if word not in self.position:
            known = self.folded.setdefault(word.casefold(), len(self.labels))
            if known == len(self.labels):
                self.labels.append(word)
            self.position[word] = known
        return self.position[word]

    def _numbered(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,18}", word) or not 1 <= int(word) <= self.n_nodes:
            raise ValueError(
                f"{quoted([word])} is not a node from 1 to {self.n_nodes:,}. Correct N or, if it "
                "is a label, add the line LABELS EMBEDDED"
            )
        return int(word) - 1
