"""The formats of network programs, which declare their vertices and edges.

These modules serve `read_network`, and are no part of the public API.
"""
