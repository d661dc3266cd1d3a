"""The Overview's screen. Each panel has a file here for its data, and one in web/ to draw it."""
