"""Tests for equality of latent positions in generalized random dot product graphs."""

from .corrections import adjust_p_values
from .datasets import load_dataset
from .dimension import scree, suggest_dimension
from .errors import NetworkError
from .evaluation import Evaluation, evaluate
from .model import Model, PairResult, fit, leading_spectrum
from .network import Network
from .preparation import prepare
from .readers import read_network
from .settings import Settings
from .shuffling.result import ShuffleResult

__all__ = [
    "Evaluation",
    "Model",
    "Network",
    "NetworkError",
    "PairResult",
    "Settings",
    "ShuffleResult",
    "adjust_p_values",
    "evaluate",
    "fit",
    "leading_spectrum",
    "load_dataset",
    "prepare",
    "read_network",
    "scree",
    "suggest_dimension",
]
