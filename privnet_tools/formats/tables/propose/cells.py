"""What the cells mean: empty ones, lists of names, and words for nobody."""

import re
from collections import Counter
from itertools import chain

import numpy as np

from privnet_tools.formats.common import quoted
from privnet_tools.formats.tables import names
from privnet_tools.formats.tables.builder.people import lone_layers, lone_names
from privnet_tools.formats.tables.builder.rows import filled_down
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.wordings import CODES, NOBODY
from privnet_tools.formats.unpack.limits import charge


def propose_cells(proposal: Proposal) -> None:
    """Decide how to read a plain table's names and layers, and fill it down as decided."""
    _propose_fill_down(proposal)
    table = proposal.table = filled_down(proposal.table, proposal.reading)
    roles = proposal.roles
    sources = set(table.joined(roles["source"])) - {""}
    targets = set(
        table.joined(roles["target"])
        if roles.get("target")
        else table.cells[:, roles["nominations"]].ravel()
    ) - {""}
    listed = {
        *proposal.context.people,
        *lone_names(table, roles),
        *(proposal.reading.person_of or {}).values(),
    }
    people = sources | listed
    proposal.suggest(split_layers=proposal.told.split)
    if proposal.told.split is None:
        _propose_split(proposal, targets, people)
    if roles.get("layer") and proposal.reading.split_layers is None:
        _propose_split_layers(proposal, set(table.joined(roles["layer"])))
    if marks := proposal.reading.split:
        targets = {name for cell in targets for name in names.names_in(cell, marks, people)}
    _propose_nobody(proposal, sources, targets, listed)


def _propose_fill_down(proposal: Proposal) -> None:
    """Fill a source or a layer down where it is written once, and left empty in the rows below."""
    table, roles, found, is_clear = proposal.table, proposal.roles, [], True
    is_answered = table.is_filled(roles.get("target") or roles["nominations"])
    for column in chain(*(roles.get(role, ()) for role in ("source", "layer", "within"))):
        is_written = table.is_filled((column,))
        n_empty = (is_answered & ~is_written).sum()
        if n_empty < max(2, is_answered.sum() / 5) or is_written.argmax() > is_answered.argmax():
            continue
        written = table.cells[is_written, column]
        if len(written) and (written[1:] == written[:-1]).sum() <= len(written) / 10:
            found.append(column)
            # A value that comes again was not left out to save typing, so a gap may be real.
            is_clear &= 1 < len(written) <= min(2 * len(set(written)), 2.3 * n_empty)
    proposal.suggest(fill_down=table.names(found))
    if not is_clear:
        cause = f"empty cells under {quoted(table.names(found))} were filled from the row above."
        proposal.doubt(cause, "They are empty", fill_down=False)


def _propose_split(proposal: Proposal, targets: set[str], certain: set[str]) -> None:
    """Try each mark in turn, and take it if it cuts the cells into people."""
    is_survey = not proposal.roles.get("target")
    cells = {c for c in targets - certain - NOBODY if names.has_mark(c) or (is_survey and " " in c)}
    charge(proposal.table.name, characters=20 * sum(map(len, cells)))
    people = {*certain, *(targets - cells), *names.plain_spellings(certain).values()}
    marks: list[str] = []
    for mark in names.LIST_MARKS + names.LOOSE_MARKS:
        pieces = {piece for cell in cells for piece in names.names_in(cell, marks, people)}
        if not (lists := sorted(piece for piece in pieces - people - NOBODY if mark in piece)):
            continue
        parts = [part for cell in lists for part in names.names_in(cell, [mark], people)]
        share_known = sum(part in people for part in parts) / max(len(parts), 1)
        is_in_names = sum(mark in name for name in certain) > len(certain) / 10
        if mark in names.LOOSE_MARKS:
            is_rare = mark == " " and len(lists) < 3 and not lists[0][-1].isdigit()
            if share_known > 0.7 and not (is_rare or is_in_names):
                marks.append(mark)
        elif (is_survey and not is_in_names) or (share_known >= 0.8 and lists[1:]):
            marks.append(mark)
        elif share_known > 0.5 or (not is_in_names and len(lists) > max(1, len(targets) / 5)):
            _doubt_split(proposal, lists[0], marks, mark, is_split=share_known > 0.5)
    proposal.suggest(split=marks)


