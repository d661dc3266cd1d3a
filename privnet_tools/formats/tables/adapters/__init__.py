"""What is known of each tool that exports plain tables, a file a tool.

An adapter's `tidy(table, layout, report)` returns the table in a form that needs no knowledge of
the tool, or as it was if the tool did not write it. A tool with several header rows also has
`header_row(rows)`, which finds the first of them.
"""

from privnet_tools.formats.tables.adapters import qualtrics, redcap, statnet, surveymonkey

TIDIERS = (qualtrics.tidy, surveymonkey.tidy, redcap.tidy, statnet.tidy)
HEADER_FINDERS = (qualtrics.header_row, surveymonkey.header_row)
