"""Which column of an edge list is which: as the user says, by name, or from the values."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any

import pandas as pd

from privnet_core.support.errors import FormatError, PrivNetError, SettingError
from privnet_tools.formats.common import Report, quoted, vocabulary
from privnet_tools.formats.common.cells import to_numbers
from privnet_tools.formats.common.options import EDGE_LIST, NOMINATIONS, ROSTER, Layout
from privnet_tools.formats.tables import end_columns, questionnaire
from privnet_tools.formats.tables.contact_log import time_columns, with_its_date
from privnet_tools.formats.tables.headers import is_row_numbers
from privnet_tools.formats.tables.indicator_columns import indicator_roles
from privnet_tools.formats.tables.table import Roles, Table

_ENDS = ("source", "target")
_MOST_RIVALS = 2
_TOLD_ROLES = (*_ENDS, "layer", "target_layer", "weight", "within", "time", "nominations", "roster")


@dataclass(frozen=True)
class Context:
    """What the other files say about an edge list."""

    is_one_of_several: bool = False
    is_one_layer: bool = False  # a config file lists it as a layer
    layer_ids: Collection[str] = frozenset()
    is_plain: bool = False  # people wrote the table, and no format promises an edge in each row
    people: Collection[str] = frozenset()  # those who are listed as nodes, or who name others
    scopes: Sequence[str] = ()  # the columns within which the node tables' ids count


def find_roles(table: Table, layout: Layout, context: Context, report: Report) -> Roles:
    """The columns that play each role. A role that the table lacks is left out."""
    if table.width < 2:
        raise FormatError(
            f"{table.name} has one column, and an edge list needs two: source and target. "
            "Separate them with commas, semicolons, tabs or spaces."
        )
    told = _told(table, layout)
    survey = as_questionnaire(table, layout) if context.is_plain else None
    if survey and "target" not in survey.roles:
        roles, doubts = survey.roles | told, [survey.doubt] * bool(survey.doubt)
        if layout.period is not None and "time" not in roles:
            times = [c for c in range(table.width) if table.values(c).is_time]
            roles["time"] = tuple(times or vocabulary.find(table.titles, vocabulary.TIME))[:1]
        others = [roles | survey.rival] * bool(survey.rival)
    else:
        guesser = _Guesser(table, told, context, layout.period is not None)
        guesser.fill(survey.roles if survey else {})
        roles, doubts, others = guesser.roles, list(dict.fromkeys(guesser.doubts)), []
        for rival in guesser.rivals[:_MOST_RIVALS]:
            with suppress(PrivNetError):
                other = _Guesser(table, told | rival, context, layout.period is not None)
                # The rejected ends hold people, so they cannot be the layer.
                if table.has_names and "source" in rival:
                    other.aside.update(roles["source"], roles["target"])
                other.fill(survey.roles if survey else {})
                others.append(other.roles)
    if not told and layout.kind is None and (name := end_columns.halved_names(table)):
        doubts.insert(0, f'A name such as "{name}" may hold a space, and was read as two.')
        if table.width > 3 and (table.cells[:, :4] != "").all():
            others.insert(0, {"source": (0, 1), "target": (2, 3)})
    if doubts:
        _doubt_roles(table, " ".join(doubts), [roles, *others], report)
    return {role: columns for role, columns in roles.items() if columns}


def _doubt_roles(table: Table, cause: str, readings: list[Roles], report: Report) -> None:
    """Name the columns of the reading that was taken, which is the first, and of the others."""
    settings = {_in_words(table, roles): _as_settings(table, roles) for roles in readings}
    taken, *others = settings
    remedy = "`target=`, `layer=`, `weight=`"
    if "target" not in readings[0]:
        remedy = "`nominations=`, `within=`"
    elif "one column or two" in cause:
        remedy = "`target=`, `source=[...]`, `target=[...]`"
    rivals = f" It could also be {'; or '.join(others)}." if others else ""
    # No setting says both that columns are layers and that another column holds waves.
    is_settable = not (readings[0].get("layer") and readings[0].get("layer_weights"))
    report.add_ambiguity(
        table.name,
        f"{table.name}: {cause}",
        f"Read as {taken}.{rivals} If the reading is wrong, set the columns (`source=`, {remedy}).",
        settings if is_settable else {},
    )


def _in_words(table: Table, roles: Roles) -> str:
    order = [*_TOLD_ROLES, "layer_weights", "classes"]
    named = {role: [table.columns[c] for c in roles[role]] for role in order if roles.get(role)}
    return ", ".join(f"{role.replace('_', ' ')} = {quoted(named[role], 6)}" for role in named)


def _as_settings(table: Table, roles: Roles) -> dict[str, Any]:
    """The fields of a `Layout` that leave nothing about these roles to be guessed."""
    is_pairs = "target" in roles
    settings: dict[str, Any] = dict.fromkeys(("layer", "weight") if is_pairs else (), False)
    for role in roles.keys() & _TOLD_ROLES:
        names = [table.columns[column] for column in roles[role]]
        is_list = role in ("nominations", "roster") or len(names) > 1
        settings[role] = names if is_list else names[0] if names else False
    if roles.get("layer_weights"):
        settings["layer"] = [table.columns[column] for column in roles["layer_weights"]]
    if table.is_plain:
        settings["kind"] = EDGE_LIST if is_pairs else ROSTER if "roster" in roles else NOMINATIONS
    return settings


def as_questionnaire(table: Table, layout: Layout) -> questionnaire.Questionnaire | None:
    """The table's respondents and questions, or None if it is no survey or was said to be none."""
    told = _told(table, layout)
    is_refused = told.get("nominations") == () and not told.get("roster")
    has_pairs = told.keys() & {"target", "layer_weights"} or told.get("weight")
    if is_refused or has_pairs or layout.kind == EDGE_LIST:
        return None
    return questionnaire.find_questionnaire(table, layout, told)


