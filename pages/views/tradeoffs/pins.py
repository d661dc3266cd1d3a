"""Scenarios kept from the sidebar, side by side."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from pages.shell.background import Job
from pages.shell.text import markdown_text
from pages.state import pins
from pages.views.tradeoffs import words
from pages.views.tradeoffs.study_panel import Request, draws_control, draws_input, run_and_show
from privnet_tools import Scenario
from privnet_tools.figures import METHOD_NAMES, Finding, epsilon_text, error_bars, percent
from privnet_tools.studies import Study, comparison_study, side_by_side_script

DRAWS = draws_control("pinned", 10)


@dataclass(frozen=True)
class SideBySide(Request):
    name = "privnet pins"

    named: dict[str, Scenario]
    replications: int

    def cost(self) -> list[Study]:
        return [
            comparison_study(scenario, alternatives=(), replications=self.replications)
            for scenario in self.named.values()
        ]

    def script(self) -> str:
        return side_by_side_script(self.named, self.replications)


def pin_button(scenario: Scenario) -> None:
    obstacle = pins.obstacle(scenario)
    st.button(
        obstacle or "Pin to compare",
        key="tradeoffs_pin",
        icon=":material/keep:",
        help="Keep the sidebar's settings, to compare under Pinned and on the Overview.",
        disabled=bool(obstacle),
        on_click=pins.add,
    )


def pins_view(scenario: Scenario) -> None:
    by_name = {pin.name: pin for pin in pins.pins()}
    named = {name: pin.scenario for name, pin in by_name.items()}
    if scenario not in named.values():
        named["Sidebar"] = scenario
    if len(named) == 1:
        st.markdown("Pin a scenario, then change the sidebar: the two stand side by side here.")
    answer = st.container()
    with st.container(horizontal=True):
        for name, one in named.items():
            with st.container(border=True, width=290, height="stretch", gap="xsmall"):
                _card(name, one, by_name.get(name))
    with answer:
        run_and_show(SideBySide(named, DRAWS.value), _finding)
    draws_input(DRAWS)


def _card(name: str, scenario: Scenario, pin: pins.Pin | None) -> None:
    st.markdown(f"**{name}**")
    network = words.network_words(scenario)
    network += f" ({pin.upload.name})" if pin and pin.upload else ""
    network += words.unusual_words(scenario)
    st.caption(markdown_text(f"{network}. {words.preference_words(scenario)}."))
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


def _finding(request: SideBySide, job: Job) -> Finding | None:
    found = {stage.study.fingerprint: stage.table() for stage in job.stages if stage.n_done}
    studies = zip(request.named, request.cost(), strict=True)
    tables = {
        name: found[study.fingerprint] for name, study in studies if study.fingerprint in found
    }
    if not tables:
        return None
    table = pd.concat(tables, names=["scenario"]).reset_index("scenario").reset_index(drop=True)
    budgets = table.mean_largest_pair_epsilon.map(epsilon_text)
    best = table.loc[table.mean_error.idxmin()]
    return Finding(
        title="Scenarios side by side",
        summary=[
            f"The fewest people are misplaced under {best.scenario}: {percent(best.mean_error)}."
        ],
        chart=error_bars(table, table.scenario + "<br>ε: " + budgets),
        how_to_read="Shorter is better, and whiskers are 95% intervals. ε is the budget of the "
        "least protected pair: smaller is more private.",
        readable=pd.DataFrame(
            {
                "Scenario": table.scenario,
                "Method": table.method.map(METHOD_NAMES),
                **words.error_columns(table),
                "Largest pair's budget": budgets,
                "Pairs with half that or more": table.mean_weakest_share.map(percent),
                "Draws": table.replications,
            }
        ),
        table=table,
        notes=[
            words.CAMPS,
            *(
                f"{name}: {words.preference_words(scenario)}. {words.setup(scenario)}"
                for name, scenario in request.named.items()
            ),
        ],
    )
