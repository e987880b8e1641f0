"""How well a test's verdicts agree with known labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats
from ..checks import check_alpha, check_count
from ..errors import NetworkError
from ..model import Model
from ..pairs.peers import across_sides

if TYPE_CHECKING:
    import pandas as pd

ROC_POINTS = 400


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Untestable pairs and vertices without a label are left out of every share.

    `sensitivity` is the share of different-label pairs called different, and `specificity` the
    share of same-label pairs called the same. `roc` has the columns (1 - specificity, sensitivity).
    `misfits` ranks the vertices by how badly their verdicts agree with their label.
    """

    sensitivity: float
    specificity: float
    auc: float
    n_pairs: int
    n_untestable: int
    n_vertices: int
    sampled: bool
    roc: Floats
    misfits: "pd.DataFrame"


def evaluate(
    model: Model,
    test: str = "T",
    alpha: float = 0.05,
    direction: str | None = None,
    alternative: str | None = None,
    *,
    attribute: str | None = None,
    max_vertices: int = 3000,
    seed: int = 0,
    shuffles: int | None = None,
    workers: int | None = None,
    vertices: Sequence[str] | None = None,
) -> Evaluation:
    """Test all pairs of labelled vertices, and score the verdicts against the labels.

    Parameters
    ----------
    model : Model
    test, direction, alternative
        As for `Model.test`.
    alpha : float
        A p-value below this counts as a finding.
    attribute : str, optional
        Which label; the first by default.
    max_vertices : int
        With more labelled vertices than this, a sample of this many is used.
    seed : int
        Decides the sample and the shuffles.
    shuffles : int, optional
        If given, as 1999, each pair gets the shuffle test and not the curve. That takes a fit for
        each pair, so lower `max_vertices` on a large network.
    workers : int, optional
        How many processes shuffle; all cores by default, unless the work is short.
    vertices : list of str, optional
        Score only these, such as one side of a two-mode network.

    Returns
    -------
    Evaluation

    Examples
    --------
    >>> from grdpg_core import fit, load_dataset
    >>> round(evaluate(fit(load_dataset("football"))).auc, 2)
    0.98
    """
    import pandas as pd
    from sklearn.metrics import auc, roc_curve

    check_alpha(alpha)
    check_count("max_vertices", max_vertices, least=3)
    check_count("seed", seed, least=0)
    hypothesis, network = model.hypothesis(test, direction, alternative), model.network
    labels = np.array(network.attribute(attribute), dtype=object)
    rows = np.flatnonzero(labels != "")
    if vertices is not None:
        rows = np.intersect1d(rows, [network.index(name) for name in vertices]).astype(np.intp)
    if sampled := len(rows) > max_vertices:
        rows = np.sort(np.random.default_rng(seed).choice(rows, max_vertices, replace=False))
    names = [network.names[row] for row in rows]
    codes, groups = pd.factorize(labels[rows])

    if shuffles is None:
        p_values = model.p_values(test, names, direction, alternative)
    else:
        p_values = model.shuffled_p_values(
            test, names, direction, shuffles=shuffles, seed=seed, workers=workers
        )
    above = ~(np.tri(len(rows), dtype=bool) | across_sides(network, rows[:, None], rows))
    tested = above & ~np.isnan(p_values)
    differs = (codes[:, None] != codes)[tested]
    if differs.all() or not differs.any():
        raise NetworkError(
            "Accuracy needs testable pairs with the same label and pairs with different ones. "
            "Choose a label that sorts the vertices into a few groups, or fewer dimensions."
        )
    reversed_null = hypothesis.test.question.null_is_different
    called_different = (p_values < alpha) != reversed_null
    evidence = p_values[tested] if reversed_null else -p_values[tested]
    false_rate, true_rate, _ = roc_curve(differs, evidence)
    shown = np.searchsorted(false_rate + true_rate, np.linspace(0, 2, ROC_POINTS))

    called_same = tested & ~called_different
    members = np.eye(len(groups), dtype=np.float32)[codes]
    with np.errstate(invalid="ignore"):
        alike = ((called_same | called_same.T) @ members) / ((tested | tested.T) @ members)
    own = alike[np.arange(len(rows)), codes]
    rival = np.where((members > 0) | np.isnan(alike), -1, alike)
    misfits = pd.DataFrame(
        {
            "vertex": names,
            "label": labels[rows],
            "alike_own": own,
            "closest_label": groups[rival.argmax(axis=1)],
            "alike_closest": rival.max(axis=1).clip(0),
            "degree": network.degrees[rows],
        }
    ).dropna()
    worst_first = np.argsort(misfits["alike_own"] - misfits["alike_closest"], kind="stable")
    return Evaluation(
        sensitivity=float(called_different[tested][differs].mean()),
        specificity=float(1 - called_different[tested][~differs].mean()),
        auc=float(auc(false_rate, true_rate)),
        n_pairs=len(differs),
        n_untestable=int(above.sum()) - len(differs),
        n_vertices=len(rows),
        sampled=sampled,
        roc=np.column_stack([false_rate, true_rate])[np.unique(shown)],
        misfits=misfits.iloc[worst_first].reset_index(drop=True),
    )
