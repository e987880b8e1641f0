"""A p-value by simulation, for when the limiting law is in doubt."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Floats, Ints
from ...checks import check_count
from ...errors import NetworkError
from ...estimate import Estimate
from ...study import Study, batches_of, generator, simulated_p_value
from ..curve import curve_tests, statistics_of
from ..diagnostics import untestable_reason
from ..hypothesis import Hypothesis, hypothesis_for
from .population import MOST_VERTICES, DrawnMatrix, Population
from .refit import Method, drawn_spectrum, pair_statistics, seconds_per_draw


@dataclass(frozen=True, eq=False)
class Calibration:
    """`p_value` is (1 + exceedances) / (1 + draws), over the draws that were testable."""

    statistic: float
    p_value: float
    limiting_p_value: float
    null_statistics: Floats
    n_untestable: int
    seed: int


def calibration_obstacle(model: Estimate, hypothesis: Hypothesis) -> str | None:
    if hypothesis.test.question.null_is_different:
        return (
            "A check by simulation gives two vertices one position, which is not the null "
            "hypothesis of PABM. Use it with T or G."
        )
    if model.shape.bipartite:
        return (
            "A check by simulation draws edges between any two vertices, and here all edges join "
            "two sides. Use the shuffle test."
        )
    if model.network.signed:
        return "A check by simulation draws no negative ties. Use the shuffle test."
    if model.network.weighted:
        return "A check by simulation draws edges that are 0 or 1. Ignore the weights to use it."
    if model.network.n_vertices > MOST_VERTICES:
        return (
            "A check by simulation draws every possible edge many times, which would take too "
            f"long above {MOST_VERTICES:,} vertices. Use it on a subset of the network."
        )
    return None


def calibration_study(
    model: Estimate,
    first: str,
    second: str,
    test: str = "T",
    replicates: int = 199,
    seed: int = 0,
    direction: str | None = None,
    alternative: str | None = None,
) -> Study[Calibration]:
    check_count("replicates", replicates)
    check_count("seed", seed, least=0)
    hypothesis = hypothesis_for(model, test, direction, alternative)
    rows = model.pair_rows(first, second)
    if obstacle := calibration_obstacle(model, hypothesis):
        raise NetworkError(obstacle)
    observed = float(statistics_of(model, hypothesis, rows[:1], rows[1:])[0])
    if np.isnan(observed):
        if np.isnan(curve_tests(model, hypothesis, rows[:1], rows[1:]).p_values[0]):
            raise NetworkError(untestable_reason(model, hypothesis, rows))
        raise NetworkError("A check by simulation needs a network in one piece. Keep only one.")

    def summarize(outcomes: list[Floats]) -> Calibration:
        drawn = np.concatenate(outcomes)
        null = drawn[~np.isnan(drawn)]
        p_value = simulated_p_value(observed, null) if len(null) else np.nan
        limiting = float(hypothesis.law.p_value(observed))
        return Calibration(observed, p_value, limiting, null, len(drawn) - len(null), seed)

    method = Method(test, model.embedding, model.variance, direction, alternative)
    population = _null_population(model, hypothesis, rows)
    signature = model.signature if model.signature_given else None
    work = partial(_replicates, population, method, model.d, signature, rows, seed)
    seconds = seconds_per_draw(population.n, model.d, population.directed)
    return Study(batches_of(work, replicates, seconds), summarize)


def _null_population(model: Estimate, hypothesis: Hypothesis, rows: Ints) -> Population:
    """The fitted P, with the pair given one position (for G one direction, at their lengths)."""
    embedding, directed = model.embedding_for("out"), model.network.directed
    factors = {"out": embedding.left.copy(), "in": embedding.right.copy()}
    for direction in hypothesis.directions if directed else factors:
        pair = factors[direction][rows]
        if hypothesis.test.question.ignores_length:
            lengths = np.linalg.norm(pair, axis=1, keepdims=True)
            common = (pair / lengths).sum(axis=0)
            factors[direction][rows] = lengths * common / np.linalg.norm(common)
        else:
            factors[direction][rows] = pair.mean(axis=0)
    return Population(factors["out"], factors["in"], directed)


def _replicates(
    population: Population,
    method: Method,
    d: int,
    signature: tuple[int, int] | None,
    rows: Ints,
    seed: int,
    replicates: range,
) -> Floats:
    matrix, statistics = DrawnMatrix(population), []
    for replicate in replicates:
        matrix.draw(generator(seed, replicate))
        spectrum = drawn_spectrum(matrix, d, method.embedding, signature)
        statistics.append(pair_statistics(matrix, spectrum, method, rows[None])[0])
    return np.array(statistics)
