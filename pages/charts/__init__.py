from privnet_tools.figures import matrices as matrices, plots as plots
