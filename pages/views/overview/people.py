"""Where each person is drawn: near the community found for them, in a seat that never changes.

Each community has a home, and a person's place is the homes' mean, weighted by their
probabilities. Their colour is their true group's, so that only the places move with a slider.
"""

from typing import Any

import numpy as np

from pages.charts.people import drawn_people, thinning_note
from pages.charts.plots import GREY, community_colour
from pages.charts.text import shortened
from pages.state import results
from privnet_core.detection import format_confidence
from privnet_core.support import MAX_COMMUNITIES
from privnet_tools import Scenario

_MOST_IN_A_RING = 10
# Extra weight on the community found. In rows, a long drift would end in someone else's home.
_LOYALTY_IN_RING, _LOYALTY_IN_ROWS = 0.3, 0.85
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def people(scenario: Scenario) -> dict[str, Any]:
    found = results.detected(scenario, "likelihood")
    matching, groups = results.matched(scenario, "likelihood"), results.grouping(scenario)
    flipped, n_groups = results.flipped(scenario), len(groups.names)
    assert found.probabilities is not None and found.confidence is not None

    # A home for every group, found or not, so that homes stay put; unless there are too many.
    everyone = np.arange(max(n_groups, found.probabilities.shape[1], matching.labels.max() + 1))
    homes = everyone if len(everyone) <= MAX_COMMUNITIES else np.unique(matching.labels)
    home_of = np.searchsorted(homes, matching.labels)
    centres = _centres(len(homes))
    centre_of_label = np.zeros((found.probabilities.shape[1], 2))
    centre_of_label[found.labels] = centres[home_of]
    loyalty = _LOYALTY_IN_RING if len(homes) <= _MOST_IN_A_RING else _LOYALTY_IN_ROWS
    places = loyalty * centres[home_of] + (1 - loyalty) * found.probabilities @ centre_of_label

    drawn = drawn_people(len(places))
    codes = groups.codes[drawn]
    looks = [
        {"name": shortened(name, 18), "colour": community_colour(code)}
        for code, name in enumerate(groups.names)
    ]
    return {
        "homes": [
            (looks[home] if home < n_groups else {"name": "extra", "colour": GREY})
            | {"place": centre}
            for home, centre in zip(homes, centres.round(3).tolist(), strict=True)
        ],
        "groups": [*looks, {"name": "unknown", "colour": GREY}],  # so that -1 is unknown
        "crowd": int(np.bincount(codes + 1).max()),
        "names": [shortened(flipped.network.nodes[person], 60) for person in drawn],
        "group": codes.tolist(),
        "home": home_of[drawn].tolist(),
        "places": places[drawn].round(3).tolist(),
        "seats": _seats(codes).round(2).tolist(),
        "misplaced": matching.misplaced[drawn].tolist(),
        "preferences": flipped.preferences[drawn].round(2).tolist(),
        "confidence": [format_confidence(value) for value in found.confidence[drawn]],
        "caution": " (optimistic: the model fits badly)" if found.fits_badly else "",
        "how_to_read": f"A dot is a person, coloured by {groups.kind}"
        f"{' (grey: none)' * bool((codes < 0).any())}. The misplaced are ringed, and the "
        f"uncertain drift away.{thinning_note(len(places))}",
    }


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


def _seats(codes: np.ndarray) -> np.ndarray:
    """Each group spread over the unit disc like a sunflower's seeds, each turned its own way."""
    seats = np.zeros((len(codes), 2))
    for code in np.unique(codes):
        rank = np.arange(np.count_nonzero(codes == code))
        radius, angle = np.sqrt((rank + 0.5) / len(rank)), rank * _GOLDEN_ANGLE + code
        seats[codes == code] = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    return seats
