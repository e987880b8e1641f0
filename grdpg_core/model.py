"""`fit`, and the questions that a fitted model answers about pairs of vertices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from .arrays import Floats
from .calibration import Calibration, calibration_study
from .corrections import adjust_matrix
from .diagnostics import Caution, fit_cautions, pair_cautions
from .estimate import Estimate, points, table_rows
from .fitting import leading_spectrum
from .network import Network
from .ranking import ranking
from .settings import DEFAULT_VARIANCE
from .spectrum import Spectrum

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Model", "PairResult", "fit", "leading_spectrum"]


@dataclass(frozen=True)
class PairResult:
    """One test. `df` is None for PABM; `statistic` and `p_value` are NaN if it is untestable."""

    first: str
    second: str
    test: str
    statistic: float
    df: int | None
    p_value: float
    cautions: tuple[Caution, ...]

    @property
    def warning(self) -> str | None:
        """Every reason to distrust this p-value, or None."""
        return " ".join(caution.message for caution in self.cautions) or None


class Model(Estimate):
    """A fitted network, to ask about its vertices. Made by `fit`."""

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """The warnings that concern every p-value from the curve."""
        return tuple(fit_cautions(self))

    def test(
        self,
        first: str,
        second: str,
        test: str = "T",
        direction: str | None = None,
        alternative: str | None = None,
    ) -> PairResult:
        """Test one pair, with the paper's large-network curve.

        Parameters
        ----------
        first, second : str
            The names of the two vertices.
        test : {"T", "G", "G_anchored", "G_summed", "G_score", "PABM"}
            T asks whether they have the same position, the forms of G whether they have the same
            role, popularity aside, and PABM whether they are in one community.
        direction : {"both", "out", "in"}, optional
            Which edges of a directed network to judge by; both by default.
        alternative : {"two-sided", "greater"}, optional
            For PABM; two-sided by default.

        Returns
        -------
        PairResult
            A small `p_value` says that they differ; for PABM, that they are together.

        Examples
        --------
        >>> from grdpg_core import load_dataset
        >>> result = fit(load_dataset("football")).test("Iowa", "Michigan")
        >>> round(result.p_value, 3), result.df
        (0.436, 4)
        """
        hypothesis = self.hypothesis(test, direction, alternative)
        rows = self.pair_rows(first, second)
        statistic = float(self.statistics(hypothesis, rows[:1], rows[1:])[0])
        cautions = (*pair_cautions(self, hypothesis, rows, statistic), *self.cautions)
        p_value = float(hypothesis.law.p_value(statistic))
        return PairResult(first, second, test, statistic, hypothesis.law.df, p_value, cautions)

    def p_values(
        self,
        test: str = "T",
        vertices: Sequence[str] | None = None,
        direction: str | None = None,
        alternative: str | None = None,
        correction: str = "none",
    ) -> Floats:
        """Test every pair among some vertices, with the curve.

        Parameters
        ----------
        test, direction, alternative
            As for `test`.
        vertices : list of str, optional
            Up to 20,000 names; all of the network's by default.
        correction : {"none", "bh", "holm"}
            For the number of tests.

        Returns
        -------
        ndarray
            Square, in the order of `vertices`; the row is the first vertex. Untestable pairs are
            NaN. The diagonal says "alike": 1, or 0 for PABM.

        Examples
        --------
        >>> from grdpg_core import load_dataset
        >>> fit(load_dataset("football")).p_values("T", ["Iowa", "Michigan"]).round(2)
        array([[1.  , 0.44],
               [0.44, 1.  ]])
        """
        hypothesis = self.hypothesis(test, direction, alternative)
        rows = table_rows(self.network, vertices)
        p_values = hypothesis.p_value_matrix(points(self, hypothesis, rows))
        if correction == "none":
            return p_values
        return adjust_matrix(p_values, correction, hypothesis.test.symmetric)[0]

    def similar_to(
        self,
        vertex: str,
        test: str = "T",
        direction: str | None = None,
        alternative: str | None = None,
        correction: str = "none",
    ) -> "pd.DataFrame":
        """Test one vertex against every other.

        Parameters
        ----------
        vertex : str
            Its name.
        test, direction, alternative
            As for `test`.
        correction : {"none", "bh", "holm"}
            For the number of tests.

        Returns
        -------
        DataFrame
            Most alike first, and untestable ones last. The columns are `vertex`, `statistic`,
            `p_value`, `p_adjusted` (by `correction`), `degree` and, if the network has labels,
            `label`. The index is the vertex's row in the network.

        Examples
        --------
        >>> from grdpg_core import load_dataset
        >>> fit(load_dataset("football")).similar_to("TexasChristian")["vertex"][:2].tolist()
        ['Hawaii', 'Rice']
        """
        hypothesis = self.hypothesis(test, direction, alternative)
        return ranking(self, hypothesis, self.network.index(vertex), correction)

    def calibrate(
        self,
        first: str,
        second: str,
        test: str = "T",
        replicates: int = 199,
        seed: int = 0,
        direction: str | None = None,
        alternative: str | None = None,
        *,
        workers: int | None = None,
    ) -> Calibration:
        """Test one pair against networks drawn from the fit, with the null hypothesis made true.

        Parameters
        ----------
        first, second, test, direction, alternative
            As for `test`, but not PABM. The network's edges must be 0 or 1.
        replicates : int
            How many networks to draw.
        seed : int
            Decides the draws.
        workers : int, optional
            How many processes to use; all cores by default, unless the work is short.

        Returns
        -------
        Calibration
            The simulated `p_value`, beside the curve's `limiting_p_value`.

        Examples
        --------
        >>> from grdpg_core import load_dataset
        >>> fit(load_dataset("karate")).calibrate("0", "8", "G", replicates=19).p_value > 0.05
        True
        """
        study = calibration_study(
            self, first, second, test, replicates, seed, direction, alternative
        )
        return study.run(workers=workers)

    def __repr__(self) -> str:
        return f"<Model of {self.network!r}: d={self.d}, {self.embedding}, {self.variance}>"


def fit(
    network: Network,
    d: int | None = None,
    embedding: str = "adjacency",
    variance: str = DEFAULT_VARIANCE,
    signature: tuple[int, int] | None = None,
    *,
    spectrum: Spectrum | None = None,
) -> Model:
    """Embed a network in d dimensions.

    Parameters
    ----------
    network : Network
    d : int, optional
        By default the sum of `signature`, the network's recommended d, or the suggested one.
    embedding : {"adjacency", "laplacian", "regularized"}
        The matrix to decompose.
    variance : {"residual", "steadied", "plugin", "fan"}
        How the noise is estimated; "plugin" is the paper's.
    signature : (int, int), optional
        (a, b) takes the a largest and the b smallest eigenvalues, not those of largest magnitude.
    spectrum : Spectrum, optional
        From `leading_spectrum`. It saves the decomposition, where it is long enough.

    Returns
    -------
    Model

    Examples
    --------
    >>> from grdpg_core import load_dataset
    >>> fit(load_dataset("football"), d=4).test("Iowa", "Michigan").p_value > 0.05
    True
    """
    return Model.of(network, d, embedding, variance, signature, spectrum)
