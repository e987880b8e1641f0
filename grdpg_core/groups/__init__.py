"""Sets of vertices: finding those that play one role, and testing those that are given."""
