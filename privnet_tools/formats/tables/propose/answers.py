"""Which wordings report a tie, and which numbers are codes for no answer."""

import numpy as np

from privnet_tools.formats.common import Reading, Report, quoted, vocabulary
from privnet_tools.formats.common.cells import could_be_thousands, is_missing, texts, to_numbers
from privnet_tools.formats.tables import pair_counts
from privnet_tools.formats.tables.column_values import Answers
from privnet_tools.formats.tables.propose.proposal import Proposal
from privnet_tools.formats.tables.table import Table
from privnet_tools.formats.tables.wordings import denies, likely_codes, meaning


def propose_answers(proposal: Proposal) -> None:
    """Class each wording whose meaning is plain. The account doubts the others."""
    roles = proposal.roles
    table = proposal.table.with_pairs(roles)
    for columns in table.questions_in(proposal.reading):
        answers, titles = table.answers(columns), [table.titles[column] for column in columns]
        # A word that fills most of the cells may as well say no, so it is not taken for a tick.
        has_ticks = not answers.has_weights and not _is_mostly_one_word(answers, titles[0])
        meanings = _meanings(answers.wordings, titles if has_ticks else [])
        if columns == roles.get("weight") and not _is_asked(proposal, table, columns[0]):
            # A row without a weight may be a tie of unknown strength, as it is in a graph file.
            meanings |= dict.fromkeys(
                filter(is_missing, answers.wordings), None if table.is_plain else True
            )
        if roles.get("roster") and {is_tie for w, is_tie in meanings.items() if w} == {None}:
            proposal.suggest(answer_layers=True)  # Words such as "friend" and "colleague".
        _add(proposal, meanings)
        if table.is_plain and proposal.told.missing is None:
            _propose_codes(proposal, answers.numbers if columns[1:] else answers.numbers.ravel())
        if proposal.told.threshold and (marked := could_be_thousands(answers.distinct, ",")):
            cause = f"weights such as {quoted(marked[:1])} were read with a decimal mark."
            proposal.report.doubts.append(
                f"{table.name}: {cause} If it marks thousands, remove it."
            )
    if pair_counts.asks_for_a_relation(table, roles):
        _add(proposal, _meanings(table.distinct(roles["layer"]), [""]))
    if proposal.konect:
        proposal.suggest(threshold=-np.inf)  # It lists ties only, whatever their sign.


def _meanings(wordings: list[str], titles: list[str]) -> dict[str, bool | None]:
    """Whether each wording is a tie, by its words or as a tick under one of these titles."""
    meanings = {wording: meaning(wording) if wording else False for wording in wordings}
    unknown = [wording for wording, is_tie in meanings.items() if is_tie is None]
    # A tick is the only word that is not a no, or it repeats a part of its column's title.
    if titles and len(unknown) == 1 and True not in meanings.values() and not denies(unknown[0]):
        return meanings | {unknown[0]: True}
    text = "\n".join(titles) if titles[1:] else ""
    return meanings | {wording: True for wording in unknown if wording in text}


def _is_mostly_one_word(answers: Answers, title: str) -> bool:
    """Whether a word that is not in the title fills most of the cells."""
    uses = np.bincount(answers.codes.ravel(), minlength=1)
    if uses.max() <= 0.7 * uses.sum():
        return False
    word = answers.distinct[uses.argmax()]
    return word not in title and meaning(word) is None


def _add(proposal: Proposal, meanings: dict[str, bool | None]) -> None:
    proposal.add(
        "answers", {cell: is_tie for cell, is_tie in meanings.items() if is_tie is not None}
    )


def _is_asked(proposal: Proposal, table: Table, column: int) -> bool:
    """Whether an empty cell in this column of weights says no, as under ticks or in a survey."""
    if not table.is_plain or not any(map(is_missing, table.answers((column,)).wordings)):
        return False
    values = table.values(column)
    has_ticks = values.is_yes_or_no and column not in table.called(vocabulary.WEIGHT)
    return has_ticks or pair_counts.lists_every_pair(table, proposal.roles)


def _propose_codes(proposal: Proposal, numbers: np.ndarray) -> None:
    known = proposal.reading.answers or {}
    if codes := [code for code in texts(likely_codes(numbers)) if code not in known]:
        proposal.add("answers", dict.fromkeys(codes, False))
        _doubt_codes(proposal.table.name, codes, proposal.report)


def without_codes(name: str, entries: np.ndarray, told: Reading, report: Report) -> np.ndarray:
    """The non-zero entries of a graph file's matrix, with the codes for a missing answer as 0."""
    codes = to_numbers(texts(told.missing or ()))[0].tolist()
    if told.missing is None and (codes := likely_codes(entries[:, None])):
        _doubt_codes(name, texts(codes).tolist(), report)
    return np.where(np.isin(entries, codes), 0.0, entries)


def _doubt_codes(name: str, codes: list[str], report: Report) -> None:
    report.add_ambiguity(
        name,
        f"{name}: {quoted(codes, 5)} counted as no tie, since that looks like a code for a missing "
        "or impossible answer.",
        "Confirm or change that (`missing=`).",
        {"As it was read": {"missing": codes}, "It is a weight": {"missing": []}},
    )
