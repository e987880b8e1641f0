"""Who changed? The shuffle test with one vertex on both sides, before and after."""

from .periods import Periods, trimmed_alike
from .testing import Change, changes
