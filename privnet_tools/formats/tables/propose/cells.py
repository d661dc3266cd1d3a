"""What the cells mean: empty ones, lists of names, words for nobody, answers and times."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import chain

import numpy as np

from privnet_tools.formats.common import Reading, Report, quoted, vocabulary
from privnet_tools.formats.common.cells import is_missing, thousands_doubts, to_numbers
from privnet_tools.formats.common.options import (
    DAY_FIRST,
    MATRIX,
    MONTH_FIRST,
    SECONDS,
    SERIAL,
    UNIX,
)
from privnet_tools.formats.tables import names, pair_counts
from privnet_tools.formats.tables.builder.people import lone_layers, lone_names
from privnet_tools.formats.tables.builder.periods import PACKED_DATE, period_seconds
from privnet_tools.formats.tables.builder.rows import filled_down
from privnet_tools.formats.tables.column_values import FIRST_UNIX_TIME
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.wordings import CODES, NOBODY, denies, likely_codes, meaning
from privnet_tools.formats.unpack.limits import charge

_SPLIT_REMEDY = "Say what separates the names in a cell (`split=`, `split=False`)."
_MISSING_REMEDY = "Say which codes mean no answer (`missing=`, `missing=False`)."


def propose_cells(proposal: Proposal) -> None:
    """Decide all that the roles leave open, and fill the table down as decided."""
    if proposal.table.is_plain:
        _propose_fill_down(proposal)
        _propose_names(proposal)
    propose_answers(proposal)
    _propose_clock(proposal)


def _propose_fill_down(proposal: Proposal) -> None:
    """Fill a source or a layer down where it is written once, and left empty in the rows below."""
    table, roles = proposal.table, proposal.roles
    columns = [c for role in ("source", "layer", "within") for c in roles.get(role, ())]
    if proposal.told.fill_down is None and any(
        (table.values(c).cells == "").any() for c in columns
    ):
        targets = [c for role in ("target", "nominations") for c in roles.get(role, ())]
        answered = table.cells[(table.cells[:, targets] != "").any(axis=1)]
        found = [column for column in columns if _leaves_repeats_empty(answered[:, column])]
        proposal.suggest(fill_down=table.names(found))
        # A name that is written twice was not left out to save typing, so the gaps may be real.
        written = [[cell for cell in answered[:, column] if cell] for column in found]
        if any(
            len(set(cells)) < 0.5 * len(cells) or len(cells) > 0.7 * len(answered)
            for cells in written
        ):
            proposal.doubt(
                f"empty cells under {quoted(table.names(found))} were filled from the row above.",
                "Say which columns to fill down (`fill_down=`, `fill_down=False`).",
                {
                    "Fill down": {"fill_down": table.names(found)},
                    "Leave empty": {"fill_down": False},
                },
            )
    proposal.table = filled_down(table, proposal.reading)


def _leaves_repeats_empty(cells: np.ndarray) -> bool:
    is_empty = cells == ""
    repeats = (cells[1:] == cells[:-1]) & ~is_empty[1:]
    return (
        is_empty.sum() >= max(2, len(cells) / 5)
        and not is_empty[0]
        and repeats.sum() <= is_empty.sum() / 10
    )


def _propose_names(proposal: Proposal) -> None:
    """Find what separates several names or relations in a cell, and the words for nobody."""
    table, roles = proposal.table, proposal.roles
    sources = set(table.distinct(roles["source"]))
    targets = set(table.distinct(roles["target"]) if roles.get("target") else ())
    targets.update(table.cells[:, roles.get("nominations", ())].ravel())
    listed = {
        *proposal.context.people,
        *lone_names(table, roles),
        *(proposal.reading.person_of or {}).values(),
    }
    if proposal.told.split is not None:
        proposal.suggest(split_layers=proposal.told.split)
    else:
        _propose_split(proposal, targets - {""}, sources | listed)
    if roles.get("layer") and proposal.reading.split_layers is None:
        _propose_split_layers(proposal, set(table.distinct(roles["layer"])))
    if marks := proposal.reading.split:
        people = sources | listed
        targets = {name for cell in targets for name in names.names_in(cell, marks, people)}
    _propose_nobody(proposal, sources - {""}, targets - {""}, listed)


def _propose_split(proposal: Proposal, targets: set[str], certain: set[str]) -> None:
    is_survey = not proposal.roles.get("target")
    # Most edge lists have no mark at all, and one search finds that out.
    lists = {
        cell
        for cell in targets - certain - NOBODY
        if names.has_mark(cell) or (is_survey and " " in cell)
    }
    charge(proposal.table.name, characters=20 * sum(map(len, lists)))
    people = certain | (targets - lists)
    people |= set(names.plain_spellings(people).values()) if lists else set()
    marks: list[str] = []
    for mark in names.LIST_MARKS + names.LOOSE_MARKS if lists else ():
        pieces = (
            set(chain(*(names.names_in(cell, marks, people) for cell in lists))) - people - NOBODY
        )
        if not (
            split := {p: names.names_in(p, [mark], people) for p in sorted(pieces) if mark in p}
        ):
            continue
        parts = list(chain(*split.values()))
        share_known = sum(part in people for part in parts) / max(len(parts), 1)
        is_in_names = sum(mark in name for name in certain) > len(certain) / 10
        is_expected = mark in names.LIST_MARKS and not is_in_names
        is_clear = len(split) > 1 and share_known >= 0.8
        readings: dict[str, dict] = {
            "Several names": {"split": [*marks, mark]},
            "One name": {"split": tuple(marks)},
        }
        example = f"cells such as {quoted(list(split)[:1])}"
        if mark in names.LOOSE_MARKS:
            is_between_ids = all(piece[-1].isdigit() for piece in split)
            is_rare = mark == " " and len(split) < 3 and not is_between_ids
            marks += [mark] if share_known > 0.7 and not (is_rare or is_in_names) else []
        elif (is_expected and is_survey) or share_known > 0.5:
            marks.append(mark)
            if not (is_clear or (is_expected and is_survey)):
                proposal.doubt(f"{example} were read as several names.", _SPLIT_REMEDY, readings)
        elif is_expected and mark != "\n" and len(split) > max(1, len(targets) / 5):
            cause = f"{example} could hold several names, and were read as one."
            proposal.doubt(cause, _SPLIT_REMEDY, dict(reversed(readings.items())))
    proposal.suggest(split=tuple(marks))


def _propose_split_layers(proposal: Proposal, layers: set[str]) -> None:
    """Split layers such as "work, lunch" if their parts also occur in other cells."""
    whole = NOBODY.union(proposal.context.layers, lone_layers(proposal.table, proposal.roles))
    for mark in (*names.LIST_MARKS, "+", "/"):
        if not (lists := sorted(name for name in layers - whole if mark in name)):
            continue
        charge(proposal.table.name, characters=20 * sum(map(len, layers)))
        split = {name: names.names_in(name, [mark]) for name in layers}
        uses = Counter(chain(*split.values()))
        recurs = [uses[part] > 1 for name in lists for part in split[name]]
        # "2019, work" and "2020, work" are no lists, since each part always has the same place.
        places = {(part, i, len(parts)) for parts in split.values() for i, part in enumerate(parts)}
        if (
            recurs
            and len(places) > len(uses)
            and np.mean(recurs) >= (0.5 if mark in names.LIST_MARKS else 1)
        ):
            proposal.suggest(split_layers=mark)
            if not all(recurs):
                proposal.doubt(
                    f"cells such as {quoted(lists[:1])} were read as several relations.",
                    "Say what separates the relations in a cell (`split_layers=`, "
                    "`split_layers=False`).",
                    {"Several": {"split_layers": mark}, "One relation": {"split_layers": False}},
                )
            return


def _propose_nobody(
    proposal: Proposal, sources: set[str], targets: set[str], listed: set[str]
) -> None:
    """Find the names, such as NA, that stand for nobody. One that names others is a person."""
    everyone = sources | targets
    by_tool = sorted(targets.intersection(proposal.codes) - listed)
    if proposal.told.missing:
        proposal.reading = proposal.reading.updated(
            missing=[*dict.fromkeys([*proposal.told.missing, *by_tool])]
        )
    words = sorted((NOBODY | CODES).intersection(everyone).difference(listed, by_tool))
    others = (
        [name.removesuffix(".0") for name in everyone.difference(words, by_tool)] if words else []
    )
    is_numbered = bool(others) and all(map(str.isdecimal, others))
    is_survey = not proposal.roles.get("target")
    found: dict[str, list[str]] = defaultdict(list, sure=by_tool)
    for word in words:
        if word in NOBODY and is_numbered:
            found["sure"].append(word)
        elif word not in sources and (
            word in NOBODY or _is_code(proposal, word, others, is_numbered)
        ):
            is_quoted = _is_quoted(proposal, word)
            could_be_initials = word == "NA" and all(
                len(name) == 2 and name.isupper() for name in others
            )
            if is_survey or is_quoted is False:
                found["sure"].append(word)
            else:
                found["a person" if is_quoted or could_be_initials else "nobody"].append(word)
    sure, unsure = found["sure"], found["nobody"] + found["a person"]
    readings = {"nobody": {"missing": sure + unsure}, "a person": {"missing": sure}}
    proposal.suggest(missing=sure + found["nobody"])
    for taken, other in ("nobody", "a person"), ("a person", "nobody"):
        if found[taken]:
            proposal.doubt(
                f"{quoted(found[taken])} could be a person or mean that nobody was named, and was "
                f"read as {taken}.",
                _MISSING_REMEDY,
                {f"It is {reading}": readings[reading] for reading in (taken, other)},
            )


def _is_code(proposal: Proposal, word: str, others: Collection[str], is_numbered: bool) -> bool:
    """Whether a number such as -1 or 999 stands out from the other names."""
    if not is_numbered:
        return bool(others) and not any(name.lstrip("-")[:1].isdecimal() for name in others)
    code, ids, roles = float(word), list(map(float, others)), proposal.roles
    uses = (proposal.table.cells[:, roles.get("target") or roles["nominations"]] == word).sum(
        axis=1
    )
    if roles.get("target"):
        return code < 0 or (code > 2 * max(ids) and uses.sum() > 1)
    # A code may come twice in one answer, and a person does not.
    return code > 10_000 or uses.max() > 2 or not min(ids) / 1.1 < code < max(ids) * 1.5


def _is_quoted(proposal: Proposal, word: str) -> bool | None:
    """Whether the file quotes a word, or None if that is unclear. R never quotes a missing NA."""
    first, *rest = (proposal.grid and proposal.grid.first_lines) or [""]
    is_bare = re.search(rf"(?m)(^|[,;\s]){re.escape(word)}($|[,;\s])", "\n".join(rest)) is not None
    is_quoted = any(f'"{word}"' in line for line in rest)
    return is_quoted if '"' in first and is_quoted != is_bare else None


def propose_answers(proposal: Proposal) -> None:
    """Say of each wording, and of each code among numbers, whether it reports a tie."""
    roles = proposal.roles
    table = proposal.table.with_pairs(roles)
    for columns in table.questions_in(proposal.reading):
        wordings = table.answers(columns).wordings
        meanings = {wording: meaning(wording) for wording in wordings if wording}
        unknown = [wording for wording, is_tie in meanings.items() if is_tie is None]
        # A tick is the only word there is, or repeats its column's title.
        is_only = (
            len(unknown) == 1
            and True not in meanings.values()
            and not table.answers(columns).has_weights
        )
        titles = "\n".join(table.titles[column] for column in columns)
        ticks = [
            w
            for w in unknown
            if (is_only and not denies(w)) or (w in titles and roles.get("roster"))
        ]
        meanings |= dict.fromkeys(ticks, True)
        if columns == roles.get("weight") and not _is_asked(proposal, columns[0]):
            # Such a row may be a tie of unknown strength, as it is in a graph file.
            blanks = [wording for wording in wordings if is_missing(wording)]
            meanings |= dict.fromkeys(blanks, None if table.is_plain else True)
        elif "" in wordings:
            meanings[""] = False
        if (
            roles.get("roster")
            and len(unknown) - len(ticks) > 1
            and False not in map(meaning, filter(None, wordings))
        ):
            proposal.suggest(answer_layers=True)
        if table.is_plain and proposal.told.missing is None:
            meanings |= _codes(proposal, table.answers(columns).numbers, columns)
        proposal.add("answers", {w: is_tie for w, is_tie in meanings.items() if is_tie is not None})
    if roles.get("weight") and proposal.told.threshold is not None:
        cells = table.answers(roles["weight"]).distinct
        proposal.report.doubts += thousands_doubts(table.name, "weights", cells, ",")
    if table.is_plain and roles.get("target") and roles.get("layer"):
        _relations_that_say_no(proposal)
    if proposal.is_konect:
        proposal.suggest(threshold=-np.inf)  # It lists ties only, whatever their sign.


def _is_asked(proposal: Proposal, column: int) -> bool:
    """Whether an empty cell in this column of weights says no, as under ticks or in a survey."""
    table = proposal.table
    values, is_called_weight = (
        table.values(column),
        vocabulary.find([table.columns[column]], vocabulary.WEIGHT),
    )
    if not table.is_plain or not any(map(is_missing, {*values.cells})):
        return False
    if values.is_yes_or_no and (values.numbers is None or not is_called_weight):
        return True
    is_relation = (
        vocabulary.mentions(table.titles[column], vocabulary.RELATION) and not is_called_weight
    )
    return is_relation or pair_counts.lists_every_pair(table, proposal.roles)


def _codes(proposal: Proposal, numbers: np.ndarray, columns: tuple[int, ...]) -> dict[str, bool]:
    is_square = proposal.reading.kind == MATRIX or bool(proposal.roles.get("roster"))
    codes = [f"{code:g}" for code in likely_codes(numbers if is_square else numbers.ravel())]
    if unsettled := [code for code in codes if code not in (proposal.reading.answers or {})]:
        proposal.doubt(*_code_doubt(unsettled))
    return dict.fromkeys(codes, False)


def without_codes(name: str, entries: np.ndarray, told: Reading, report: Report) -> np.ndarray:
    """The non-zero entries of a graph file's matrix, with the codes for a missing answer as 0."""
    codes = to_numbers(np.array(told.missing or (), dtype=object))[0].tolist()
    if told.missing is None and (codes := likely_codes(entries[:, None])):
        cause, remedy, readings = _code_doubt([f"{code:g}" for code in codes])
        report.add_ambiguity(name, f"{name}: {cause}", remedy, readings)
    return np.where(np.isin(entries, codes), 0.0, entries)


