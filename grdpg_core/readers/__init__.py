"""Networks from files, tables and graphs, as people and their programs save them."""

from .reading import Reading, inspect_network, read_network

__all__ = ["Reading", "inspect_network", "read_network"]
