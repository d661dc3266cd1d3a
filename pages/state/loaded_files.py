"""The files that a visitor gave, the choices made about them, and what came of it."""

import re
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from pages.state import controls, session
from pages.state.workspace import workspace
from privnet_core import FlippedNetwork, Network
from privnet_core.support import PrivNetError
from privnet_tools.formats import (
    LAYER_TABLE,
    NODE_TABLE,
    UNUSED,
    Options,
    Preparation,
    Reading,
    Report,
    Source,
    SparseNetwork,
    View,
    read_sparse,
)
from privnet_tools.publishing import as_flipped, holds_release, is_marked_flipped, read_release

_WITHOUT_TIES = {NODE_TABLE, LAYER_TABLE, UNUSED}


@dataclass(eq=False)
class LoadedFiles:
    """One set of files. They are the pages' upload whenever they give a network."""

    files: tuple[Source, ...]
    number: int = 0  # This is in the keys of its widgets, so that other files get fresh ones.
    options: Options = field(default_factory=Options)
    steps: Preparation = field(default_factory=Preparation)
    is_flipped: bool = False  # The visitor said so.
    news: str = ""  # what the last change of files undid
    waiting: tuple[Source, ...] = ()  # dropped since, and not yet said to replace or join these

    whole: SparseNetwork | None = None  # before preparing, so that a cut needs no second read
    whole_report: Report = field(default_factory=Report)
    report: Report = field(default_factory=Report)
    result: Network | FlippedNetwork | None = None
    error: PrivNetError | None = None
    # A table stays here after a choice that makes it unreadable, so that its controls stay too.
    views: dict[str, View] = field(default_factory=dict)
    shown: dict[Hashable, Any] = field(default_factory=dict)  # what the page keeps between runs

    @property
    def name(self) -> str:
        more = f" and {len(self.files) - 1} more" if len(self.files) > 1 else ""
        return [*self.tie_files, *self.files][0].name + more

    @cached_property
    def is_release(self) -> bool:
        return holds_release(self.files)

    @property
    def tie_files(self) -> list[Source]:
        return _with_ties(self.files, self.views.values())

    def key(self, control: str) -> str:
        return f"load_{self.number}_{control}"

    def choices_for(self, table: str) -> Reading:
        return self.options.readings.get(table, Reading())

    def read_with(self, **options: Any) -> None:
        self.options, self.whole = replace(self.options, **options), None
        self.run()

    def read_tables_with(self, tables: Iterable[str], choices: Reading) -> None:
        self.read_with(readings={**self.options.readings, **dict.fromkeys(tables, choices)})

    def prepare_with(self, **steps: Any) -> None:
        self.steps = replace(self.steps, **steps)
        self.run()

    def mark_flipped(self, is_flipped: bool) -> None:
        self.is_flipped = is_flipped
        self.run()

    def run(self) -> None:
        """Load the files. If that fails, no earlier reading of them stays in use."""
        self.result = self.error = None
        try:
            self.result = read_release(self.files) if self.is_release else self._read()
        except PrivNetError as error:
            self.error = type(error)(str(error))  # without the frames, which hold whole tables
            _unload()
        else:
            session.set_upload(self.result, self.name)

    def _read(self) -> Network | FlippedNetwork:
        if self.whole is None:
            self.report = self.whole_report = Report()
            try:
                self.whole = read_sparse(self.files, self.options, self.report)
            finally:
                self.views |= {view.name: view for view in self.report.views}
        if not set(self.steps.layers or ()) <= set(self.whole.layers):
            self.steps = replace(self.steps, layers=None)  # chosen under another layer column
        self.report = self.whole_report.copy()
        network = self.whole.to_network(self.steps, self.report)
        is_export = [b"source,target,layer" in file.data[:22] for file in self.tie_files]
        if len(is_export) > 1 and (network.is_flipped or (self.is_flipped and any(is_export))):
            raise PrivNetError(
                "One of these files is a release's export, whose ties are already flipped, and "
                "another has ties too. They cannot be one network. Remove one of them."
            )
        # Dense true ties beside an export's table must not pass for a release, so a CSV waits for
        # the visitor to say that it is one.
        return as_flipped(network) if self.is_flipped or is_marked_flipped(network) else network


def current() -> LoadedFiles | None:
    """The files that are held, whether or not they loaded."""
    return workspace().files


def upload_identity() -> Hashable:
    """A value that changes when the upload comes from another set of files."""
    return hash(frozenset(loaded.files) if (loaded := current()) else session.upload())


def take_files(dropped: tuple[Source, ...]) -> None:
    """Take files from the upload box. Ties wait for a decision if other ties are held."""
    workspace().n_loads += 1  # This empties the box, so that the page has one list of files.
    loaded = current() or LoadedFiles(())
    new = [file for file in dropped if file not in loaded.files]
    names = {file.name for file in new}
    staying = [file for file in loaded.files if file.name not in names]
    if loaded.files and new:
        # Only beside the others does a table show whether it holds ties or describes people.
        with suppress(PrivNetError):
            read_sparse([*staying, *new], Options(), report := Report())
        has_ties = not loaded.error or _with_ties(staying, report.views)
        if has_ties and _with_ties(new, report.views):
            loaded.waiting = tuple(dict.fromkeys([*loaded.waiting, *dropped]))
            return
    use_files([*staying, *new])


def use_files(files: Iterable[Source], is_flipped: bool = False, *, afresh: bool = False) -> None:
    """Read these files in place of those held. The reading of a table lasts as long as its file."""
    named: dict[str, Source] = {}
    for file in dict.fromkeys(files):
        name = f"{file.stem} ({len(named) + 1}){file.suffix}" if file.name in named else file.name
        named[name] = Source(name, file.data)
    earlier = current() or LoadedFiles(())
    staying = [] if afresh else [file for file in named.values() if file in earlier.files]
    if staying and len(staying) == len(named) == len(earlier.files):
        return
    readings = {
        table: choices
        for table, choices in earlier.options.readings.items()
        if any(_is_part_of(table, file) for file in staying)
    }
    workspace().n_loads += 1
    loaded = LoadedFiles(tuple(named.values()), workspace().n_loads, Options(readings=readings))
    loaded.is_flipped = is_flipped
    made = (replace(earlier.options, readings={}), earlier.steps, earlier.is_flipped)
    if staying and made != (Options(), Preparation(), False):
        loaded.news = "The files changed, so your choices about the whole network were undone."
    workspace().files = loaded if named else None
    if named:
        loaded.run()
    else:
        _unload()


def _with_ties(files: Iterable[Source], views: Collection[View]) -> list[Source]:
    """The files that ties were read from, and those of which nothing could be read."""
    kinds = {file: {v.kind for v in views if _is_part_of(v.name, file)} for file in files}
    return [file for file, found in kinds.items() if not found or found - _WITHOUT_TIES]


def _is_part_of(view_name: str, file: Source) -> bool:
    """A view is named for its file, followed by any sheet, section or path inside it."""
    name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", file.name)
    return view_name.startswith(name) and not view_name[len(name) :][:1].isalnum()


def _unload() -> None:
    workspace().upload = None
    workspace().drop_results()
    if controls.SOURCE.value == "upload":
        controls.switch_to("simulated")
