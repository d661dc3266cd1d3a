"""Community detection from a flipped network and its preferences alone."""

from privnet_core.detection.debiasing import Layers, debias
from privnet_core.detection.elbow import (
    Elbow,
    Strengths,
    estimate_communities,
    singular_values,
    weighted_strengths,
)
from privnet_core.detection.genie import genie_labels
from privnet_core.detection.kmedians import k_medians, unit_rows
from privnet_core.detection.methods import DEFAULT_METHODS, METHODS, detect
from privnet_core.detection.result import Detection, format_confidence
from privnet_core.detection.tucker import tucker_embedding

__all__ = [
    "DEFAULT_METHODS",
    "METHODS",
    "Detection",
    "Elbow",
    "Layers",
    "Strengths",
    "debias",
    "detect",
    "estimate_communities",
    "format_confidence",
    "genie_labels",
    "k_medians",
    "singular_values",
    "tucker_embedding",
    "unit_rows",
    "weighted_strengths",
]
