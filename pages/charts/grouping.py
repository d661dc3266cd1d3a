"""Forwards to the reports."""

from privnet_tools.reports import Grouping as Grouping
