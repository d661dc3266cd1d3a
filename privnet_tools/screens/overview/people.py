"""Where each person is drawn: near the community found for them, in a seat that never changes.

Each community has a home, and a person's place is the homes' mean, weighted by their
probabilities. Their look is their true group's, so that only the places move with a slider.
"""

from typing import Any

import numpy as np

from privnet_core.detection import format_confidence
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_tools.figures.arrangement import drawn_people, thinning_note
from privnet_tools.scenarios.scenario import Scenario
from privnet_tools.scenarios.steps import Steps
from privnet_tools.screens.panels import people_panel

_MOST_IN_A_RING = 10
# Extra weight on the community found. In rows, a long drift would end in someone else's home.
_LOYALTY_IN_RING, _LOYALTY_IN_ROWS = 0.3, 0.85
_CLEARLY_BETTER = 2 / 3  # of the error of chance: guesses seldom come as low as this
_FAINT = "This beats guessing, but is too faint for a recipient to be sure of."
_GUESSWORK = "No communities can be detected. These places are guesses."


def communities_panel(steps: Steps, scenario: Scenario) -> dict[str, Any]:
    """What web/people.js draws. Its lists follow `drawn_people`."""
    found = steps.detected(scenario, "likelihood")
    matching, n_groups = steps.matched(scenario, "likelihood"), len(steps.grouping(scenario).names)
    assert found.probabilities is not None and found.confidence is not None

    # A home for every group, found or not, so that homes stay put; unless there are too many.
    everyone = np.arange(max(n_groups, found.probabilities.shape[1], matching.labels.max() + 1))
    homes = everyone if len(everyone) <= MAX_COMMUNITIES else np.unique(matching.labels)
    home_of = np.searchsorted(homes, matching.labels)
    centres = _centres(len(homes))
    centre_of_label = np.zeros((found.probabilities.shape[1], 2))
    centre_of_label[found.labels] = centres[home_of]
    loyalty = _LOYALTY_IN_RING if len(homes) <= _MOST_IN_A_RING else _LOYALTY_IN_ROWS
    drifts = (1 - loyalty) * (found.probabilities @ centre_of_label - centres[home_of])
    places = centres[home_of] + _beyond_the_surest(drifts, home_of)

    drawn = drawn_people(len(places))
    # Detection's own test of structure is cautious, so it can fail where most are well placed.
    verdict = ""
    if not found.has_structure:
        is_faint = matching.error < _CLEARLY_BETTER * steps.chance(scenario)
        verdict = _FAINT if is_faint else _GUESSWORK
    return people_panel(steps, scenario, matching) | {
        "homes": list(zip(homes.tolist(), centres.round(3).tolist(), strict=True)),
        "places": places[drawn].round(2).tolist(),
        "confidence": [format_confidence(value) for value in found.confidence[drawn]],
        "verdict": verdict,
        "is_guesswork": verdict == _GUESSWORK,
        "thinning": thinning_note(len(places)),
    }


def _beyond_the_surest(drifts: np.ndarray, home_of: np.ndarray) -> np.ndarray:
    """Each drift shortened by the least in its home, so that no home is drawn empty."""
    lengths = np.linalg.norm(drifts, axis=1).clip(1e-9)
    least = np.full(home_of.max() + 1, np.inf)
    np.minimum.at(least, home_of, lengths)
    return drifts * (1 - least[home_of] / lengths)[:, None]


def _centres(count: int) -> np.ndarray:
    """A ring of points or, for many, rows of them; from -1 to 1 both ways."""
    steps = np.arange(count)
    if count <= _MOST_IN_A_RING:
        angles = np.pi * (2 * steps - 1) / count + (np.pi / 4 if count == 2 else 0)
        points = np.column_stack([np.sin(angles), -np.cos(angles)])
    else:
        points = np.column_stack(np.divmod(steps, np.ceil(np.sqrt(count)))[::-1])
    points = points - (points.max(axis=0) + points.min(axis=0)) / 2
    return points / np.maximum(points.max(axis=0), 1e-9)
