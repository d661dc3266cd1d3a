"""A what-if: what it depends on, and one pass through the method."""