def _told(table: Table, layout: Layout) -> Roles:
    roles: Roles = {}
    for role in _TOLD_ROLES:
        given = getattr(layout, role)
        is_list = isinstance(given, list | tuple)
        if given is False and role not in _ENDS:
            roles[role] = ()
        elif is_list and role == "layer":
            roles |= {"layer_weights": tuple(table.position(role, c) for c in given), role: ()}
        elif given is not None and (given or not is_list):
            roles[role] = tuple(table.position(role, c) for c in (given if is_list else [given]))
    used = chain(*roles.values())
    if twice := [table.columns[c] for c, count in Counter(used).items() if count > 1]:
        raise SettingError(f'{table.name}: "{twice[0]}" has two roles. Give each its own column.')
    if "target" in roles and (roles.get("nominations") or roles.get("roster")):
        raise SettingError(
            f"{table.name}: nomination and roster columns take the place of the target. "
            "Give one or the other."
        )
    return roles


class _Guesser:
    """Gives each open role to a column, and notes where another choice is as likely."""

    def __init__(self, table: Table, roles: Roles, context: Context, is_cut: bool) -> None:
        self.table, self.roles, self.context = table, dict(roles), context
        self.is_cut = is_cut  # a period was asked for, so some column is a time
        self.header = table.header or ()
        self.told = dict(roles)
        self.doubts: list[str] = []
        self.rivals: list[Roles] = []  # for each other reading, the roles that it gives otherwise
        self.values = table.values
        self.aside = set(table.bookkeeping)
        # KONECT's first comment promises source, target, weight, time.
        first_comment = "".join(table.comments[:1]).split()
        self.is_konect = bool({"sym", "asym", "bip"} & set(first_comment[1:2]))
        if self.is_konect and first_comment[1] == "bip":
            self.doubt("It is bipartite, but an id in both columns counts as one node.")

    @property
    def free(self) -> list[int]:
        used = self.aside.union(*self.roles.values())
        if self.header and not self.header[0] and self.table.width > 2:
            used.add(0)  # row numbers from R or pandas
        return [column for column in range(self.table.width) if column not in used]

    def take(self, role: str, *candidates: int) -> bool:
        """Give an open role to the first of these columns that has none."""
        column = next((column for column in candidates if column in self.free), None)
        if role in self.roles or column is None:
            return False
        self.roles[role] = (column,)
        return True

    def doubt(self, cause: str, **rival: Sequence[int]) -> None:
        """Note why a choice is unsure. `rival` has the roles that the other reading would give."""
        self.doubts.append(cause)
        if rival and not any(role in self.told for role in rival):
            self.rivals.append({role: tuple(columns) for role, columns in rival.items()})

    def fill(self, suggested: Roles) -> None:
        """Give all the roles. The ends in `suggested` are used if no columns are named as ends."""
        has_names = self.table.has_names
        if has_names and not self.has_ends:
            self._ends_by_name()
        is_named = self.has_ends or "layer" in self.roles
        if suggested and not self.has_ends:
            self.roles |= suggested
            is_named |= self.table.width > 4
        if len(self.roles.get("source", ())) < 2:
            self.take("within", *vocabulary.find(self.header, self.context.scopes))
        self._time()
        # What else a logger records, such as its battery, is neither a layer nor a weight.
        is_named |= bool(self.roles.get("time")) and len(self.free) > 3
        if not self.has_ends:
            known = dict(self.roles)
            self._by_name()  # This only keeps a named layer or weight from being taken for an end.
            is_named |= "layer" in self.roles
            self._ends_by_value()
            self.roles = known | {end: self.roles[end] for end in _ENDS}
        self._set_aside_descriptions()
        self._indicators()
        self._by_name()
        if "layer_weights" in self.roles or (has_names and is_named):
            self._unknown_names()
        else:
            self._rest_by_value()
            if has_names and self.roles.get("layer") and "layer" not in self.told:
                self.doubt('No column is named "layer".', layer=())
        self.take("time", *(column for column in self.free if self.values(column).is_time))

    @property
    def has_ends(self) -> bool:
        return self.roles.keys() >= set(_ENDS)

    def _ends_by_name(self) -> None:
        told = [column for end in _ENDS for column in self.roles.get(end, ())]
        named = vocabulary.possible_ends(self.header)
        if self.context.is_plain:
            named = end_columns.named_ends(self.table, self.free + told)
        if not named:
            return
        self.take("source", *named)
        self.take("target", *named[::-1])
        if not self.context.is_plain or not self.has_ends or told:
            return
        pair, is_needed, doubt = end_columns.second_halves(self.table, named, self.free)
        single = {end: self.roles[end] for end in _ENDS}
        halves = zip(_ENDS, named, pair or (), strict=False)
        double = {end: tuple(sorted([first, second])) for end, first, second in halves}
        self.roles |= double if is_needed else {}
        if doubt:
            self.doubt(doubt, **(single if is_needed else double))
        elif not is_needed and (rival := end_columns.rival_ends(self.table, named, self.free)):
            names = quoted(self.header[column] for column in rival)
            self.doubt(f"{names} could also be the ends.", source=rival[:1], target=rival[1:])
        titled = [column for column, name in enumerate(self.header[:200]) if name]
        if any(c[:2] == [*named] != c for c in questionnaire.by_question(self.table, titled)):
            self.doubt("The ends look like answers, but no column says who answered.")

    def _time(self) -> None:
        """Find the column of times, which could be mistaken for a person, layer or weight."""
        if self.is_konect:
            self.take("time", 3)
        is_promised = self.is_konect or self.context.is_one_layer or self.context.layer_ids
        if "time" in self.roles or not (self.is_cut or (self.context.is_plain and not is_promised)):
            return
        n_open_ends = 2 - len(self.roles.keys() & _ENDS)
        times = time_columns(self.table, self.free, not n_open_ends, self.is_cut)
        if times and len(self.free) - len(times) >= n_open_ends:
            self.roles["time"] = with_its_date(self.table, times[0], self.free)
            self.aside.update(times)

    def _set_aside_descriptions(self) -> None:
        """Keep columns about the ends, such as from_class and to_class, from being layers."""
        ends = self.roles["source"][-1], self.roles["target"][-1]
        is_log = self.roles.get("time") and len(self.roles["source"]) == 1
        is_open = self.context.is_plain and (is_log or self.table.has_names)
        pair = end_columns.describing(self.table, ends, self.free) if is_open else None
        if pair and is_log:
            self.roles["classes"] = pair
        elif pair and pair in vocabulary.all_ends(self.header):
            self.aside.update(pair)

    def _indicators(self) -> None:
        if "layer_weights" not in self.roles and not self.roles.get("weight"):
            is_plain, is_alone = self.context.is_plain, not self.context.is_one_of_several
            found = indicator_roles(self.table, self.roles, self.free, is_plain, is_alone)
            self.roles |= found.roles
            if found.doubt:
                self.doubt(found.doubt, **found.rival)
                self.aside.update(*found.rival.values())

    def _by_name(self) -> None:
        pair = vocabulary.layer_ends(self.header)
        if pair and self.take("layer", pair[0]):
            self.take("target_layer", pair[1])
        layers = [c for c in vocabulary.find(self.header, vocabulary.LAYER) if c in self.free]
        layers = list(filter(self._tells_layers_apart, layers))
        rivals = [column for column in layers[1:] if self.values(column).repeats]
        if self.take("layer", *layers) and rivals and "layer" not in self.header[layers[0]].lower():
            names = quoted(self.header[column] for column in rivals)
            self.doubt(f"{names} could also be the layer.", layer=rivals[:1])
        for column in vocabulary.find(self.header, vocabulary.WEIGHT):
            if "weight" in self.header[column].lower() or self.values(column).numbers is not None:
                self._weight(column)

    def _weight(self, column: int) -> None:
        """Take it as the weight, unless its zeros would remove edges that a graph file lists."""
        values, name = self.values(column), self.header[column]
        is_graph = self.table.is_graph or not self.context.is_plain
        has_zero = is_graph and values.numbers is not None and 0 in values.numbers
        if not has_zero or ("weight" in name.lower() and (to_numbers(values.cells)[0] != 0).any()):
            self.take("weight", column)
        elif "weight" not in self.roles and column in self.free:
            self.aside.add(column)
            self.doubt(f"{quoted([name])} could be a weight, with 0 for no edge.", weight=[column])

    def _tells_layers_apart(self, column: int) -> bool:
        """Whether it could name layers. One value in every file would merge the files."""
        cells = self.table.cells[:, column]
        is_needless = self.context.is_one_of_several and (cells == cells[:1]).all()
        is_named_so = "layer" in self.header[column].lower()
        return is_named_so or (self.values(column).could_be_layer and not is_needless)

    def _unknown_names(self) -> None:
        waves = [c for c in self.table.waves if self.values(c).repeats]
        if "layer_weights" in self.roles:
            if waves and self._splits_repeated_pairs(waves[0]):
                self.take("layer", waves[0])
            return
        if "layer" not in self.roles and not self.context.is_one_of_several:
            own = [c for c in self.free if not re.search("(?i)source|target", self.header[c])]
            words = [c for c in own if self.values(c).numbers is None]
            words = [c for c in words if not self.values(c).is_yes_or_no]
            likely = vocabulary.find(self.header, vocabulary.PERHAPS_LAYER) + waves + words
            usable = [c for c in likely if self.values(c).could_be_layer and self.values(c).repeats]
            if self.take("layer", *usable) and self.table.find("wave") != self.roles["layer"][0]:
                self.doubt('No column is named "layer".', layer=())

    def _ends_by_value(self) -> None:
        free = self.free[:6]
        if self.table.has_names and not any(
            self.values(i).overlap(self.values(j)) > 0.2 for i, j in combinations(free, 2)
        ):
            free = self.free[:30]  # An online form puts many columns of its own before the answers.
        if len(free) > 3 and len(self.table.cells) > 10 and is_row_numbers(self.table.cells[:, 0]):
            free = [column for column in free if column]
        known = self.roles.get("source", ()) + self.roles.get("target", ())
        pairs = [(i, j) for i in known or free for j in free if known or 0 < j - i <= 2]
        if not pairs:
            raise FormatError(
                f"{self.table.name}: no source and target among {quoted(self.table.columns, 8)}. "
                "Check that the file has both ends of each edge, or set the columns."
            )
        # These formats put the ends first.
        is_promised = self.is_konect or self.context.is_one_layer
        if not is_promised:
            pairs = self._likely(sorted(pairs, key=self._custom))
        source, target = pairs[0]
        if len(pairs) > 1 and not is_promised:
            rival = {"source": pairs[1][:1], "target": pairs[1][1:]}
            rival = {end: columns for end, columns in rival.items() if end not in self.told}
            self.doubt("The values do not show which columns are the two ends.", **rival)
        elif self.header and not known and not self.values(source).overlap(self.values(target)):
            self.doubt("No columns are named as the two ends, and these share no names.")
        self.take("source", source, target)
        self.take("target", target)

    def _custom(self, pair: tuple[int, int]) -> int:
        """A sort key for pairs of columns, which favours the positions that known tools use."""
        customs = {4: [(1, 2), (0, 1), (0, 2)], 5: [(0, 2), (1, 3), (0, 1)]}
        order = customs.get(self.table.width, []) if not self.roles.get("time") else []
        return order.index(pair) if pair in order else len(order) + (pair[1] - pair[0])

    def _likely(self, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """The pairs of columns that could be the two ends, in the order given."""
        # In the form "u layer v layer", the two layer columns mostly agree, and are not the ends.
        twins = [(i, j) for i, j in pairs if j - i == 2 and self._agreement(i, j) > 0.6]
        layer_ends = set(twins[0]) if len(twins) == 1 and self.table.width > 3 else set()

        def score(i: int, j: int) -> float:
            first, second, ids = self.values(i), self.values(j), self.context.layer_ids
            if ids and not any(map(self._holds_layer_ids, {*self.free} - {i, j})):
                return 0
            are_layers = {i, j} & layer_ends or first.distinct | second.distinct == ids
            return first.fit_as_ends(second) / (10 if are_layers else 1)

        scores = [score(*pair) for pair in pairs]
        return [pair for pair, s in zip(pairs, scores, strict=True) if s >= max(scores) * 0.6]

    def _agreement(self, i: int, j: int) -> float:
        return self.values(i).agreement(self.values(j))

    def _holds_layer_ids(self, column: int) -> bool:
        ids = self.context.layer_ids
        return bool(ids) and self.values(column).distinct <= set(ids)

    def _rest_by_value(self) -> None:
        source, target = self.roles["source"][0], self.roles["target"][0]
        if self.is_konect or self.context.is_one_layer:
            self.roles.setdefault("layer", ())
        if abs(target - source) == 2:  # u layer v layer, or layer u layer v
            step = 1 if min(source, target) == 0 else -1
            pair = source + step, target + step
            if set(pair) <= set(self.free) and self._agreement(*pair) > 0.1:
                self.take("layer", pair[0])
                self.take("target_layer", pair[1])
        self._layer_by_value(min(source, target))
        numeric = [c for c in self.free if self.values(c).numbers is not None and c > source]
        self.take("weight", *numeric)
        is_numbering = self.free == [0] and is_row_numbers(self.table.cells[:, 0])
        is_all_told = self.told.keys() >= {*_ENDS, "layer", "weight"}
        if self.free and not (self.is_konect or is_numbering or is_all_told):
            self.doubt(f"{quoted(self.table.columns[c] for c in self.free)} went unused.")

    def _layer_by_value(self, first_end: int) -> None:
        possible = [
            c for c in self.free if self.values(c).looks_like_layer or self._holds_layer_ids(c)
        ]
        if "layer" in self.roles or not possible:
            return
        words = [column for column in possible if self.values(column).numbers is None]
        listed = [column for column in possible if self._holds_layer_ids(column)]
        if possible[0] < first_end:  # layer u v, as CoMuNe writes it
            self.take("layer", possible[0])
            if self.table.width == 3 and not (words or listed):
                cause = "The first column could be a layer, a time or a weight."
                self.doubt(cause, layer=(), weight=possible[:1])
        elif words or listed:
            self.take("layer", *words, *listed)
            if not listed and len(words) > 1:
                self.doubt("Several columns could be the layer.", layer=words[1:2])
        elif not self.context.is_one_of_several:  # otherwise the files are the layers
            for column in [c for c in possible if len(self.values(c).distinct) > 1][:1]:
                cause = f'"{self.table.columns[column]}" could be layers or weights.'
                if len(self.free) > 1 or self._splits_repeated_pairs(column):
                    self.take("layer", column)
                    self.doubt(cause, layer=(), weight=[column])
                else:
                    self.doubt(cause, layer=[column])

    def _splits_repeated_pairs(self, column: int) -> bool:
        """Whether pairs come again with another value, as they do in another layer."""
        ends = [self.roles["source"][0], self.roles["target"][0]]
        rows = pd.DataFrame(self.table.cells[:, [*ends, column]], dtype=object).drop_duplicates()
        return bool(rows.duplicated([0, 1]).any()) and len(self.values(column).distinct) <= 50
