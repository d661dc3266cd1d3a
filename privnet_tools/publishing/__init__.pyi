from .archive import archive_size as archive_size
from .draw import (
    NEVER_TWICE as NEVER_TWICE,
    Release as Release,
    pseudonyms_for as pseudonyms_for,
    release as release,
)
from .export import preference_csv as preference_csv
from .given_preferences import preferences_for as preferences_for
from .guarantee import (
    CONDITION as CONDITION,
    PSEUDONYMS_ARE_NOT_ANONYMITY as PSEUDONYMS_ARE_NOT_ANONYMITY,
    Guarantee as Guarantee,
    is_merged as is_merged,
)
from .ledger import (
    Spending as Spending,
    Subject as Subject,
    spent_on as spent_on,
    total_budget as total_budget,
    total_pair_budget as total_pair_budget,
)
from .node_list import likely_leak as likely_leak
from .preference_table import (
    has_own_preferences as has_own_preferences,
    own_preferences as own_preferences,
    read_preferences as read_preferences,
    template_csv as template_csv,
)
from .reader import is_release as is_release, read_release as read_release
from .recommendation import (
    APART as APART,
    Comparison as Comparison,
    Option as Option,
    options_for as options_for,
    reference as reference,
)
from .ways import way_name as way_name, ways_to_compare as ways_to_compare
