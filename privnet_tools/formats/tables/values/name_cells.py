"""Cells that hold several names, or a word for nobody."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress

import numpy as np

from privnet_tools.formats.common import Layout, Report, quoted
from privnet_tools.formats.tables.pieces import Edges
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.values.answers import CODES, NOBODY
from privnet_tools.formats.tables.values.ids import whole_numbers
from privnet_tools.formats.unpack.allowance import PART, WORD, check_cells, spend

Parts = dict[str, list[str]]  # the names that replace a cell's text

_LIST_MARKS = ("\n", ";", "|", ",", "、", "\uff0c", "┋")
_LOOSE_MARKS = (" and ", " & ", "/", "+", " ")  # These occur inside a single name just as often.
_ANY_MARK = re.compile(
    "|".join(map(re.escape, _LIST_MARKS + _LOOSE_MARKS[:-1])) + r"|(?<=\d) |[\[{]|c\(\""
)
_SPLIT_REMEDY = "If that is wrong, set the separator within cells (`split=`, `split=False`)."


def named_in(cell: str, people: Collection[str]) -> list[str]:
    """Roughly whom a cell names: enough to tell a column of people from any other."""
    if cell in people:
        return [cell]
    parts = [part.strip().removesuffix(".0") for part in _ANY_MARK.split(_without_brackets(cell))]
    # A name may itself hold one of the other marks.
    for mark in (*_LIST_MARKS, " ") if parts[0] not in people else ():
        joined = _rejoined(cell, mark, people) if mark in cell else []
        if joined and all(name in people for name in joined[: 2 if mark == " " else 1]):
            parts = joined
            break
    is_answer = cell not in NOBODY
    return [part for part in parts if part in people or (is_answer and part and part not in CODES)]


def needs_listing(name: str) -> bool:
    """Whether it could pass for several names, or for nobody, unless it is listed as a node."""
    return name in NOBODY or _ANY_MARK.search(name) is not None


def one_name_each(
    edges: Edges, table: Table, layout: Layout, listed: Collection[str], report: Report
) -> Edges:
    """An edge for each name and each relation in a cell, and none to nobody.

    `listed` are people for certain. Only distinct names are looked at, so most files cost nothing.
    """
    if layout.split is not False:
        if edges.has_layer_cells:
            edges = _replaced(edges, ["layer"], _relations(edges, layout, report))
        if layout.split or edges.is_survey or _ANY_MARK.search("\0".join(edges.nodes)):
            for side in "target", "source":
                lists = _lists(edges, side, layout, listed, report)
                edges = _replaced(edges, ["source", "target"], lists)
    nobody = _nobody(edges, table, layout, listed, report)
    return _replaced(edges, ["source", "target"], {name: [] for name in nobody})


def _at(edges: Edges, side: str) -> set[str]:
    is_there = np.bincount(getattr(edges, side), minlength=len(edges.nodes))
    return set(compress(edges.nodes, is_there))


def _lists(
    edges: Edges, side: str, layout: Layout, listed: Collection[str], report: Report
) -> Parts:
    """The cells at one end that list people who are known from elsewhere."""
    here = _at(edges, side)
    if isinstance(mark := layout.split, str):
        return {c: _rejoined(c, mark, listed) for c in here.difference(listed) if mark in c}
    # A name that stands at both ends is one person, whatever it holds.
    other = _at(edges, "source" if side == "target" else "target")
    certain = {*listed, *other, *(set(edges.nodes) - here)}
    cells = sorted(here - certain)
    cells = [cell for cell in cells if _ANY_MARK.search(cell) or (edges.is_survey and " " in cell)]
    if not cells:
        return {}
    joined = "\0".join(cells)
    spend(edges.origin, len(_ANY_MARK.findall(joined)) + edges.is_survey * joined.count(" "), WORD)
    people = certain | here.difference(cells)
    people |= set(whole_numbers(people).values())
    parts, is_sure = {cell: [_without_brackets(cell)] for cell in cells}, True
    for mark in _LIST_MARKS + _LOOSE_MARKS:
        pieces = {p for cell in parts.values() for p in cell if mark in p} - people - NOBODY
        if not (split := {piece: _rejoined(piece, mark, people) for piece in pieces}):
            continue
        found = list(chain(*split.values()))
        share_known = sum(name in people for name in found) / max(len(found), 1)
        is_in_names = sum(mark in name for name in certain) > len(certain) / 10
        is_expected = side == "target" and mark in _LIST_MARKS and not is_in_names
        # A space separates names only between ids, or if the whole survey uses it so.
        is_custom = edges.is_survey and len(split) > 2 and share_known > 0.7 and not is_in_names
        if mark in _LOOSE_MARKS and not is_custom:
            split = {p: n for p, n in split.items() if people.issuperset(n)}
            split = {p: n for p, n in split.items() if mark != " " or p[-1].isdigit()}
        if is_expected and edges.is_survey:
            parts = _applied(parts, split)
        elif split and share_known > 0.5:
            parts = _applied(parts, split)
            is_sure &= len(split) > 1 and share_known >= 0.8
        elif is_expected and mark != "\n" and len(split) > max(1, len(here) / 5):
            report.add_ambiguity(
                edges.origin,
                f"{edges.origin}: cells such as {quoted([min(split)])} could hold several names, "
                "and were read as one.",
                _SPLIT_REMEDY,
                {"A cell is one name": {"split": False}, "Several names": {"split": mark}},
            )
    parts = {cell: names for cell, names in parts.items() if names != [cell]}
    _say_split(edges, parts, "names", is_sure, report)
    return parts if edges.is_survey or any(names[1:] for names in parts.values()) else {}


def _applied(parts: Parts, split: Parts) -> Parts:
    return {cell: [n for p in old for n in split.get(p, [p])] for cell, old in parts.items()}


def _without_brackets(cell: str) -> str:
    """A list's contents, without the brackets of pandas's ['Ann'], R's c("Ann") or SQL's {Ann}."""
    if not (inside := re.fullmatch(r"\[(.+)\]|\{(.+)\}|c\((.+)\)", cell, re.S)):
        return cell
    return re.sub(r"""(^|(?<=,) ?)['"]|['"]($|(?=,))""", "", "".join(inside.groups("")))


