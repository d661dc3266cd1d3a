"""Community detection from a flipped network and its preferences alone."""

from privnet_core.detection.elbow import (
    Elbow,
    Strengths,
    estimate_communities,
    singular_values,
    weighted_strengths,
)
from privnet_core.detection.genie import genie_labels
from privnet_core.detection.kmedians import unit_rows
from privnet_core.detection.methods import DEFAULT_METHODS, METHODS, detect
from privnet_core.detection.result import Detection, format_confidence, format_implied_error

__all__ = [
    "DEFAULT_METHODS",
    "METHODS",
    "Detection",
    "Elbow",
    "Strengths",
    "detect",
    "estimate_communities",
    "format_confidence",
    "format_implied_error",
    "genie_labels",
    "singular_values",
    "unit_rows",
    "weighted_strengths",
]
