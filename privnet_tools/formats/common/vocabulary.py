"""What the tools of the field call their columns. Each list has its surest name first."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from privnet_tools.support.spreadsheet import is_number


def words(text: str) -> tuple[str, ...]:
    """The words of a text, as a tuple."""
    return tuple(text.split())


def _pairs(text: str) -> list[list[str]]:
    return [pair.split("/") for pair in text.split()]


LAYER = words(
    "layer layername layerlabel layerid layers relation relationship relationtype "
    "relationshiptype reltype edgetype etype linktype tietype interactiontype interaction network "
    "type kind line question"
)
# These name the layer too, where no surer name does and the values repeat.
LIKELY_LAYER = words(
    "tie rel mode channel category platform context dimension view slice behavior behaviour "
    "activity wave"
)
PERHAPS_LAYER = words("month week day date season episode book label key")
WEIGHT = words(
    "weight weights edgeweight eweight w wt strength value count freq frequency n score rating sign"
)
NODE_ID = words(
    "nodeid id node nodes vertexid vertex actorid actor userid personid index person user "
    "participant member"
)
NODE_LABEL = words("nodelabel label nodename name vname vertexname actorname names vertexnames")
GROUP = words(
    "group nodegroup groups community communities class classes cluster block faction club "
    "membership partition groundtruth truth gt department party team"
)
PREFERENCE = words("preference preferences privacypreference")
EPSILON = words("epsilon eps ε")
PRIVACY = (*PREFERENCE, *EPSILON, "pairepsilon")  # only a node table has such a column
ABOUT_PEOPLE = GROUP + PRIVACY
NODE_KEY = NODE_ID + NODE_LABEL
LAYER_ID = words("layerid id layer index")
LAYER_LABEL = words("layerlabel layername label name layer")
ORIGIN = ("privnetorigin",)  # what PrivNet's own files record of where a network came from
LABEL = (*NODE_LABEL, "layerlabel")

WAVE = words("redcapeventname eventname wave round timepoint period phase year term semester")
TIME = words("time timestamp datetime t ts when starttime start begin onset date day")
TOTAL = words("total totals grandtotal sum summe gesamt")
_RESPONDENT = words(
    "respondent ego student pupil child employee subject rater nominator recordid record studyid "
    "id name person participant actor user member node email emailaddress fullname pid sid uid"
)


def _starts(text: str) -> re.Pattern[str]:
    """A pattern for words that start with one of these. A full stop asks for the whole word."""
    return re.compile(r"\b(" + "|".join(text.split()).replace(".", r"\b") + ")")


_PERSON = "friend alter nomin contact colleague cowork peer neighbo budd advi who. whom. name"
PERSON = _starts(_PERSON)
RELATION = _starts(
    _PERSON.removesuffix(" name")
    + " named. bestfriend pick choice chose collab trust help support know talk discuss chat like "
    "dislike lunch social work task play tie. ties. tied. link edge. connect partner acquaint "
    "interact communicat confid met. meet adjacent amig freund ami. amis."
)
TIE = _starts("tie. ties. tied. link edge. connect adjacent")
AMOUNT = _starts(
    "count. num. number. n. many. total. often. long. years. age. score rating duration minutes. "
    "seconds. hours."
)
NAME_PART = re.compile(
    r"\b(first|last|given|family|sur|fore) ?name|^\w+ (first|last)$|^(first|last)( \d)?$"
)
DATE = _starts("date. datetime. day. datum. fecha.")
_REMARK = _starts("note comment remark descri colo url. source. target. coder observer")
_OTHER_CHOICE = re.compile(r"(?i)(others?|none|nobody|no one|someone else|text|total)\b")
_THING = _starts(
    "event club movie film item product course committee board company firm project paper "
    "organi[sz]ation affiliation meeting group. team."
)
SCOPE = _starts("household hh. village school class ego. egoid respondent interview")
CLOCKED = _starts("time. timestamp timestep tick")
CHANGING = _starts("layer time date age. year wave weight score port. status state. role lat lon")
_OF_AN_EDGE = _starts(
    "layer same diff mutual recip directed censor age. sex. gender dist id. index type kind time. "
    "date. year offset"
)
_OF_AN_END = re.compile(r"(ego|alter|source|target|from|to|sender|receiver) \D")

_SURE_ENDS = _pairs(
    "source/target from/to src/dst src/dest src/tgt src/trg src/target source/dest "
    "source/destination origin/destination origin/dest orig/dest sender/receiver sender/recipient "
    "ego/alter head/tail follower/followee follower/followed citing/cited caller/callee "
    "quelle/ziel von/nach origen/destino origem/destino source/cible "
    "actor/recipient actor/receiver initiator/recipient giver/receiver nominator/nominee "
    "rater/ratee respondent/alter respondent/nominee focal/partner mentor/mentee"
)
_POSSIBLE_ENDS = _pairs("1/2 a/b i/j u/v start/end 0/1 send/receive")
_TELLING_COLUMNS = 1_000
_NODE_STEMS = {"", "nodename", *NODE_ID, *NODE_LABEL}


def plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    name = unicodedata.normalize("NFKC", name[:200]).casefold()
    return re.sub(r"(?<=\w)\s*[(\[].*[)\]]$|[\W_]", "", name)


def find(header: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """The positions of the columns with one of these names, the surest first."""
    names = [plain(name) for name in header]
    return [i for word in wanted for i, name in enumerate(names) if name == word]


def mentions(title: str, starts: re.Pattern[str]) -> bool:
    """Whether a column's name, or a question, holds one of these words."""
    return starts.search(_spaced(title)) is not None


