"""The Load page, and the sidebar's upload box."""
