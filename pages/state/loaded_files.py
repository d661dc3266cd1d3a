"""The files that this session last gave, the choices made about them, and what came of it."""

import re
from collections.abc import Collection, Hashable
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
    NoEdgesError,
    Options,
    Preparation,
    Report,
    Source,
    SparseNetwork,
    read_sparse,
)
from privnet_tools.publishing import (
    as_flipped,
    holds_release,
    is_marked_flipped,
    read_release,
)

_WITHOUT_EDGES = (NODE_TABLE, LAYER_TABLE, UNUSED)


@dataclass(eq=False)
class LoadedFiles:
    """One set of files. The choices about it end when the set changes."""

    files: tuple[Source, ...]
    number: int  # in the keys of its widgets, so that other files start from fresh ones
    options: Options = field(default_factory=Options)
    steps: Preparation = field(default_factory=Preparation)
    is_flipped: bool = False  # the user said so
    in_box: tuple[Source, ...] = ()  # a page change empties the box, and the files stay
    replaced: "LoadedFiles | None" = None  # the files before these, in case both were meant
    news: tuple[str, ...] = ()  # what the last change of files did, a sentence each

    whole: SparseNetwork | None = None  # before preparing, so that a cut needs no second read
    whole_report: Report = field(default_factory=Report)
    report: Report = field(default_factory=Report)
    result: Network | FlippedNetwork | None = None
    error: PrivNetError | None = None

    @property
    def name(self) -> str:
        more = f" and {len(self.files) - 1} more" if len(self.files) > 1 else ""
        return [*self.edge_files, *self.files][0].name + more

    @cached_property
    def is_release(self) -> bool:
        return holds_release(self.files)

    @property
    def edge_files(self) -> list[Source]:
        """The files that edges were read from."""
        views = [v.name for v in self.report.views if v.kind not in _WITHOUT_EDGES]
        return [file for file in self.files if any(_is_part_of(name, file) for name in views)]

    def key(self, control: str) -> str:
        return f"load_{self.number}_{control}"

    def read_with(self, **options: Any) -> None:
        self.options, self.whole = replace(self.options, **options), None
        self.run()

    def prepare_with(self, **steps: Any) -> None:
        self.steps = replace(self.steps, **steps)
        self.run()

    def mark_flipped(self, is_flipped: bool) -> None:
        self.is_flipped = is_flipped
        self.run()
        if is_flipped and self.error and (used := files_in_use()) and used.files == self.files:
            _unload()  # or the what-ifs would flip these very edges again

    def run(self) -> None:
        """Load the files. Only a success replaces the session's network."""
        self.result, self.error = None, None
        try:
            self.result = self._load()
        except PrivNetError as error:
            self.error = type(error)(str(error))  # without the frames, which hold whole tables
        else:
            _use(self)

    def _load(self) -> Network | FlippedNetwork:
        if self.is_release:
            return read_release(self.files)
        if self.whole is None:
            self.report = self.whole_report = Report()
            self.whole = read_sparse(self.files, self.options, self.whole_report)
        if (layers := self.steps.layers) and not set(layers) <= set(self.whole.layers):
            self.steps = replace(self.steps, layers=None)  # chosen under another layer column
        self.report = self.whole_report.copy()
        network = self.whole.to_network(self.steps, self.report)
        if self._mixes_in_an_export(network):
            raise PrivNetError(
                "One of these files is a release's export, whose edges are already flipped, and "
                "another has edges too. They cannot be one network. Remove one of them."
            )
        if self.is_flipped or is_marked_flipped(network):
            return as_flipped(network)
        return network

    def _mixes_in_an_export(self, network: Network) -> bool:
        """Whether flipped edges would be read as one with others, which may be true ones."""
        is_export = [b"source,target,layer" in file.data[:22] for file in self.edge_files]
        is_mixed = self.is_flipped and any(is_export)
        return len(is_export) > 1 and (network.is_flipped or is_mixed)


def current() -> LoadedFiles | None:
    """The latest files, whether or not they loaded."""
    return workspace().files


def files_in_use() -> LoadedFiles | None:
    """The files and choices behind the pages' upload, which a failed load leaves in place."""
    used, kept = workspace().files_in_use, session.upload()
    return used if used and kept and kept.data is used.result else None


def upload_identity() -> Hashable:
    """A value that changes when the upload comes from another set of files."""
    used = files_in_use()
    return hash(frozenset(used.files) if used else session.upload())


def start(files: tuple[Source, ...], **kept: Any) -> LoadedFiles:
    """Read these files, with no choices made but those in `kept`. Returns the attempt."""
    workspace().n_loads += 1
    loaded = workspace().files = LoadedFiles(files, workspace().n_loads, **kept)
    loaded.run()
    return loaded


