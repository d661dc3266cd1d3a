"""What every view does with its request: start it, follow it, show it and offer it to keep."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import streamlit as st

from pages.shell import background
from pages.shell.background import Job
from pages.shell.downloads import download, download_network
from pages.shell.figures import show_chart
from pages.shell.text import markdown_text
from pages.shell.widgets import widget
from pages.state.choices import Number
from privnet_core.support import is_live
from privnet_tools import Scenario
from privnet_tools.figures import METHOD_NAMES, Finding, html_report
from privnet_tools.publishing import CONDITION
from privnet_tools.studies import Runner, Study, files_needed, fits_browser
from privnet_tools.support import csv_bytes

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
    summarise: Callable[[Job], None] | None = None,
) -> None:
    """`find` reads a job and its request at any stage. `summarise` replaces its summary."""
    if not (job := start(request)):
        return

    def draw() -> Finding | None:
        if finding := find(job.subject, job):
            if summarise:
                summarise(job)
            else:
                show_summary(finding)
            show_chart(finding.chart, markdown_text(finding.how_to_read), key=request.name)
            lines = (f"**{markdown_text(name)}.** {line}" for name, line in finding.legend.items())
            if finding.legend:
                st.caption("  \n".join(lines))
        return finding

    # Once the job rests it is drawn outside the refreshing fragment, whose buttons could not
    # move the sidebar.
    in_fragment = []

    def draw_if_running(_: Job) -> None:
        if job.running:
            in_fragment.append(draw())

    background.follow(request.name, draw_if_running)
    if not in_fragment and (finding := draw()):
        details(job, finding)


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


def with_preferences(present: Scenario, **preferences: Any) -> Scenario:
    """The sidebar's scenario without its preferences, so that they outdate no result."""
    kept = ("n_sought", "seed", "analyst_knows", "misreport")
    return present.without_preferences().changed(
        **{name: getattr(present, name) for name in kept}, **preferences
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


def start(request: Request) -> Job | None:
    """Returns the view's job, if it has one. It may be for earlier settings.

    Small studies follow the controls, but never displace one that somebody clicked for.
    """
    job = background.job(request.name)
    if job and job.subject == request:
        return job
    begin = partial(background.start, request.name, request, request.work)
    is_clicked_for = bool(job and job.is_clicked_for)
    if not is_clicked_for:
        if request.is_small() and fits_browser(*request.cost()):
            return begin()
        background.discard(request.name)
    if request.within_cap():

        def on_click() -> None:
            begin().is_clicked_for = not request.is_small()

        st.button(request.action, type="primary", icon=":material/play_arrow:", on_click=on_click)
    if is_clicked_for:
        st.warning("The results below are for your earlier settings. Running again replaces them.")
    return background.job(request.name)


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
