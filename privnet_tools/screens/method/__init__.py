"""The Method page's screen: Algorithm 1 in five pictures, with a switch on each step."""
