"""Joining what all the files gave into one network."""
