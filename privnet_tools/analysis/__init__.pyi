from .attributes import read_attributes as read_attributes
from .counts import estimate_statistics as estimate_statistics
from .entries import (
    Z_95 as Z_95,
    Estimates as Estimates,
    advised_min_preference as advised_min_preference,
)
from .mixing import (
    Mixing as Mixing,
    estimate_mixing as estimate_mixing,
    mixing_attributes as mixing_attributes,
)
from .ranks import best_connected as best_connected, likely_degrees as likely_degrees
