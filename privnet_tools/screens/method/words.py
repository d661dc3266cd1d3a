"""The Method page's sentences that depend on its switches."""

from privnet_tools.figures.arrangement import thinning_note
from privnet_tools.figures.words import percent
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.stand_ins import Switches
from privnet_tools.screens.method.examples import EXAMPLES

NO_TRUTH = (
    "A release has no known groups, so there is no error to show. "
    "The steps run as they would for anyone who holds it."
)


def sentences(switches: Switches, layer: int, *, is_scored: bool) -> list[str]:
    """One for each of the five pictures."""
    combined = {"tucker": "Tucker", "sum": "The layers' sum", "one": f"Layer {layer + 1}"}
    centre = "median" if switches.medians else "mean"
    return [
        "A coin flips each pair. The more private a person, the noisier their row.",
        "Subtracting the expected flips brings the pattern back, though fainter."
        if switches.debias
        else "The layers go on as published, with the invented links still in them.",
        f"{combined[switches.combine]} makes each person a point. A community lies along a ray.",
        "Each point slides along its ray onto a sphere, so only its direction counts."
        if switches.normalise
        else "Lengths stay, though they show preference and activity, not community.",
        f"Everyone joins the nearest {centre} ⊕."
        + (" Rings mark the misplaced." if is_scored else ""),
    ]


def what_is_off(switches: Switches) -> str:
    """Such as "without debiasing"."""
    changes = {
        "without debiasing": not switches.debias,
        "with the layers summed": switches.combine == "sum",
        "with one layer": switches.combine == "one",
        "without normalising": not switches.normalise,
        "with K-means": not switches.medians,
    }
    made = [change for change, is_made in changes.items() if is_made]
    return made[0] if len(made) == 1 else f"with {len(made)} steps off"


def note(scenario: Scenario, switches: Switches, chance: float) -> str:
    """Why the switch matters if this is its example, and otherwise what to expect of it."""
    for example in EXAMPLES.values():
        if switches == example.switches and example.is_shown_by(scenario):
            return example.why
    guessing = f"Guessing misplaces {percent(chance)}."
    if switches == Switches():
        return f"Switch a step off to see what it adds. {guessing}"
    if switches.combine == "sum":
        guessing = f"When the layers agree, their sum does about as well as Tucker. {guessing}"
    return f"{guessing} This is one draw, so draw again before you trust a small gap."


def dots_note(kind: str, n_people: int, *, is_flat: bool) -> str:
    note = (
        "In steps 1 and 2, rows and columns are people, and orange is below 0. After that a dot "
        f"is a person, coloured by {kind}, and in step 5 by the community found."
    )
    if not is_flat:
        note += " People are drawn toward the groups that they resemble."
    return note + thinning_note(n_people)
