from .locations import ASSETS as ASSETS, DASHBOARD as DASHBOARD
from .spreadsheet import csv_bytes as csv_bytes, is_number as is_number
