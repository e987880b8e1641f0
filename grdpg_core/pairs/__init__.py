"""P-values for pairs of vertices: from the paper's curve, by shuffling, or by redrawing."""
