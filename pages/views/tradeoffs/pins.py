"""Scenarios kept from the sidebar, side by side."""

import math
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from pages.charts.text import METHOD_NAMES, markdown_text
from pages.shell.background import Job
from pages.state import controls, session
from pages.state.choices import Control
from pages.views.tradeoffs import charts, words
from pages.views.tradeoffs.report import Finding
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_tools import Scenario
from privnet_tools.studies import Runner, Study, comparison_study, side_by_side_script

MAX_PINS = 6
_CARDS_IN_A_ROW = 4

PINS: Control[tuple["Pin", ...]] = Control("tradeoffs_pins", (), page="tradeoffs", private=True)
DRAWS = draws_control("pinned", 10)


@dataclass(frozen=True)
class Pin:
    name: str
    scenario: Scenario
    network_name: str = field(compare=False)
    sidebar: dict[str, Any] = field(compare=False)
    tables: dict[int, pd.DataFrame] = field(compare=False)  # finished ones, by replications

    def study(self, replications: int) -> Study:
        return comparison_study(self.scenario, alternatives=(), replications=replications)


@dataclass(frozen=True)
class SideBySide(Request):
    name = "privnet pins"

    pins: tuple[Pin, ...]
    replications: int

    def cost(self) -> list[Study]:
        return [pin.study(self.replications) for pin in self.pins]

    def work(self, run: Runner) -> None:
        for pin in self.pins:
            if self.replications not in pin.tables:
                pin.tables[self.replications] = run(pin.study(self.replications)).table()

    def script(self) -> str:
        return side_by_side_script({pin.name: pin.scenario for pin in self.pins}, self.replications)


def pin_button(scenario: Scenario) -> None:
    pins = PINS.value
    pinned = next((pin for pin in pins if pin.scenario == scenario), None)
    taken = {pin.name for pin in pins}
    name = next(name for number in count(1) if (name := f"Pin {number}") not in taken)
    st.button(
        f"Pinned as {pinned.name}" if pinned else "Pin this scenario",
        key="tradeoffs_pin",
        icon=":material/keep:",
        help=f"Keep the sidebar's settings, to compare under Pinned. It holds {MAX_PINS} at most.",
        disabled=bool(pinned) or len(pins) >= MAX_PINS,
        on_click=PINS.set,
        args=((*pins, _from_sidebar(name, scenario)),),
    )


def pins_view(scenario: Scenario) -> None:
    shown = list(PINS.value)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replications = draws_input(DRAWS)
        st.caption("Pin a scenario, then change the sidebar: the two stand side by side here.")
    if all(pin.scenario != scenario for pin in shown):
        shown.append(_from_sidebar("Sidebar", scenario))
    for start in range(0, len(shown), _CARDS_IN_A_ROW):
        columns = st.columns(min(max(len(shown), 2), _CARDS_IN_A_ROW))
        for pin, column in zip(shown[start:], columns, strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _card(pin)
    run_and_show(SideBySide(tuple(shown), replications), _finding)


def _from_sidebar(name: str, scenario: Scenario) -> Pin:
    values = controls.values()
    network = words.network_words(scenario)
    if values["source"] == "upload" and (upload := session.upload()):
        network += f" ({upload.name})"
    return Pin(
        name, scenario, network, values, session.remember("pin tables", scenario, dict, keep=8)
    )


def _card(pin: Pin) -> None:
    st.markdown(f"**{pin.name}**")
    network = pin.network_name + words.unusual_words(pin.scenario)
    st.caption(markdown_text(f"{network}. {words.preference_words(pin.scenario)}."))
    if pin in PINS.value:
        with st.container(horizontal=True, gap="xsmall"):
            upload = session.upload()
            replaced = pin.sidebar["source"] == "upload" and (
                upload is None or upload.data != pin.scenario.network
            )
            st.button(
                "Restore",
                key=f"tradeoffs_restore {pin.name}",
                help="Its network is no longer loaded." if replaced else "Move the sidebar to it.",
                disabled=replaced,
                on_click=controls.apply_only,
                args=(pin.sidebar,),
            )
            st.button(
                "Unpin",
                key=f"tradeoffs_unpin {pin.name}",
                on_click=lambda: PINS.set(tuple(kept for kept in PINS.value if kept != pin)),
            )


def _finding(request: SideBySide, _: Job) -> Finding | None:
    done = [pin for pin in request.pins if request.replications in pin.tables]
    if not done:
        return None
    tables = {pin.name: pin.tables[request.replications] for pin in done}
    table = pd.concat(tables, names=["scenario"]).reset_index("scenario").reset_index(drop=True)
    budgets = words.budget_columns(table)
    edge, pair = budgets.values()
    exposed = table.mean_typical_epsilon == math.inf
    epsilons = ("ε " + edge + " an edge<br>" + pair + " a pair").mask(exposed, edge)
    return Finding(
        title="Scenarios side by side",
        summary=[],
        chart=charts.error_bars(table, table.scenario + "<br>" + epsilons),
        how_to_read=(
            "Shorter is better; whiskers are 95% intervals. ε is the typical (median) budget: "
            "smaller is more private."
        ),
        readable=pd.DataFrame(
            {
                "Scenario": table.scenario,
                "Method": table.method.map(METHOD_NAMES),
                **words.error_columns(table),
                **budgets,
                "Draws": table.replications,
            }
        ),
        table=table,
        notes=[
            words.CAMPS,
            *(
                f"{pin.name}: {words.preference_words(pin.scenario)}. " + words.setup(pin.scenario)
                for pin in done
            ),
        ],
    )
