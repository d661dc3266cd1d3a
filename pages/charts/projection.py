from privnet_tools.figures import MOST_IN_A_PLANE as MOST_IN_A_PLANE, SteadyView as SteadyView
