"""The Groups page: the groups that are found, a set that is chosen, and the labels."""