def _relations(edges: Edges, layout: Layout, report: Report) -> Parts:
    """The parts of layers such as "work, lunch", if those parts also occur in other cells."""
    if isinstance(layout.split, str):
        return {name: _rejoined(name, layout.split, ()) or [name] for name in edges.layers}
    whole = NOBODY.union(edges.declared_layers)
    for mark in (*_LIST_MARKS, "+", "/"):
        if not (n_marks := "\0".join(edges.layers).count(mark)):
            continue
        spend(edges.origin, len(edges.layers) + n_marks, PART)
        split = {name: _rejoined(name, mark, ()) or [name] for name in edges.layers}
        lists = {name: parts for name, parts in split.items() if mark in name and name not in whole}
        uses = Counter(part for parts in split.values() for part in parts)
        recurs = [uses[part] > 1 for parts in lists.values() for part in parts]
        # "2019, work" and "2020, work" are no lists, since each part always has the same place.
        places = {(part, i, len(parts)) for parts in split.values() for i, part in enumerate(parts)}
        is_varied = len(places) > len(uses)
        # Commas in every cell are more likely names, such as "Lee, Ann".
        is_varied &= mark != "," or len(set(map(len, split.values()))) > 1
        if recurs and is_varied and np.mean(recurs) >= (0.5 if mark in _LIST_MARKS else 1):
            _say_split(edges, lists, "relations", all(recurs), report)
            return lists
    return {}


def _say_split(edges: Edges, parts: Parts, what: str, is_sure: bool, report: Report) -> None:
    if several := [cell for cell, names in parts.items() if len(names) > 1]:
        said = f"{edges.origin}: cells such as {quoted(several[:1])} were read as several {what}."
        report.add(said, is_doubt=not is_sure, remedy=_SPLIT_REMEDY)


def _rejoined(cell: str, mark: str, people: Collection[str]) -> list[str]:
    """The cell's parts, but "Lee, Ann" stays whole if someone is called that."""
    parts, names, i = cell.split(mark), [], 0
    while i < len(parts):
        for n in 3, 2, 1:
            if (name := mark.join(parts[i : i + n]).strip()) in people:
                break
        names.append(name.removeprefix("and "))
        i += n
    return [name for name in names if name]