def _code_doubt(codes: list[str]) -> tuple[str, str, dict[str, dict]]:
    """The cause, the remedy and the two readings of codes that were found among weights."""
    return (
        f"{quoted(codes, 5)} counted as no tie, since that looks like a code for a missing or "
        "impossible answer.",
        _MISSING_REMEDY,
        {"It means no answer": {"missing": codes}, "It is a weight": {"missing": False}},
    )


def _relations_that_say_no(proposal: Proposal) -> None:
    """Where every pair has a row, a relation such as "none" is no layer."""
    table, roles = proposal.table, proposal.roles
    column = roles["layer"][0]
    noes = [w for w in table.distinct((column,))[:1000] if is_missing(w) or meaning(w) is False]
    is_called_layer = "layer" in table.columns[column].lower()
    if noes and not is_called_layer and pair_counts.lists_every_pair(table, roles | {"layer": ()}):
        proposal.add("answers", dict.fromkeys(noes, False))


def _propose_clock(proposal: Proposal) -> None:
    """Say how the times are written, if they are cut into periods or name the layers."""
    table, roles, period = proposal.table, proposal.roles, proposal.told.period
    if period is None or not roles.get("time"):
        if any(table.holds_dates(c) and table.values(c).is_serial for c in roles.get("layer", ())):
            proposal.suggest(clock=SERIAL)
        return
    values, seconds = table.values(roles["time"][0]), period_seconds(period)
    if values.numbers is None or all(map(PACKED_DATE.fullmatch, values.distinct)):
        _propose_date_order(proposal, table.distinct(roles["time"][:1]))
        return
    proposal.report.doubts += thousands_doubts(
        table.name, "times", sorted(values.distinct), "" if proposal.told.clock else ",."
    )
    if seconds and values.is_serial:
        proposal.suggest(clock=SERIAL)
        if seconds < 86_400 and not table.holds_dates(roles["time"][0]):
            proposal.doubt(
                f"the numbers under {quoted(table.names(roles['time']))} were read as a "
                f"spreadsheet's dates.",
                "If they count seconds, say so (`clock=`).",
                {"They are dates": {"clock": SERIAL}, "They count seconds": {"clock": SECONDS}},
            )
    is_unix = seconds and (values.numbers > FIRST_UNIX_TIME).any()
    proposal.suggest(clock=UNIX if is_unix else SECONDS)


def _propose_date_order(proposal: Proposal, cells: Collection[str]) -> None:
    parts = [
        match.groups() for cell in cells if (match := re.match(r"(\d\d?)[-/.](\d\d?)[-/.]", cell))
    ]
    first, second = np.array(parts, dtype=int).reshape(-1, 2).T
    if (first == second).all() or max(first.max(), second.max()) > 12:
        proposal.suggest(clock=DAY_FIRST if (first > 12).any() else MONTH_FIRST)
        return
    # Days in a row are likelier than one day of each month, so take the shorter span.
    is_day_first = np.ptp(first * 31 + second) >= np.ptp(second * 31 + first)
    orders = [DAY_FIRST, MONTH_FIRST] if is_day_first else [MONTH_FIRST, DAY_FIRST]
    proposal.suggest(clock=orders[0])
    proposal.doubt(
        f"dates such as {quoted(list(cells)[:1])} could have the day or the month first, and were "
        f"read with the {orders[0]}.",
        "Say which it is (`clock=`).",
        {order.capitalize(): {"clock": order} for order in orders},
    )
