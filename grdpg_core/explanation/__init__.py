"""Why two vertices differ, and by how much."""
