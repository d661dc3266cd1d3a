"""What is known of each tool that exports plain tables, a file a tool.

An adapter has two functions. `header_row(rows)` finds the tool's column names among a file's first
rows. `tidy(table, layout, report)` returns the table in a form that needs no knowledge of the tool,
or as it was if the tool did not write it.
"""

from privnet_tools.formats.tables.adapters import qualtrics, redcap, statnet, surveymonkey

ADAPTERS = (qualtrics, surveymonkey, redcap, statnet)
