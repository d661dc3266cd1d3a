"""The one decision: how private everyone is, and whether the layers are merged.

It lives in the sidebar's own controls, so Overview, Risk and Release cannot disagree about it.
"""

from pages.state import controls

# These distributions can be released. Any other makes up the preferences.
RELEASABLE = {
    "file": "Each person's own choice",
    "pair_epsilon": "A budget for everything between two people",
    "epsilon": "A budget for each link",
}


def decide(budget: float, way: int) -> None:
    """Make a pair budget the decision. Call it from a callback."""
    controls.apply(distribution="pair_epsilon", pair_epsilon=budget, merge_at_least=way)
    controls.OWN_LEVELS.set(())  # Otherwise some pairs would have another budget.
