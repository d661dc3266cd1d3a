"""The controls of every page, which together make the scenario.

Each number in `scenarios/settings.py` gets one by itself. A control declared here under the name
of a field of `Scenario` fills that field.
"""

from collections.abc import Mapping
from typing import Any

from pages.state.choices import CONTROLS, Control, Number, Option, choose, own_choices, refuse
from pages.state.what_ifs import MAX_OWN_LEVELS, OWN, Heights, Levels
from privnet_core import Network
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import ANALYST_KNOWS, DISTRIBUTIONS, SETTINGS, Scenario, setting_of
from privnet_tools.formats import SAMPLES

GROUP_LEVELS = tuple(f"group_{position}" for position in range(MAX_COMMUNITIES))


def _number(name: str, default: float) -> Number[float]:
    setting = setting_of(name)
    return Number(name, default, setting.low, setting.high, setting.step)


SOURCE = Option("source", ("simulated", *SAMPLES, "upload"))
DISTRIBUTION = Option(
    "distribution", {name: kind.label for name, kind in DISTRIBUTIONS.items()}, "uniform"
)
NUMBERS = {name: _number(name, getattr(Scenario(), name)) for name in SETTINGS}
NUMBERS |= {name: _number(name, 0.2 if name == "group_0" else 0.8) for name in GROUP_LEVELS}
HISTOGRAM = Heights("histogram", Scenario().histogram)
OWN_LEVELS = Levels("own_levels", (), private=True)
# This holds the network with the choices from a table or a default on Release, if there are any.
GIVEN: Control[tuple[Network, ...]] = Control("given", (), private=True, reset_by=("source",))
ANALYST = Option("analyst_knows", ANALYST_KNOWS)
SEED = Number("seed", 0, 0, 999_999, 1)
N_SOUGHT = Number("n_sought", 0, 0, MAX_COMMUNITIES, 1)  # 0 is automatic

# The rest belong to some pages only, so they are no part of the scenario.
# A layer goes by its position from 1, which gives no name away. None is the most telling layer.
LAYER: Number[int | None] = Number(
    "layer", None, 1, 10**6, 1, page=("layers", "overview", "method"), reset_by=("source",)
)
LAST_MOVED: Control[str | None] = Control("last_moved", None, page=("overview", "method"))

# Real networks are small or sparse, and the default preferences leave nothing of them.
FAIRLY_OPEN: dict[str, Any] = {"distribution": "uniform", "low": 0.8, "high": 1.0}
# What a bare address opens on: both errors are near their medians. Seed 0 is among the worst.
TYPICAL: dict[str, Any] = {"seed": 36}


def defaults() -> dict[str, Any]:
    """Returns the default of each control that all pages share."""
    return {name: control.default for name, control in list(CONTROLS.items()) if not control.pages}


def values() -> dict[str, Any]:
    """Returns the value of each control that all pages share."""
    chosen = own_choices().values
    return {name: chosen.get(name, default) for name, default in defaults().items()}


def apply(**values: Any) -> None:
    """Move controls, each within its bounds. Call it from a callback, before they are drawn."""
    choose({name: value for name, value in values.items() if not name.startswith(OWN)})
    for name, level in values.items():
        if name.startswith(OWN):
            set_own_level(name.removeprefix(OWN), level)


def set_own_level(person: str, level: float | None) -> None:
    """Give a person a preference of their own. None hands them back to the distribution."""
    levels = dict(OWN_LEVELS.value) | {person: level}
    kept = tuple((name, own) for name, own in levels.items() if own is not None)
    if len(kept) > MAX_OWN_LEVELS:
        refuse(f"At most {MAX_OWN_LEVELS} people can have a level of their own. Remove one first.")
    else:
        OWN_LEVELS.set(kept)


def apply_only(values: Mapping[str, Any]) -> None:
    """Move these controls, and reset the others that all pages share."""
    choose({**defaults(), **values})


def switch_to(source: str, decision: str | None = None) -> None:
    """Choose a network, with the starting preferences that suit it unless the user has set any.

    Loaded files always start from their `decision`, so that real names meet nothing made up.
    """
    usual = {name: CONTROLS[name].default for name in FAIRLY_OPEN}
    starts = [FAIRLY_OPEN | {"distribution": kind} for kind in ("uniform", "file", "pair_epsilon")]
    if decision:
        apply(**FAIRLY_OPEN | {"distribution": decision})
    elif {name: CONTROLS[name].value for name in FAIRLY_OPEN} in (usual, *starts):
        apply(**(usual if source == "simulated" else FAIRLY_OPEN))
    if source in SAMPLES and SEED.value == TYPICAL["seed"]:
        # That seed is a poor draw of the samples. A link with only their name has the default too.
        SEED.set(SEED.default)
    apply(source=source, n_sought=0)
