"""The formats of network programs, which declare their vertices and edges."""