def _doubt_split(proposal: Proposal, cell: str, sure: list[str], mark: str, is_split: bool) -> None:
    cause = f"cells such as {quoted([cell])} could hold several names, and were read as"
    proposal.suggest(split=[*sure, mark] if is_split else sure)
    if is_split:
        proposal.doubt(f"{cause} several.", "A cell is one name", split=list(sure))
    else:
        proposal.doubt(f"{cause} one.", "They are several", split=[*sure, mark])


def _propose_split_layers(proposal: Proposal, layers: set[str]) -> None:
    """Split layers such as "work, lunch" if their parts also occur in other cells."""
    cells = layers.difference(NOBODY, lone_layers(proposal.table, proposal.roles))
    for mark in (*names.LIST_MARKS, "+", "/"):
        if not (lists := sorted(cell for cell in cells if mark in cell)):
            continue
        charge(proposal.table.name, characters=20 * sum(map(len, layers)))
        split = {cell: names.names_in(cell, [mark]) for cell in layers}
        uses = Counter(chain(*split.values()))
        share_again = np.mean([uses[part] > 1 for cell in lists for part in split[cell] or [""]])
        # "2019, work" and "2020, work" are no lists, since each part always has the same place.
        places = {(part, i, len(parts)) for parts in split.values() for i, part in enumerate(parts)}
        if len(places) > len(uses) and share_again >= (0.5 if mark in names.LIST_MARKS else 1):
            proposal.suggest(split_layers=mark)
            if share_again < 1:
                cause = f"cells such as {quoted(lists[:1])} were read as several relations."
                proposal.doubt(cause, "A cell is one relation", split_layers=False)
            return


def _propose_nobody(
    proposal: Proposal, sources: set[str], targets: set[str], listed: set[str]
) -> None:
    """Find the names, such as NA, that stand for nobody. One that names others is a person."""
    sure = sorted(targets.intersection(proposal.codes) - listed)
    if told := proposal.told.missing:
        proposal.reading = proposal.reading.updated(missing=dict.fromkeys([*told, *sure]))
    words = sorted((NOBODY | CODES).intersection(sources | targets).difference(listed, sure))
    others = [name.removesuffix(".0") for name in (sources | targets).difference(words, sure)]
    ids = list(map(float, others)) if words and all(map(str.isdecimal, others)) else []
    unsure, kept = [], []
    for word in words:
        if word in NOBODY and ids:
            sure.append(word)
        elif word not in sources and (word in NOBODY or _is_code(proposal, word, ids, others)):
            is_quoted = _is_quoted(proposal, word)
            if is_quoted is False or not proposal.roles.get("target"):
                sure.append(word)
            elif is_quoted or (word == "NA" and all(len(name) == 2 for name in others)):
                kept.append(word)
            else:
                unsure.append(word)
    proposal.suggest(missing=sure + unsure)
    cause = "could be a person or mean that nobody was named, and was read as"
    if unsure:
        proposal.doubt(f"{quoted(unsure)} {cause} nobody.", "It is a person", missing=sure)
    if kept:
        proposal.doubt(
            f"{quoted(kept)} {cause} a person.", "It is nobody", missing=sure + unsure + kept
        )


def _is_code(proposal: Proposal, word: str, ids: list[float], others: list[str]) -> bool:
    """Whether a number such as -1 or 999 stands out from the other names, which may be `ids`."""
    if not ids:
        return bool(others) and not any(name.lstrip("-")[:1].isdecimal() for name in others)
    code, roles = float(word), proposal.roles
    uses = (proposal.table.cells[:, roles.get("target") or roles["nominations"]] == word).sum(
        axis=1
    )
    if roles.get("target"):
        return code < 0 or (code > 2 * max(ids) and uses.sum() > 1)
    # A code may come several times in one answer, and a person does not.
    return code > 10_000 or uses.max() > 2 or not min(ids) / 1.1 < code < max(ids) * 1.5


def _is_quoted(proposal: Proposal, word: str) -> bool | None:
    """Whether the file quotes a word, or None if that is unclear. R never quotes a missing NA."""
    text = "\n".join(proposal.grid.first_lines if proposal.grid else ())
    is_bare = re.search(rf"(?m)(^|[,;\s]){re.escape(word)}($|[,;\s])", text) is not None
    is_quoted = f'"{word}"' in text
    return is_quoted if text.startswith('"') and is_quoted != is_bare else None
