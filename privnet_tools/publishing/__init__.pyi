from .archive import archive_size as archive_size
from .draw import Release as Release, draw_release as draw_release, release as release
from .export import marked_network as marked_network, preference_csv as preference_csv
from .export_signs import (
    as_flipped as as_flipped,
    is_in_export_order as is_in_export_order,
    is_marked_flipped as is_marked_flipped,
    looks_exported as looks_exported,
)
from .given_preferences import preferences_for as preferences_for
from .guarantee import (
    CONDITION as CONDITION,
    PSEUDONYMS_ARE_NOT_ANONYMITY as PSEUDONYMS_ARE_NOT_ANONYMITY,
    Guarantee as Guarantee,
)
from .layer_names import numbered_layers as numbered_layers
from .ledger import (
    Spending as Spending,
    Subject as Subject,
    perhaps_spent_on as perhaps_spent_on,
    spent_on as spent_on,
    total_budget as total_budget,
    total_pair_budget as total_pair_budget,
)
from .node_list import likely_leak as likely_leak
from .plan import (
    NEVER_TWICE as NEVER_TWICE,
    NOTHING_ELSE as NOTHING_ELSE,
    ReleasePlan as ReleasePlan,
    preview_release as preview_release,
    pseudonyms_for as pseudonyms_for,
)
from .preference_table import (
    count_own_preferences as count_own_preferences,
    has_own_preferences as has_own_preferences,
    own_preferences as own_preferences,
    read_preferences as read_preferences,
    template_csv as template_csv,
)
from .reader import (
    holds_release as holds_release,
    is_release as is_release,
    read_release as read_release,
)
from .ways import way_name as way_name, ways_to_compare as ways_to_compare
