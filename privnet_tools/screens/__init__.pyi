from .bundling import WEB as WEB, component_script as component_script, joined as joined
from .elbow import count_above_noise as count_above_noise, elbow_panel as elbow_panel
from .links import links_picture as links_picture
from .matrices import full_ink as full_ink, matrix_picture as matrix_picture
from .method.examples import EXAMPLES as EXAMPLES
from .method.frame import METHOD as METHOD
from .overview.frame import OVERVIEW as OVERVIEW
from .panels import NAME_LENGTH as NAME_LENGTH
from .screen import Options as Options, Screen as Screen, as_json as as_json
from .shared_page import (
    DEFAULT_TITLE as DEFAULT_TITLE,
    WHY_PUBLIC as WHY_PUBLIC,
    is_own_network as is_own_network,
    most_frames as most_frames,
    shared_html as shared_html,
)
from .sliders import curve_reach as curve_reach, ranged_slider as ranged_slider
