"""What a grid of cells means: an edge list, a matrix, nodes or layers."""
