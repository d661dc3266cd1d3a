from .cache import Cache as Cache, Result as Result, footprint as footprint
from .capacity import cores as cores, memory_bytes as memory_bytes
from .limits import (
    BROWSER_STUDY_ENTRIES as BROWSER_STUDY_ENTRIES,
    BROWSER_STUDY_RUNS as BROWSER_STUDY_RUNS,
    MAX_FILE_BYTES as MAX_FILE_BYTES,
    is_live as is_live,
)
from .locations import ASSETS as ASSETS, DASHBOARD as DASHBOARD
from .remedies import for_shell as for_shell, reworded as reworded
from .spreadsheet import csv_bytes as csv_bytes
from .terminal import printable as printable
