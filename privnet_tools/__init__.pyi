from .analysis import (
    best_connected as best_connected,
    estimate_mixing as estimate_mixing,
    estimate_statistics as estimate_statistics,
)
from .figures import plot_sweep as plot_sweep
from .formats import (
    from_networkx as from_networkx,
    from_pandas as from_pandas,
    from_scipy as from_scipy,
    prepare as prepare,
    read_network as read_network,
    sample_network as sample_network,
    to_networkx as to_networkx,
    write_network as write_network,
)
from .publishing import (
    preview_release as preview_release,
    read_release as read_release,
    release as release,
)
from .scenarios.case import Case as Case, Received as Received
from .scenarios.grouping import Grouping as Grouping
from .scenarios.histograms import (
    MAX_BARS as MAX_BARS,
    N_BARS as N_BARS,
    histogram_of_counts as histogram_of_counts,
    histogram_of_preferences as histogram_of_preferences,
    preference_counts as preference_counts,
)
from .scenarios.numbers import (
    group_names as group_names,
    number_of as number_of,
    setting_of as setting_of,
    with_numbers as with_numbers,
)
from .scenarios.prediction import predict as predict, why_unpredictable as why_unpredictable
from .scenarios.scenario import Scenario as Scenario, own_distribution as own_distribution
from .scenarios.settings import (
    ANALYST_KNOWS as ANALYST_KNOWS,
    DISTRIBUTIONS as DISTRIBUTIONS,
    GENERAL_SETTINGS as GENERAL_SETTINGS,
    NETWORK_SETTINGS as NETWORK_SETTINGS,
    SETTINGS as SETTINGS,
)
from .scenarios.size_prediction import plan_size as plan_size
from .scenarios.stand_ins import Switches as Switches, run_steps as run_steps
from .scenarios.steps import Steps as Steps
from .scenarios.whatif import (
    Truth as Truth,
    analysts_view as analysts_view,
    flip_scenario as flip_scenario,
    score as score,
    truth_of as truth_of,
)
from .studies import (
    compare_alternatives as compare_alternatives,
    plan_privacy as plan_privacy,
    privacy_frontier as privacy_frontier,
    sweep as sweep,
    what_survives as what_survives,
)
from .support.rounding import (
    budget_text as budget_text,
    stated_epsilon as stated_epsilon,
)