def take_files(box: tuple[Source, ...]) -> None:
    """Follow a change in the upload box, which now holds these files."""
    earlier = current() or LoadedFiles((), 0)
    if not box or not earlier.files or set(box) & set(earlier.in_box):
        outside = [file for file in earlier.files if file not in earlier.in_box]
        _change(earlier, (*outside, *box), box)
    elif any(_is_correction(file, old) for file in box for old in earlier.files):
        _change(earlier, (*earlier.files, *box), box)
    else:
        _begin_again(earlier, box)


def add_files(earlier: LoadedFiles, files: tuple[Source, ...]) -> None:
    """Read the earlier files and these as one network."""
    loaded = current()
    _change(earlier, (*earlier.files, *files), loaded.in_box if loaded else ())


def remove_file(file: Source) -> None:
    """Read the other files without this one. The box is emptied, since it may still show it."""
    if (loaded := current()) is not None:
        workspace().n_boxes += 1
        _change(loaded, tuple(other for other in loaded.files if other != file), ())


def box_number() -> int:
    """A number for the upload box's key. A new one gives an empty box."""
    return workspace().n_boxes


def _is_correction(new: Source, old: Source) -> bool:
    """Whether it has the old file's name and most of its lines. Another class's file has not."""
    if new.name != old.name:
        return False
    lines, old_lines = (set(file.data[: 2**24].splitlines()) for file in (new, old))
    return 2 * len(lines & old_lines) > min(len(lines), len(old_lines))


def _begin_again(earlier: LoadedFiles, box: tuple[Source, ...]) -> None:
    """Take the files as another network, unless they are only a node table for the earlier one."""
    loaded = _change(LoadedFiles((), 0), box, box)
    if loaded is None or earlier.whole is None or loaded.is_release:
        return
    if isinstance(loaded.error, NoEdgesError):
        add_files(earlier, box)
    else:
        loaded.news = _news(earlier, box, loaded.files)
        loaded.replaced = replace(earlier, whole=None, result=None, replaced=None)


def _change(
    earlier: LoadedFiles, given: tuple[Source, ...], box: tuple[Source, ...]
) -> LoadedFiles | None:
    """Go from the earlier files to those given, of which the last of each name is read."""
    files = tuple({file.name: file for file in given}.values())
    used, gone = files_in_use(), set(earlier.files) - set(files)
    if used and (set(files) == set(used.files) or not (files or gone & set(used.files))):
        # Only a file that never loaded was taken away, so the network and its choices stay.
        workspace().files = loaded = replace(used, in_box=box, news=())
        if files and controls.SOURCE.value != "upload":
            _use(loaded)
        return loaded
    if not files:
        _unload()
        workspace().files = None
        return None
    stay = [file for file in files if file in earlier.files]
    # How a table's columns are read is about that file alone, so it lasts as long as the file.
    readings = {
        name: layout
        for name, layout in earlier.options.readings.items()
        if any(_is_part_of(name, file) for file in stay)
    }
    news = _news(earlier, given, files)
    loaded = start(files, in_box=box, options=Options(readings=readings), news=news)
    if loaded.error and used and len(stay) == len(files) and gone & set(used.files):
        _unload()  # part of that network was removed, so it must not stay in use
    return loaded


def _news(
    earlier: LoadedFiles, given: Collection[Source], files: Collection[Source]
) -> tuple[str, ...]:
    older = {file.name for file in {*given, *earlier.files} - set(files)}
    news = [
        f"{file.name} replaced the earlier file of that name. To read both, rename one."
        for file in files
        if file.name in older and file not in earlier.files
    ]
    if earlier.is_flipped:
        news.append('The files changed, so "These edges are already flipped" was turned off.')
    if earlier.steps != Preparation() or replace(earlier.options, readings={}) != Options():
        news.append("The files changed, so your choices of groups, weights and cuts were undone.")
    return tuple(news)


def _is_part_of(view_name: str, file: Source) -> bool:
    """A view is named for its file, followed by any sheet, section or path inside it."""
    name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", file.name)
    return view_name.startswith(name) and not view_name[len(name) :][:1].isalnum()


def _use(loaded: LoadedFiles) -> None:
    assert loaded.result is not None
    session.set_upload(loaded.result, loaded.name)
    # A copy, since a later choice that fails changes the attempt but not the network in use.
    workspace().files_in_use = replace(loaded, replaced=None)


def _unload() -> None:
    workspace().upload = workspace().files_in_use = None
    workspace().drop_results()
    if controls.SOURCE.value == "upload":
        controls.switch_to("simulated")
