"""Whole-number ids that were saved as 1 in one place, and as 1.0 or 001 in another."""

import re
from collections.abc import Collection, Iterable

_WHOLE = re.compile(r"(-?(?:0|[1-9]\d*))[.,]0+")
_FRACTION = re.compile(r"-?\d+[.,]\d*[1-9]\d*")


def whole_numbers(names: Iterable[str]) -> dict[str, str]:
    """A map from each name like 1.0 to 1. It is empty if there is a name like 1.1 too."""
    dotted = [name for name in names if "." in name or "," in name]
    if any(map(_FRACTION.fullmatch, dotted)):
        return {}
    return {name: match[1] for name in dotted if (match := _WHOLE.fullmatch(name))}


def spelled_as(names: Iterable[str], known: Collection[str]) -> list[str]:
    """The names, with 1, 1.0 and 001 spelled in the one way that is `known`."""
    names = list(names)
    given = set(names)
    if all(name in known for name in given):
        return names
    respelled = whole_numbers(given) | {short: n for n, short in whole_numbers(known).items()}
    respelled |= _with_known_zeros(given, known)
    usable = {n: to for n, to in respelled.items() if n not in known and to not in given}
    is_needed = any(to in known for name, to in usable.items() if name in given)
    return [usable.get(name, name) for name in names] if is_needed else names


def _with_known_zeros(given: Collection[str], known: Collection[str]) -> dict[str, str]:
    """From 1 to 001 or back, since spreadsheets drop zeros. Not where a number has two owners."""
    whole = whole_numbers(given)
    spellings: dict[str, tuple[list[str], list[str]]] = {}
    for side, names in enumerate((given, known)):
        for name in names:
            if (digits := whole.get(name, name)).isdecimal():
                spellings.setdefault(digits.lstrip("0"), ([], []))[side].append(name)
    return {old[0]: new[0] for old, new in spellings.values() if len(old) == len(new) == 1}
