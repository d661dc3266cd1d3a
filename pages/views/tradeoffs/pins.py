"""Scenarios kept from the sidebar, side by side."""

import math
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.shell.text import markdown_text
from pages.state import pins, session
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_tools import Scenario
from privnet_tools.figures import METHOD_NAMES, Finding, error_bars
from privnet_tools.studies import Runner, Study, comparison_study, side_by_side_script

_CARDS_IN_A_ROW = 4

DRAWS = draws_control("pinned", 10)


@dataclass(frozen=True)
class Entry:
    """A pin, or the sidebar itself, in the comparison."""

    name: str
    scenario: Scenario
    tables: dict[int, pd.DataFrame] = field(compare=False)  # finished ones, by replications

    @classmethod
    def of(cls, name: str, scenario: Scenario) -> "Entry":
        return cls(name, scenario, session.remember("pin tables", scenario, dict))

    def study(self, replications: int) -> Study:
        return comparison_study(self.scenario, alternatives=(), replications=replications)


@dataclass(frozen=True)
class SideBySide(Request):
    name = "privnet pins"

    pins: tuple[Entry, ...]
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
    obstacle = pins.obstacle(scenario)
    st.button(
        obstacle or "Pin this scenario",
        key="tradeoffs_pin",
        icon=":material/keep:",
        help="Keep the sidebar's settings, to compare under Pinned and on the Overview.",
        disabled=bool(obstacle),
        on_click=pins.add,
    )


def pins_view(scenario: Scenario) -> None:
    shown: list[tuple[Entry, pins.Pin | None]] = [
        (Entry.of(pin.name, pin.scenario), pin) for pin in pins.pins()
    ]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replications = draws_input(DRAWS)
        st.caption("Pin a scenario, then change the sidebar: the two stand side by side here.")
    if all(entry.scenario != scenario for entry, _ in shown):
        shown.append((Entry.of("Sidebar", scenario), None))
    for start in range(0, len(shown), _CARDS_IN_A_ROW):
        columns = st.columns(min(max(len(shown), 2), _CARDS_IN_A_ROW))
        for (entry, pin), column in zip(shown[start:], columns, strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _card(entry, pin)
    run_and_show(SideBySide(tuple(entry for entry, _ in shown), replications), _finding)


def _card(entry: Entry, pin: pins.Pin | None) -> None:
    st.markdown(f"**{entry.name}**")
    network = words.network_words(entry.scenario)
    network += f" ({pin.upload.name})" if pin and pin.upload else ""
    network += words.unusual_words(entry.scenario)
    st.caption(markdown_text(f"{network}. {words.preference_words(entry.scenario)}."))
    if pin:
        with st.container(horizontal=True, gap="xsmall"):
            st.button(
                "Restore",
                key=f"tradeoffs_restore {pin.name}",
                help="Move the sidebar to it."
                if pin.can_restore
                else "Its network is no longer loaded.",
                disabled=not pin.can_restore,
                on_click=pins.restore,
                args=(pin,),
            )
            st.button(
                "Unpin", key=f"tradeoffs_unpin {pin.name}", on_click=pins.remove, args=(pin.number,)
            )


def _finding(request: SideBySide, _: Job) -> Finding | None:
    done = [pin for pin in request.pins if request.replications in pin.tables]
    if not done:
        return None
    tables = {pin.name: pin.tables[request.replications] for pin in done}
    table = pd.concat(tables, names=["scenario"]).reset_index("scenario").reset_index(drop=True)
    budgets = words.budget_columns(table)
    edge, pair, _share = budgets.values()
    exposed = table.mean_largest_epsilon == math.inf
    epsilons = ("ε up to " + edge + " an edge<br>" + pair + " a pair").mask(exposed, "some " + edge)
    return Finding(
        title="Scenarios side by side",
        summary=[],
        chart=error_bars(table, table.scenario + "<br>" + epsilons),
        how_to_read=(
            "Shorter is better; whiskers are 95% intervals. ε is the least protected pair's "
            "budget, and smaller is more private. The table says how many pairs come near it."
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
