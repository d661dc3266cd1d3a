"""Follow a `Reading`. Nothing here guesses."""
