"""The formats that are not plain tables, a file each."""
