"""The names of layers are published as text, so they can be replaced, and are checked for people.

With a file for each respondent, the layers are named for people, and pseudonyms would hide nobody.
"""

import re
import secrets
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, TypeAlias

from privnet_core.merging import MERGED_LAYER
from privnet_core.network import Network
from privnet_core.support.errors import SettingError
from privnet_tools.formats.common import quoted
from privnet_tools.formats.common.cells import clean
from privnet_tools.publishing.roster import roster_of

LayerNames: TypeAlias = Mapping[str, str] | Literal["numbers"]

# These are parts of many names, but on their own they name nobody.
_COMMON_WORDS = re.compile("the|and|of|v[ao]n|de[lnr]?|d[aiur]|l[aeo]s?|[ae]l|bin|ibn|mr?s?|prof")
# Chinese, Japanese and Korean put no space between a name and the next word.
_UNSPACED = re.compile("[\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]")


def numbered_layers(layers: Sequence[str]) -> dict[str, str]:
    """A name such as "layer 3" for each layer, at random so that their order reveals nothing."""
    numbers = secrets.SystemRandom().sample(range(1, len(layers) + 1), len(layers))
    width = len(str(len(layers)))
    return {old: f"layer {n:0{width}}" for old, n in zip(layers, numbers, strict=True)}


def replaced_names(layers: Sequence[str], replacements: LayerNames | None) -> dict[str, str]:
    """Each layer's name with the name to publish it under, which is its own unless replaced."""
    if isinstance(replacements, str) and replacements == "numbers":
        return numbered_layers(layers)
    if replacements is not None and not hasattr(replacements, "items"):
        raise SettingError('layer_names must be a dict from old names to new ones, or "numbers".')
    given = {} if replacements is None else dict(replacements.items())
    new = {str(old): "" if name is None else clean(str(name)) for old, name in given.items()}
    if unknown := [old for old in new if old not in layers]:
        raise SettingError(
            f"There is no layer {quoted(unknown)} to rename. Choose from {quoted(layers, 20)}."
        )
    if blank := [old for old, name in new.items() if not name]:
        raise SettingError(f"The new name of the layer {quoted(blank)} is empty. Give it one.")
    names = {old: new.get(old, old) for old in layers}
    name, count = Counter(names.values()).most_common(1)[0]
    if count > 1:
        raise SettingError(f'{count} layers would be named "{name}". Give each its own name.')
    return names


def people_in_layer_names(network: Network) -> dict[str, str]:
    """Each layer whose name holds someone's name, part of it or their id, with that person.

    Case, accents and punctuation are ignored. Nicknames and misspellings are not found.
    """
    if network.is_merged and network.layers == (MERGED_LAYER,):
        return {}
    if network.layers == tuple(map(str, range(network.n_layers))):
        return {}  # nobody chose these names
    owners: dict[str, list[str]] = {}
    columns = roster_of(network)
    for column in columns:
        for person, name in zip(columns[0], column, strict=True):
            for spelling in _spellings(name or ""):
                owners.setdefault(spelling, []).append(str(person))
    found = {}
    for position, layer in enumerate(network.layers):
        for piece in sorted(_pieces(layer) & owners.keys(), key=lambda p: (-len(p), p)):
            # The 2 in "wave 2" is also an id, but it stands for that person only in their own file.
            is_short = len(piece) < (5 if piece.isdecimal() else 2)
            people = [p for p in owners[piece] if not is_short or _is_centre(network, position, p)]
            if people:
                found[layer] = people[0]
                break
    return found


def _words(text: str) -> list[str]:
    """Lower-case words and numbers, without accents or leading zeros: "ZoëLi_07" has three."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", bare)).casefold()
    return [w.lstrip("0") or "0" for w in re.findall(r"\d+|[^\W\d_]+", spaced)]


def _spellings(name: str) -> Iterator[str]:
    """A name run together, and each part that could stand for it, such as a surname."""
    words = _words(name.partition("@")[0] or name)
    if words:
        yield "".join(words)
        yield "".join(reversed(words))
    # In "student 12" the word is the same for everyone, and only the whole is a name.
    if "@" in name or not any(word.isdecimal() for word in words):
        parts = (word for word in words if len(word) > 1 and not word.isdecimal())
        yield from (part for part in parts if not _COMMON_WORDS.fullmatch(part))


def _pieces(layer: str) -> set[str]:
    """Every part of a layer's name that could be a person's name."""
    words = _words(layer[:300])
    pieces = {"".join(words[i : i + n]) for i in range(len(words)) for n in range(1, 7)}
    pieces |= {word[:-1] for word in words if word.endswith("s") and len(word) > 3}
    for word in (word for word in words if not word.isdecimal()):
        # Inside a word, as in "adalovelacefriends", only a long name is more than chance.
        shortest = 2 if _UNSPACED.search(word) else 7
        for length in range(shortest, min(len(word), 30)):
            pieces |= {word[i : i + length] for i in range(len(word) - length + 1)}
    return pieces


def _is_centre(network: Network, layer: int, person: str) -> bool:
    """Whether the layer looks like this person's own: they have half its edges, or know all."""
    if person not in network.nodes:
        return False
    degrees = network.degrees[:, layer]
    own = degrees[network.nodes.index(person)]
    return bool(own and (4 * own >= degrees.sum() or own == (degrees > 0).sum() - 1))
