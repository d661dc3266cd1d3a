"""The steps, pictures and scenarios of the Method page."""
