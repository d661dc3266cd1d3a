"""The one decision: how private everyone is, and whether the layers are merged.

It lives in the sidebar's own controls, so Overview, Risk and Release cannot disagree about it.
"""

# These distributions can be released. Any other makes up the preferences.
RELEASABLE = {
    "file": "Each person's own choice",
    "pair_epsilon": "A budget for everything between two people",
    "epsilon": "A budget for each link",
}
