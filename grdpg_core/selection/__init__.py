"""Which model fits: no communities, a block model, or a degree-corrected one?"""

from .clustering import clusters_for
from .cross_validation import ModelChoice, select_model
from .erdos_renyi import erdos_renyi_test
from .pair_tests import ModelTest, block_model_test

__all__ = [
    "ModelChoice",
    "ModelTest",
    "block_model_test",
    "clusters_for",
    "erdos_renyi_test",
    "select_model",
]
