"""What the values in a column mean: names, ids, marks, codes for missing, and times."""
