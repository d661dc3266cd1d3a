"""What the Overview shows besides its live screen, which is in screens/overview/."""
