"""What was measured at the point chosen on the frontier, for pages that show only one draw."""

from pages.state.choices import Control
from pages.state.current_scenario import current_choice
from privnet_tools import Scenario

_CHOSEN: Control[tuple[object, str]] = Control("chosen_point", (None, ""), private=True)


def remember(measured: str) -> None:
    """Keep this plain sentence for the sidebar's scenario, once it has moved to the point."""
    if (scenario := current_choice()).has_original:
        _CHOSEN.set((scenario.changed(seed=0), measured))


def note(scenario: Scenario) -> str:
    """The mean and the target, if this scenario is the chosen point under any seed; else ""."""
    chosen, measured = _CHOSEN.value
    return f"This is one draw. {measured}" if chosen == scenario.changed(seed=0) else ""
