"""Tests for equality of latent positions in generalized random dot product graphs."""

from .errors import NetworkError
from .network import Network

__all__ = ["Network", "NetworkError"]
