"""Networks from files, tables and graphs, as people and their programs save them."""

from . import _limits as limits
from ._job import Options
from ._unpacking import SAVED_ANALYSIS, load_bytes
from .questions import Answer, Question
from .reading import Reading, inspect_network, read_network

__all__ = [
    "SAVED_ANALYSIS",
    "Answer",
    "Options",
    "Question",
    "Reading",
    "inspect_network",
    "limits",
    "load_bytes",
    "read_network",
]
