"""Every other vertex against one, most alike first."""

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats, Ints
from ..estimate import Estimate
from .corrections import adjust_p_values
from .curve import curve_tests
from .hypothesis import Hypothesis
from .peers import peers
from .shuffling.tables import ShuffledPairs

if TYPE_CHECKING:
    import pandas as pd


def pairs_with(estimate: Estimate, row: int) -> Ints:
    others = peers(estimate.network, row)
    others = others[others != row]
    return np.column_stack([np.full_like(others, row), others])


def curve_ranking(
    estimate: Estimate, hypothesis: Hypothesis, row: int, correction: str
) -> "pd.DataFrame":
    first, others = pairs_with(estimate, row).T
    found = curve_tests(estimate, hypothesis, first, others)
    # The statistic still ranks the vertices whose p-values all round to zero.
    unlikeness = hypothesis.law.extremeness(found.statistics)
    if hypothesis.test.question.null_is_different:
        unlikeness = -unlikeness
    order = np.argsort(unlikeness, kind="stable")
    if len(np.unique(found.df)) > 1:
        order = order[np.argsort(-found.p_values[order], kind="stable")]
    return _table(estimate, others, found.statistics, found.p_values, correction).iloc[order]


def shuffled_ranking(estimate: Estimate, found: ShuffledPairs, correction: str) -> "pd.DataFrame":
    table = _table(estimate, found.second, found.statistics, found.p_values, correction)
    table["least_p_value"] = found.least_p_values
    return table.iloc[np.lexsort((found.statistics, -found.p_values))]


def _table(
    estimate: Estimate, rows: Ints, statistics: Floats, p_values: Floats, correction: str
) -> "pd.DataFrame":
    import pandas as pd

    network = estimate.given
    columns = {
        "vertex": np.array(network.names, dtype=object)[rows],
        "statistic": statistics,
        "p_value": p_values,
        "p_adjusted": adjust_p_values(p_values, correction),
        "degree": network.degrees[rows],
    }
    if network.labels is not None:
        columns["label"] = np.array(network.labels, dtype=object)[rows]
    return pd.DataFrame(columns, index=rows)
