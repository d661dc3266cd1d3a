"""What every view does with its request: start it, follow it, show it and offer it to keep."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import streamlit as st

from pages.shell import background
from pages.shell.background import Job
from pages.shell.buttons import clicked
from pages.shell.downloads import download, download_network
from pages.shell.figures import show_chart
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state.choices import Number, own_choices
from privnet_tools import Scenario
from privnet_tools.figures import METHOD_NAMES, Finding, html_report
from privnet_tools.publishing import CONDITION
from privnet_tools.studies import Runner, Study, files_needed, fits_browser
from privnet_tools.support import csv_bytes, is_live

_AUTOMATIC_DETECTIONS = 140  # so few, on live-sized networks, start without a click
_UNFINISHED = "This study was stopped early. The script runs all of it, so its numbers will differ."
_NOT_A_RELEASE = (
    "These numbers come from your original network and carry no privacy guarantee of their own. "
    "A setting tuned on them depends on the true links, and no budget covers what it reveals."
)


class Request(ABC):
    """What a view's controls ask for. Equal requests give equal numbers."""

    name: ClassVar[str]
    action: ClassVar[str] = "Run the study"
    methods: ClassVar[tuple[str, ...]] = tuple(METHOD_NAMES)

    @abstractmethod
    def cost(self) -> list[Study]:
        """Studies that add up to the most work this can take."""

    def work(self, run: Runner) -> object:
        """Runs on the job's thread."""
        return [run(study) for study in dict.fromkeys(self.cost())]

    @abstractmethod
    def script(self) -> str: ...

    def scenarios(self) -> list[Scenario]:
        return [cell.scenario for study in self.cost() for cell in study.cells]

    def is_small(self) -> bool:
        """Whether it may start without a click."""
        n_detections = len(self.methods) * sum(study.n_runs for study in self.cost())
        return n_detections <= _AUTOMATIC_DETECTIONS and all(
            is_live(*scenario.apart().size) for scenario in self.scenarios()
        )

    def within_cap(self) -> bool:
        """Whether a browser may ask for this. If not, says so and offers another way."""
        if fits := fits_browser(*self.cost()):
            return fits
        st.info(
            "This is more work than a browser may ask for. Ask for fewer draws or a smaller "
            "network, or run this script, which has no such limit:"
        )
        st.code(self.script())
        offer_networks(self)
        return fits


def run_and_show(
    request: Request,
    find: Callable[[Any, Job], Finding | None],
    show: Callable[[Job, Finding], None] | None = None,
) -> None:
    """`find` reads a job and its request at any stage. `show` draws that in a view's own way."""
    chosen = dict(own_choices().values)

    def draw(job: Job) -> None:
        if chosen != own_choices().values:
            st.rerun()  # A click or a drag reruns only this panel, but concerns the whole page.
        if finding := find(job.subject, job):
            (show or _show)(job, finding)
            if not job.running:
                details(job, finding)

    _start(request)
    background.follow(request.name, draw)


def _show(job: Job, finding: Finding) -> None:
    show_summary(finding)
    show_chart(finding.chart, markdown_text(finding.how_to_read), key=job.subject.name)
    if finding.legend:
        st.caption("  \n".join(f"**{name}.** {line}" for name, line in finding.legend.items()))


def show_summary(finding: Finding) -> None:
    """The first sentence is the answer, so it stands out."""
    if finding.summary:
        answer, *rest = map(markdown_text, finding.summary)
        st.markdown(" ".join([f"**{answer}**", *rest]), width="stretch")


def draws_control(view: str, default: int | None) -> Number[Any]:
    return Number(f"tradeoffs_{view}_draws", default, 3, 1000, 1, page="tradeoffs")


def draws_input(draws: Number[int], **options: Any) -> int:
    return widget(
        st.number_input,
        draws,
        "Draws",
        help="How often each setting is repeated. More draws narrow the intervals.",
        width=120,
        **options,
    )


def offer_networks(request: Request, place: str = "too large") -> None:
    for file_name, network in files_needed(request.scenarios()).items():
        download_network(
            f"Your network, unflipped ({file_name})",
            network,
            file_name,
            key=f"{place} {file_name}",
            help="The script reads this file. It holds the true links, so keep it private.",
        )


def _start(request: Request) -> None:
    """Small studies follow the controls, but never displace one that somebody clicked for."""
    job = background.job(request.name)
    if job and job.subject == request:
        return

    def begin() -> None:
        job = background.start(request.name, request, request.work)
        job.is_clicked_for = not request.is_small()

    if job and job.is_clicked_for:
        st.warning("The results below are for your earlier settings. Running again replaces them.")
    elif request.is_small() and fits_browser(*request.cost()):
        return begin()
    else:
        background.discard(request.name)
    look = {"type": "primary", "icon": ":material/play_arrow:"}
    if request.within_cap() and clicked(request.action, **look):
        begin()
        st.rerun()


def details(job: Job, finding: Finding) -> None:
    """Draw the downloads, the table and the notes."""
    request: Request = job.subject
    script, stem = request.script(), request.name.replace(" ", "-")
    cautions = [] if job.finished else [_UNFINISHED]
    if files_needed(request.scenarios()):
        cautions += [_NOT_A_RELEASE, CONDITION]
    with st.container(horizontal=True):
        download("Table (CSV)", partial(csv_bytes, finding.readable), f"{stem}.csv")
        download(
            "Unrounded (CSV)",
            partial(csv_bytes, finding.table),
            f"{stem}-unrounded.csv",
            help="Every mean and standard error as a plain number, for further analysis.",
        )
        download("Report (HTML)", partial(html_report, finding, script, cautions), f"{stem}.html")
        download("Script (Python)", script, f"{stem}.py", help="Prints the same table.")
        offer_networks(request, "results")
    with st.expander("The numbers, and how they were measured"):
        is_short = len(finding.readable) <= 14
        st.dataframe(finding.readable, hide_index=True, height="content" if is_short else "auto")
        for note in (*cautions, *finding.notes):
            st.caption(markdown_text(note))
