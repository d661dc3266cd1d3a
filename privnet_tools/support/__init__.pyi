from .limits import MAX_FILE_BYTES as MAX_FILE_BYTES
from .locations import ASSETS as ASSETS, DASHBOARD as DASHBOARD
from .remedies import for_page as for_page, for_shell as for_shell
from .spreadsheet import csv_bytes as csv_bytes, is_number as is_number
from .terminal import printable as printable
