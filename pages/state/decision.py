"""The one decision: a pair budget for everyone, and a way to publish the layers.

It lives in the sidebar's own controls, so Overview, Risk and Release cannot disagree about it.
"""

from pages.state import controls
from pages.state.choices import Control

# Only a deliberate choice may outrank the preferences that people gave in a node table.
IS_DECIDED = Control("is_decided", False, page="release", reset_by=("source",))


def decide(budget: float, way: int) -> None:
    """Make this the decision. Call it from a callback."""
    controls.apply(distribution="pair_epsilon", pair_epsilon=budget, merge_at_least=way)
    controls.OWN_LEVELS.set(())  # or some pairs would have another budget
    IS_DECIDED.set(True)
