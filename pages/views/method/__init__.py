"""What is chosen on the Method page. Its live screen is in screens/method/."""
