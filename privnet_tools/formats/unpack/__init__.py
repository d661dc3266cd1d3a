"""From paths and archives to bytes, text and grids of cells."""
