"""Tests for equality of latent positions in generalized random dot product graphs."""

from .corrections import adjust_p_values
from .datasets import load_dataset
from .dimension import scree, suggest_dimension
from .errors import NetworkError
from .evaluation import Evaluation, evaluate
from .explanation.profiles import LinkProfiles, link_profiles
from .explanation.sources import PopularityAndRole, neighbour_contributions, popularity_or_role
from .groups.alike import Likeness, are_alike
from .groups.grouping import Grouping, find_groups
from .groups.labels import LabelTest, label_test
from .model import Model, PairResult, fit, leading_spectrum
from .network import Network
from .preparation import prepare
from .readers import read_network
from .settings import Settings
from .shuffling.result import ShuffleResult

__all__ = [
    "Evaluation",
    "Grouping",
    "LabelTest",
    "Likeness",
    "LinkProfiles",
    "Model",
    "Network",
    "NetworkError",
    "PairResult",
    "PopularityAndRole",
    "Settings",
    "ShuffleResult",
    "adjust_p_values",
    "are_alike",
    "evaluate",
    "find_groups",
    "fit",
    "label_test",
    "leading_spectrum",
    "link_profiles",
    "load_dataset",
    "neighbour_contributions",
    "popularity_or_role",
    "prepare",
    "read_network",
    "scree",
    "suggest_dimension",
]
