from . import palette as palette, plots as plots
from .arrangement import (
    Arrangement as Arrangement,
    by_community as by_community,
    by_preference as by_preference,
    opening_layer as opening_layer,
    thinning_note as thinning_note,
)
from .brief import Proposal as Proposal, brief_html as brief_html
from .curves import add_curve as add_curve
from .estimates import against_truth as against_truth, ranks_chart as ranks_chart
from .finding import Finding as Finding, html_report as html_report
from .frontier_chart import (
    answer_words as answer_words,
    frontier_figure as frontier_figure,
    mark_point as mark_point,
    readable_frontier as readable_frontier,
)
from .projection import SteadyView as SteadyView
from .proposal import advice as advice, outlook_sentence as outlook_sentence, scoring as scoring
from .study_chart import (
    DEFAULT_BOUNDARY as DEFAULT_BOUNDARY,
    alternatives_chart as alternatives_chart,
    error_bars as error_bars,
    plot_sweep as plot_sweep,
    ranked as ranked,
    sweep_chart as sweep_chart,
)
from .study_map import predicted_map as predicted_map
from .study_parts import (
    STUDY_METHOD_NAMES as STUDY_METHOD_NAMES,
    WHOSE as WHOSE,
    margins as margins,
)
from .survival_chart import (
    survival_figure as survival_figure,
    survival_sentence as survival_sentence,
    survival_words as survival_words,
)
from .words import (
    METHOD_NAMES as METHOD_NAMES,
    SCALE as SCALE,
    SOURCE_NAMES as SOURCE_NAMES,
    budget_note as budget_note,
    budget_sentence as budget_sentence,
    budget_words as budget_words,
    counted as counted,
    epsilon_text as epsilon_text,
    layer_names as layer_names,
    listed as listed,
    percent as percent,
    plotly_text as plotly_text,
    shortened as shortened,
    stated_text as stated_text,
    what_if_words as what_if_words,
    with_margin as with_margin,
)
