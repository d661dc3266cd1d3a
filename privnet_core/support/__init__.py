"""What every other folder leans on: errors, limits, seeds, bits and progress."""

from privnet_core.support.errors import LimitError, PrivNetError, SettingError
from privnet_core.support.lazy import cached_property
from privnet_core.support.limits import MAX_COMMUNITIES
from privnet_core.support.progress import Progress, at_pause_points
