"""All that the server holds of one visitor's work. None of it reaches the disk or another visitor.

What a visitor chooses on a page is a control (choices.py). Anything else that must outlast a run
is a field here, so that a reload brings it back and Forget drops it.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import streamlit as st

from pages.state.draws import Draws
from pages.state.jobs import Job
from pages.state.offers import Offers
from pages.state.resources import OWN_RESULT_BYTES
from pages.state.scheduler import waiting
from privnet_core import FlippedNetwork, Network
from privnet_tools.support import Cache

if TYPE_CHECKING:
    from pages.state.loaded_files import LoadedFiles

KEY = "workspace"  # This is its name in Streamlit's session state.


def _own_cache() -> Cache:
    return Cache(OWN_RESULT_BYTES, waiting)


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    data: Network | FlippedNetwork  # A flipped one is a release, which is never flipped again.

    @property
    def original(self) -> Network | None:
        """The network that was not flipped. A release has none."""
        return self.data if isinstance(self.data, Network) else None


@dataclass(eq=False)
class Workspace:
    files: "LoadedFiles | None" = None  # These gave the upload, unless they failed to load.
    upload: Upload | None = None
    n_loads: int = 0  # This counts the drops and changes of files on Load.
    n_boxes: int = 0  # This is in the keys of upload boxes, so raising it empties them.
    draws: Draws = field(default_factory=Draws)
    jobs: dict[str, Job] = field(default_factory=dict)
    offers: Offers = field(default_factory=Offers)
    results: Cache = field(default_factory=_own_cache)

    @property
    def has_files(self) -> bool:
        return bool(self.files or self.upload)

    def drop_results(self) -> None:
        self.results = _own_cache()

    def stop_jobs(self) -> None:
        for job in list(self.jobs.values()):
            job.stop(wait=0)

    def clear(self) -> None:
        self.stop_jobs()
        vars(self).update(vars(Workspace()))

    def take_over(self, other: "Workspace") -> None:
        """Hold what another session of this tab holds. Each session's offers stay its own."""
        vars(self).update(vars(other), jobs=dict(other.jobs), offers=self.offers)


def workspace() -> Workspace:
    """The workspace of the visitor whose page is running."""
    return st.session_state.get(KEY) or st.session_state.setdefault(KEY, Workspace())
