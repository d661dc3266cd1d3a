"""What all readers share: single values, column names, options and the report."""

from privnet_core.support.phrases import counted, quoted
from privnet_tools.formats.common.options import Options, Reading
from privnet_tools.formats.common.report import Report, View, damage_reported