def _nobody(
    edges: Edges, table: Table, layout: Layout, listed: Collection[str], report: Report
) -> list[str]:
    """The names, such as NA, that stand for nobody. One that names others is a person."""
    if (told := layout.missing_codes) is not None:
        words = [name for name in edges.nodes if name in told]
    else:
        words = sorted((NOBODY | CODES).intersection(edges.nodes))
    if not words:
        return []
    sources, targets = _at(edges, "source"), _at(edges, "target")
    others = [name.removesuffix(".0") for name in set(edges.nodes).difference(words)]
    is_numbered = bool(others) and all(map(str.isdecimal, others))
    are_initials = all(len(name) == 2 and name.isupper() for name in others)
    sure: list[str] = []
    unsure: list[str] = []
    kept: list[str] = []
    for word in words:
        is_code = word not in NOBODY and (told is None or word.lstrip("-").isdecimal())
        is_somebody = word in listed or word in sources or word not in targets
        if not is_code and (told is not None or (is_numbered and word not in listed)):
            sure.append(word)
        elif is_somebody or (told is None and not _is_odd(word, others, is_numbered, edges)):
            continue
        elif told is not None or edges.is_survey:
            sure.append(word)
        elif (is_quoted := table.quotes(word)) or (word == "NA" and are_initials):
            kept.append(word)
        else:
            (sure if is_quoted is False else unsure).append(word)
    if sure:
        report.notes.append(f"{edges.origin}: {quoted(sure)} was read as nobody.")
    readings = {"nobody": {"missing": sure + unsure + kept}, "a person": {"missing": sure}}
    for names, taken, other in (unsure, "nobody", "a person"), (kept, "a person", "nobody"):
        if names:
            report.add_ambiguity(
                edges.origin,
                f"{edges.origin}: {quoted(names)} could be a person or mean that nobody was named, "
                f"and was read as {taken}.",
                "If that is wrong, set the codes for missing (`missing=`, `missing=False`).",
                {f"It is {reading}": readings[reading] for reading in (taken, other)},
            )
    return sure + unsure


def _is_odd(word: str, others: Sequence[str], is_numbered: bool, edges: Edges) -> bool:
    """Whether a word or a code stands out from the other names."""
    if word in NOBODY:
        return True
    if not is_numbered:
        return bool(others) and not any(name.lstrip("-")[:1].isdecimal() for name in others)
    code = float(word)
    if code <= 0:
        return code < 0 or edges.is_survey
    ids = list(map(float, others))
    rows = np.column_stack([edges.layer, edges.source])[edges.target == edges.nodes.index(word)]
    if edges.is_survey:  # A code may come twice in one answer, and a person does not.
        is_twice = len(np.unique(rows, axis=0)) < len(rows)
        return is_twice or code > 10_000 or not min(ids) / 1.1 < code < max(ids) * 1.5
    return code > 2 * max(ids) and len(rows) > 1


def _replaced(edges: Edges, fields: Sequence[str], parts: Mapping[str, Sequence[str]]) -> Edges:
    """The edges with each row repeated for every part of its layer, or of its ends."""
    if not parts:
        return edges
    kind = "layers" if "layer" in fields else "nodes"
    lists = [parts.get(name, [name]) for name in getattr(edges, kind)]
    position = {name: i for i, name in enumerate(dict.fromkeys(chain(*lists)))}
    flat = np.array([position[name] for name in chain(*lists)], dtype=int)
    sizes = np.array(list(map(len, lists)))
    for field in fields:
        old = getattr(edges, field)
        counts = sizes[old]
        check_cells(edges.origin, max(int(counts.sum()) - len(old), 0))
        rows = np.repeat(np.arange(len(old)), counts)
        shifts = (sizes.cumsum()[old] - counts.cumsum())[rows]
        edges = replace(edges.rows(rows), **{field: flat[np.arange(len(rows)) + shifts]})
    names = list(position)
    return replace(edges, layers=names) if kind == "layers" else replace(edges, nodes=names)
