"""One person's analysis, its state and its address."""
