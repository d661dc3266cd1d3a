from .audit import CONFIDENCE as CONFIDENCE, audit_release as audit_release
from .belief import belief_bounds as belief_bounds
from .exposure import (
    most_open_other as most_open_other,
    weakest_budgets as weakest_budgets,
)
from .giveaway import (
    USUAL_PRIOR as USUAL_PRIOR,
    Figure as Figure,
    Giveaway as Giveaway,
    expected_giveaway as expected_giveaway,
    least_protected as least_protected,
    percent as percent,
)
from .leak import GROUP_CHOICE as GROUP_CHOICE, preferences_from_degrees as preferences_from_degrees
from .recovery import (
    Recovery as Recovery,
    Roc as Roc,
    score_observers as score_observers,
)
