"""What all readers share: single values, column names, options and the report."""

from privnet_tools.formats.common.options import Layout, Options
from privnet_tools.formats.common.report import Report, View, damage_reported, quoted
