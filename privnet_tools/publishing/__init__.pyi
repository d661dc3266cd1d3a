from .chosen_preferences import with_default as with_default
from .conditions import ACCEPTANCES as ACCEPTANCES
from .draw import Release as Release, draw_release as draw_release, release as release
from .export import (
    as_flipped as as_flipped,
    is_marked_flipped as is_marked_flipped,
    marked_network as marked_network,
    preference_csv as preference_csv,
)
from .guarantee import (
    CONDITION as CONDITION,
    DIRECTION_IS_LOST as DIRECTION_IS_LOST,
    PSEUDONYMS_ARE_NOT_ANONYMITY as PSEUDONYMS_ARE_NOT_ANONYMITY,
    Guarantee as Guarantee,
)
from .layer_names import numbered_layers as numbered_layers
from .ledger import Subject as Subject, total_pair_budget as total_pair_budget
from .plan import ReleasePlan as ReleasePlan, preview_release as preview_release
from .preference_table import (
    template_csv as template_csv,
    with_preference_table as with_preference_table,
)
from .reader import holds_release as holds_release, read_release as read_release
from .ways import way_name as way_name, ways_to_compare as ways_to_compare
