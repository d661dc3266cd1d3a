"""The Method page's sentences that depend on its switches."""

from pages.views.method.examples import EXAMPLES
from privnet_tools import Scenario, Switches
from privnet_tools.figures import percent, thinning_note

NO_TRUTH = (
    "A release comes with no truth, so there is no error to show. "
    "The steps run as they would for anyone who holds it."
)
_SUMMING = "When the layers agree, summing them does about as well as Tucker."


def sentences(switches: Switches, n_layers: int, layer: int, *, is_scored: bool) -> list[str]:
    """One for each of the five pictures."""
    combined = {
        "tucker": "The layers give" if n_layers > 1 else "The layer gives",
        "sum": "Their sum gives",
        "one": f"Layer {layer + 1} gives",
    }
    centre = "median" if switches.medians else "mean"
    return [
        "A coin flips each entry: the more private a person, the noisier their row.",
        "Subtracting the expected flips leaves the true rows on average, but fainter."
        if switches.debias
        else "The layers go on as published, with the coin's edges still in them.",
        f"{combined[switches.combine]} each person a point, and each clear community a ray.",
        "Each point slides along its ray onto a sphere, so only its direction counts."
        if switches.normalise
        else "Lengths stay, though they show preference and activity, not community.",
        f"Everyone joins the nearest cluster's {centre} ⊕"
        + ("; the misplaced are ringed." if is_scored else "."),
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
        return f"Switch a step off to see what it buys. {_SUMMING} {guessing}"
    summing = f"{_SUMMING} " * (switches.combine == "sum")
    return f"{summing}{guessing} This is one draw: try another seed before trusting a small gap."


def dots_note(kind: str, n_people: int, *, is_flat: bool) -> str:
    return (
        "Rows and columns are people, by community and from private to open; orange is below 0. "
        f"A dot is a person, coloured by {kind}, and in step 5 by the cluster found."
        + " Each group pulls those who resemble it toward its spoke." * (not is_flat)
        + thinning_note(n_people)
    )
