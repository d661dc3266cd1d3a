from .bundle import component_script as component_script
from .elbow import count_above_noise as count_above_noise, elbow_panel as elbow_panel
from .matrices import (
    full_ink as full_ink,
    matrix_bands as matrix_bands,
    matrix_picture as matrix_picture,
)
from .overview.frame import OVERVIEW as OVERVIEW
from .overview.headline import budget_sentence as budget_sentence
from .screen import (
    Options as Options,
    Screen as Screen,
    as_json as as_json,
)
from .shared_page import (
    DEFAULT_TITLE as DEFAULT_TITLE,
    WHY_PUBLIC as WHY_PUBLIC,
    is_own_network as is_own_network,
    most_frames as most_frames,
    shared_html as shared_html,
)
from .sliders import ranged_slider as ranged_slider, with_note as with_note
