"""The files that this session last gave, the choices made about them, and what came of it."""

import io
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from pages.state import controls, session
from privnet_core import FlippedNetwork, Network, from_node_table
from privnet_core.support import PrivNetError
from privnet_tools.formats import (
    NoEdgesError,
    Options,
    Preparation,
    Report,
    Source,
    SparseNetwork,
    read_sparse,
)
from privnet_tools.publishing import is_release, read_release
from privnet_tools.support import for_page


@dataclass(eq=False)
class LoadedFiles:
    files: tuple[Source, ...]
    number: int  # in the keys of its widgets, so that other files start from fresh ones
    options: Options = field(default_factory=Options)
    steps: Preparation = field(default_factory=Preparation)
    is_flipped: bool = False
    in_box: tuple[Source, ...] = ()  # a page change empties the box, and the files stay
    replaced: "LoadedFiles | None" = None  # the files before these, in case both were meant

    whole: SparseNetwork | None = None  # before preparing, so that a cut needs no second read
    whole_report: Report = field(default_factory=Report)
    report: Report = field(default_factory=Report)
    result: Network | FlippedNetwork | None = None
    error: PrivNetError | None = None

    @property
    def name(self) -> str:
        more = f" and {len(self.files) - 1} more" if len(self.files) > 1 else ""
        with_edges = {view.name for view in self.report.views if "source" in view.roles}
        return max(self.files, key=lambda file: file.name in with_edges).name + more

    @property
    def is_release(self) -> bool:
        return len(self.files) == 1 and is_release(self.files[0].data)

    def key(self, control: str) -> str:
        return f"load_{self.number}_{control}"

    def read_with(self, **options: Any) -> None:
        self.options, self.whole = replace(self.options, **options), None
        self.run()

    def prepare_with(self, **steps: Any) -> None:
        self.steps = replace(self.steps, **steps)
        self.run()

    def mark_flipped(self, is_flipped: bool) -> None:
        earlier, self.is_flipped = self.result, is_flipped
        self.run()
        if is_flipped and self.error and (kept := session.upload()) and kept.data is earlier:
            _unload()  # these very edges, which the what-ifs would flip again

    def run(self) -> None:
        """Load the files. Only a success replaces the session's network."""
        self.result, self.error = None, None
        try:
            self.result = self._load()
        except PrivNetError as error:
            self.error = type(error)(str(error))  # without the frames, which hold whole tables
        else:
            session.set_upload(self.result, self.name)
            st.session_state["upload_doubts"] = self.result, tuple(self.report.doubts)

    def _load(self) -> Network | FlippedNetwork:
        if self.is_release:
            return read_release(io.BytesIO(self.files[0].data))
        if self.whole is None:
            self.report = self.whole_report = Report()
            self.whole = read_sparse(self.files, self.options, self.whole_report)
        if (layers := self.steps.layers) and not set(layers) <= set(self.whole.layers):
            self.steps = replace(self.steps, layers=None)  # chosen under another layer column
        self.report = self.whole_report.copy()
        network = self.whole.to_network(self.steps, self.report)
        return FlippedNetwork(network, from_node_table(network)) if self.is_flipped else network


def current() -> LoadedFiles | None:
    return st.session_state.get("load_attempt")


def reading_doubts() -> tuple[str, ...]:
    """What may be wrong with the upload that the pages use, which a failed load leaves in place."""
    result, doubts = st.session_state.get("upload_doubts", (None, ()))
    is_in_use = (kept := session.upload()) is not None and kept.data is result
    return tuple(map(for_page, doubts)) if is_in_use else ()


def start(files: tuple[Source, ...], **kept: Any) -> None:
    """Read these files, with no choices made but those in `kept`."""
    number = st.session_state["load_count"] = st.session_state.get("load_count", 0) + 1
    loaded = st.session_state["load_attempt"] = LoadedFiles(files, number, **kept)
    loaded.run()


def _unload() -> None:
    for name in ("upload", "upload_doubts", "remembered"):
        st.session_state.pop(name, None)
    controls.switch_to("simulated")


def take_files(files: tuple[Source, ...]) -> None:
    """Load what an upload box now holds. Files added to earlier ones keep the choices made."""
    earlier = current()
    if not files:
        return
    if earlier and set(files) & set(earlier.files):
        add_files(earlier, files, removed=set(earlier.in_box) - set(files))
        return
    start(files, in_box=files)
    loaded = st.session_state["load_attempt"]
    if earlier and earlier.whole and isinstance(loaded.error, NoEdgesError):
        add_files(earlier, files)  # a node table on its own
    elif earlier and earlier.whole and not loaded.is_release:
        loaded.replaced = replace(earlier, whole=None, result=None, replaced=None)


def add_files(
    earlier: LoadedFiles, files: tuple[Source, ...], removed: Collection[Source] = ()
) -> None:
    names = {file.name for file in files}
    stay = [file for file in earlier.files if file.name not in names and file not in removed]
    start(
        (*stay, *files),
        in_box=files,
        # The known groups may have come from a file that is gone.
        options=replace(earlier.options, groups=None) if removed else earlier.options,
        steps=earlier.steps,
        is_flipped=earlier.is_flipped,  # or those edges would be flipped again
    )
