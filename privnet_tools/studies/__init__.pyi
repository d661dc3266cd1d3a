from .alternatives import (
    ALTERNATIVE_NAMES as ALTERNATIVE_NAMES,
    POLICIES as POLICIES,
    compare_alternatives as compare_alternatives,
    comparison_study as comparison_study,
)
from .engine.pool import Pool as Pool
from .engine.results import Results as Results
from .engine.runner import Runner as Runner, run_study as run_study
from .engine.study import Cell as Cell, Study as Study, fits_browser as fits_browser
from .frontier import plan_privacy as plan_privacy, privacy_frontier as privacy_frontier
from .outlook import (
    better_way as better_way,
    draws_for as draws_for,
    measure_outlook as measure_outlook,
)
from .own_methods import PREDICTED as PREDICTED
from .recipient import Recipient as Recipient
from .script import (
    files_needed as files_needed,
    sample_name as sample_name,
    side_by_side_script as side_by_side_script,
    study_script as study_script,
)
from .search import BUDGETS as BUDGETS, Answer as Answer, Search as Search
from .survival import (
    ANALYSES as ANALYSES,
    Survival as Survival,
    survival_study as survival_study,
    survival_table as survival_table,
    what_survives as what_survives,
)
from .sweeps import sweep as sweep, sweep_study as sweep_study
