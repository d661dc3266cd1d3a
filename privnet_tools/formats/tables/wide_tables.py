"""Edges from a table that has several in a row: one for each cell that names or marks someone."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from privnet_core.support.errors import FormatError
from privnet_tools.formats.common import Layout, Report, quoted, vocabulary
from privnet_tools.formats.common.cells import each_distinct, natural_key, texts
from privnet_tools.formats.tables.pieces import Edges, Nodes
from privnet_tools.formats.tables.questionnaire import by_question, question_of
from privnet_tools.formats.tables.table import Roles, Table
from privnet_tools.formats.tables.values.answers import answers
from privnet_tools.formats.tables.values.ids import whole_numbers
from privnet_tools.formats.tables.values.question_titles import questions_and_people
from privnet_tools.formats.unpack.allowance import WORD, spend

NO_LAYER = "(no layer)"


@dataclass
class _Answers:
    """The answers to one question, which make a layer."""

    question: str
    rows: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    relations: np.ndarray | None = None  # a layer for each answer, within the question


def layer_order(names: Sequence[str]) -> list[str]:
    """The layers in order of their numbers, or else in the order in which they first appear."""
    return sorted(names, key=natural_key) if all(map(str.isdecimal, names)) else list(names)


def melted(
    table: Table, roles: Roles, layout: Layout, listed: Collection[str], report: Report
) -> Edges:
    """The edges of nomination, roster and indicator columns: a layer for each question and wave."""
    sources = table.joined(roles["source"])
    # The header spells the id 1.0 as 1.
    if "roster" in roles and (whole := whole_numbers(sources)):
        sources = each_distinct(sources, lambda name: whole.get(name, name))
    people = dict.fromkeys(sources)
    if "target" in roles:
        targets = table.joined(roles["target"])
        people |= dict.fromkeys(targets)
        found = list(_indicated(table, roles["layer_weights"], targets, layout, report))
    else:
        asked = _asked(table, roles.get("roster", ()), [*people, *listed])
        columns = dict.fromkeys(person for _, person in asked.values())
        _say_who_is_absent(table.name, people, columns, report)
        people |= columns
        found = [
            *_nominated(table, roles.get("nominations", ()), has_roster=bool(asked)),
            *_marked(table, asked, layout, report),
        ]

    waves = table.joined(roles["layer"]) if "layer" in roles else None
    is_alone = len({each.question for each in found}) == 1
    layers, names, words = [], [], []
    for each in found:
        is_needless = is_alone and (waves is not None or each.relations is not None)
        question = "" if is_needless else each.question or table.stem
        parts = [each.relations, None if waves is None else waves[each.rows]]
        spend(table.name, len(each.rows), WORD)
        given = [part for part in parts if part is not None]
        words += [word for part in given for word in pd.unique(part)]
        cells = zip(*given, strict=True) if given else [()] * len(each.rows)
        names += [" ".join(filter(None, [question, *row])) or NO_LAYER for row in cells]
        layers += [] if given else [question]
    layers = list(dict.fromkeys([*layers, *names]))
    layers = layers if waves is None else layer_order(layers)
    rows, targets, weights = (
        np.concatenate([getattr(each, field) for each in found])
        for field in ("rows", "targets", "weights")
    )
    nodes = pd.Index(list(people | dict.fromkeys(targets)), dtype=object)
    return Edges(
        table.name,
        nodes.tolist(),
        layers or [table.stem],
        pd.Index(layers, dtype=object).get_indexer(names),
        nodes.get_indexer(sources)[rows],
        nodes.get_indexer(targets),
        weights if roles.keys() & {"roster", "layer_weights"} else None,
        table.joined(roles["within"])[rows] if "within" in roles else None,
        table.joined(roles["period"])[rows] if "period" in roles else None,
        lists_nodes="roster" in roles and not roles.keys() & {"nominations", "within"},
        is_named_by_file="target" not in roles and waves is None,
        has_layer_cells=is_alone and (waves is not None or found[0].relations is not None),
        layer_words=list(dict.fromkeys(words)),
        is_survey="target" not in roles,
    )


def with_scoped_names(edges: Edges, table: Table, roles: Roles) -> Edges:
    """The edges with number 1 of school A named "A 1". Everyone with a row is kept."""
    if edges.scope is None:
        return edges
    names = np.array([name.removesuffix(".0") for name in edges.nodes], dtype=object)
    is_someone = pd.Index(table.joined(roles["source"])).isin(edges.nodes)
    own = table.rows(is_someone).joined(roles["within"] + roles["source"])
    ends = [edges.scope + " " + names[end] for end in (edges.source, edges.target)]
    codes, nodes = pd.factorize(texts(np.concatenate([*ends, own])))
    source, target = codes[: 2 * len(edges.source)].reshape(2, -1)
    return replace(edges, nodes=nodes.tolist(), source=source, target=target, scope=None)


def about_respondents(table: Table, roles: Roles) -> list[Nodes]:
    """A node table of the other columns with one value for each respondent, such as a class."""
    used = {column for role, columns in roles.items() if role != "within" for column in columns}
    used |= table.bookkeeping
    columns = [c for c, name in enumerate(table.header or ()) if name and c not in used]
    if not columns:
        return []
    person, names = pd.factorize(table.joined(roles.get("within", ()) + roles["source"]))
    cells = table.cells[:, columns]
    rows, places = np.nonzero(cells != "")
    own = np.full((len(names), len(columns)), "", dtype=object)
    own[person[rows], places] = cells[rows, places]
    is_steady = ((cells == own[person]) | (cells == "")).all(axis=0)
    header = np.array([table.columns[column] for column in columns], dtype=object)
    # A preference that differs between someone's rows must not be dropped without a word.
    for place in vocabulary.find(header[~is_steady].tolist(), vocabulary.PRIVACY):
        raise FormatError(
            f'{table.name}: someone has two values under "{header[~is_steady][place]}". '
            "Keep one for each person."
        )
    first_rows = np.unique(person, return_index=True)[1]
    lines = None if table.lines is None else table.lines[first_rows]
    cells = np.column_stack([names, own[:, is_steady]])
    about = Table(table.name, ("respondent", *header[is_steady]), cells, lines)
    return [Nodes(about, key=0, is_list=False)]


def _indicated(
    table: Table, columns: Sequence[int], targets: np.ndarray, layout: Layout, report: Report
) -> Iterator[_Answers]:
    for column in columns:
        weights = np.nan_to_num(table.weights(column, layout.missing_codes, report))
        rows = np.flatnonzero(weights)
        yield _Answers(table.columns[column], rows, targets[rows], weights[rows])


def _nominated(table: Table, columns: Sequence[int], has_roster: bool) -> Iterator[_Answers]:
    questions = by_question(table, columns)
    for family in questions:
        cells = table.cells[:, family]
        rows, slots = np.nonzero(cells != "")
        # Each name may have its relation beside it: "alter1, relation1, alter2, relation2".
        beside = [c + 1 for c in family if c + 1 < table.width and c + 1 not in columns]
        kinds = [question_of(table, column) for column in beside]
        is_paired = len(vocabulary.find(kinds, vocabulary.LAYER)) == len(family) > 1
        question = question_of(table, family[0])
        if len(family) == 1:
            question = table.titles[family[0]] if len(questions) > 1 or has_roster else ""
        relations = table.cells[:, beside][rows, slots] if is_paired else None
        yield _Answers(question, rows, cells[rows, slots], np.ones(len(rows)), relations)


def _asked(table: Table, columns: Sequence[int], people: list[str]) -> dict[int, tuple[str, str]]:
    titles = {column: table.titles[column] for column in columns}
    found = questions_and_people(titles, set(people))
    return {column: found.get(column, ("", title)) for column, title in titles.items()}


def _say_who_is_absent(
    name: str, rows: Collection[str], columns: Collection[str], report: Report
) -> None:
    absent = [person for person in columns if person not in rows]
    if absent and (strangers := [person for person in rows if person not in columns]):
        report.doubts.append(
            f"{name}: {quoted(strangers)} had a row but no column, and {quoted(absent)} a column "
            "but no row. If they are the same people, spell them alike."
        )
    elif absent:
        report.notes.append(f"{name}: {quoted(absent)} had no row; others may name them.")


def _marked(
    table: Table, asked: dict[int, tuple[str, str]], layout: Layout, report: Report
) -> Iterator[_Answers]:
    families: dict[str, list[int]] = {}
    for column, (question, _) in asked.items():
        families.setdefault(question, []).append(column)
    for question, family in families.items():
        cells = table.cells[:, family]
        weights, is_word = answers(table.name, cells, layout.missing_codes, report)
        weights = np.where(is_word, 1.0, np.nan_to_num(weights))
        rows, slots = np.nonzero(weights)
        people = np.array([asked[column][1] for column in family], dtype=object)
        found = _Answers(question, rows, people[slots], weights[rows, slots])
        if is_word.any() and not is_word[rows, slots].all():
            row, slot = np.argwhere(is_word)[0]
            raise FormatError(
                f"{table.place(row)}: {quoted([cells[row, slot]])} is not a number. Give each "
                "pair a weight, or set it as a code for missing (`missing=`)."
            )
        words = cells[is_word & (cells != people)]
        if len(set(words)) > 1:
            found.relations = cells[rows, slots]
            report.doubts.append(
                f"{table.name}: answers such as {quoted(pd.unique(words))} were each read as a "
                "layer. If one means no edge, set it as a code for missing (`missing=`)."
            )
        yield found
