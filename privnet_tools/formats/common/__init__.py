"""What all readers share: single values, column names, options and the report."""