def names_respondent(title: str) -> bool:
    """Whether a title asks who is answering, as "student_id" and "Your name" do."""
    name = re.sub(r"^(your|my|own)|(?<=...)(id|name|number|no|code)$", "", plain(title))
    is_asked = re.search(r"\byour (own |full )?(name|id)\b|who are you\W*$", _spaced(title))
    return name in _RESPONDENT or plain(title) in _RESPONDENT or bool(is_asked)


def describes_an_edge(title: str) -> bool:
    """Whether a title describes an edge or its ends, as "same_class" and "alter_smokes" do."""
    return mentions(title, _OF_AN_EDGE) or _OF_AN_END.match(_spaced(title)) is not None


def is_attribute(title: str) -> bool:
    """Whether a title is a usual fact about a person, such as "age", or is a question."""
    known = (*TOTAL, *TIME, "sex", "gender", "age", "grade", "female", "male", "degree", "consent")
    is_known = plain(title) in known or has_known_name([title])
    return is_known or names_respondent(title) or "?" in title


def is_no_person(choice: str) -> bool:
    """Whether a choice in a list of people is a box such as "Other" or "None of the above"."""
    return _OTHER_CHOICE.match(choice) is not None


def is_thing(title: str) -> bool:
    """Whether a title is that of events or groups, and not of people."""
    return mentions(title, _THING) and not mentions(title, RELATION) and "?" not in title


def is_remark(title: str) -> bool:
    """Whether a title is that of a note, or of who or what recorded the row."""
    return mentions(title, _REMARK)


def all_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """Every pair of columns that are named like two ends, the surest first."""
    found = sorted(
        (stem not in _NODE_STEMS, i, j)
        for stem, i, j in _paired(header, _SURE_ENDS + _POSSIBLE_ENDS)
        if "layer" not in stem and not is_number(header[i])
    )
    return list(dict.fromkeys([*all_sure_ends(header), *((i, j) for _, i, j in found)]))


def all_sure_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """Every pair of columns that are named like "source" and "target", or "from_id" and "to_id"."""
    return [(i, j) for stem, i, j in _paired(header, _SURE_ENDS) if stem in _NODE_STEMS]


def paired_like(header: Sequence[str], ends: tuple[int, int]) -> list[tuple[int, int]]:
    """The pairs of columns that are told apart as `ends` are: "h1" and "h2" for "m1" and "m2"."""
    for marks in _SURE_ENDS + _POSSIBLE_ENDS:
        pairs = [(i, j) for stem, i, j in _paired(header, [marks]) if "layer" not in stem]
        if ends in pairs:
            return pairs
    return []


def has_direction(ends: Sequence[str]) -> bool:
    """Whether two ends are named like "sender" and "receiver". Any list may say "source"."""
    return sure_ends(ends) is not None and not plain(ends[0]).startswith(("source", "src", "from"))


def sure_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The first two columns that are surely named as two ends."""
    return next(iter(all_sure_ends(header)), None)


def possible_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """Two columns named like "node1" and "node2", which could also be a row of data."""
    return next(iter(all_ends(header)), None)


def layer_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """Two columns named like "layer_from" and "layer_to"."""
    pairs = _paired(header, _SURE_ENDS + _POSSIBLE_ENDS)
    return next(((i, j) for stem, i, j in pairs if "layer" in stem), None)


def is_sure_header(row: Sequence[str]) -> bool:
    """Whether a row is column names, whatever stands around it."""
    if any(map(is_number, row)):
        return False
    row = row[:_TELLING_COLUMNS]
    names_nodes = find(row, NODE_KEY) and find(row, ABOUT_PEOPLE)
    names_ids = names_nodes or find(row, ("nodeid", "layerid"))
    return bool(sure_ends(row) or names_ids)


def has_known_name(row: Sequence[str]) -> bool:
    """Whether any cell is a usual name for a column, such as "weight" or "group"."""
    known = LAYER + WEIGHT + NODE_KEY + ABOUT_PEOPLE + _RESPONDENT[:2]
    return bool(find(row, [word for word in known if len(word) > 1]))


def _spaced(title: str) -> str:
    """Words in lower case: bestFriend_2 is "best friend 2"."""
    title = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])", " ", title[:300])
    return re.sub(r"[\W_]+", " ", title).casefold()


def _paired(header: Sequence[str], pairs: list[list[str]]) -> Iterator[tuple[str, int, int]]:
    """Columns that differ only in a pair's two marks, with the stem that they share."""
    names = [plain(name) for name in header]
    position = {name: i for i, name in reversed(list(enumerate(names)))}
    joined = " ".join(position)
    for first, second in pairs:
        if first in position and second in position:
            yield "", position[first], position[second]
        for i, name in enumerate(names if first in joined and second in joined else ()):
            before, mark, after = name.rpartition(first)
            if mark and name != first and before + second + after in position:
                yield before + after, i, position[before + second + after]
