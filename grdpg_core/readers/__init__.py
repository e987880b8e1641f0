"""Networks from files, tables and graphs, as people and their programs save them."""

from .questions import Answer, Question
from .reading import Reading, inspect_network, read_network

__all__ = ["Answer", "Question", "Reading", "inspect_network", "read_network"]
