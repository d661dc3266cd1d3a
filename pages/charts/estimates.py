from privnet_tools.figures import against_truth as against_truth
