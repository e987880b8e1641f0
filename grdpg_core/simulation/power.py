"""Size and power: how often a test rejects when it should not, and when it should."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy.special import betaincinv

from ..arrays import Floats
from ..errors import NetworkError
from ..laws import ChiSquare, Law
from ..options import check_alpha, check_choice, check_count, check_method
from ..selection.clustering import cluster
from ..selection.pair_tests import PAIRS, disjoint_pairs, s1_statistic
from ..settings import DEFAULT_VARIANCE
from ..spectrum import Spectrum, decompose
from ..study import Study, batches_of, generator
from .population import DrawnMatrix
from .refit import Method, clear_guess, drawn_spectrum, pair_statistics, seconds_per_draw
from .scenarios import DRAW_STREAM, SCENARIOS, Planted, plant


@dataclass(frozen=True, eq=False)
class SizeAndPower:
    """The shares leave out draws in which the pair was untestable. Intervals are 95%.

    `ncp` is the statistic on the true P (the median, if the pair varies), and NaN where there is no
    theory. `null_holds` is false if the test's own null hypothesis fails for the null pair, as T's
    does when popularity differs.
    """

    method: Method
    law: Law
    alpha: float
    size: float
    power: float
    size_interval: tuple[float, float]
    power_interval: tuple[float, float]
    ncp: float
    theoretical_power: float
    null_holds: bool
    null_statistics: Floats
    alternative_statistics: Floats

    @property
    def replicates(self) -> int:
        return len(self.null_statistics)

    @property
    def n_untestable(self) -> int:
        return int((np.isnan(self.null_statistics) | np.isnan(self.alternative_statistics)).sum())


def size_and_power(
    scenario: str,
    n: int | None = None,
    rho: float | None = None,
    test: str | None = None,
    variance: str = DEFAULT_VARIANCE,
    replicates: int = 500,
    seed: int = 0,
    *,
    embedding: str = "adjacency",
    direction: str | None = None,
    alternative: str | None = None,
    alpha: float = 0.05,
    workers: int | None = None,
    scheduler: str | None = None,
    **parameters: Any,
) -> SizeAndPower:
    """Simulate one test in one of `SCENARIOS`. Parameters left out take the paper's values.

    >>> size_and_power("model_1", n=300, replicates=20).replicates
    20
    """
    check_choice("scenario", scenario, SCENARIOS)
    method = Method(test or SCENARIOS[scenario].test, embedding, variance, direction, alternative)
    study = power_study(scenario, [method], replicates, seed, alpha, n=n, rho=rho, **parameters)
    return study.run(workers, scheduler)[0]


def power_study(
    scenario: str,
    methods: Sequence[Method],
    replicates: int = 500,
    seed: int = 0,
    alpha: float = 0.05,
    **parameters: Any,
) -> Study[list[SizeAndPower]]:
    """Several methods on the same draws."""
    check_count("replicates", replicates)
    check_alpha(alpha)
    planted = plant(scenario, seed, **parameters)
    population = planted.population
    if not methods:
        raise NetworkError("There is no test to simulate. Choose at least one.")
    for method in methods:
        kind = SimpleNamespace(directed=population.directed, weighted=False)
        check_method(method.embedding, method.variance, kind)
        hypothesis = method.hypothesis(planted.d, population.directed)
        if hypothesis.test.question.null_is_different != (SCENARIOS[scenario].test == "PABM"):
            raise NetworkError(
                f'{method.test} does not ask the question of the scenario "{scenario}". '
                f"Use {SCENARIOS[scenario].test}."
            )
    truths = {
        embedding: decompose(population, planted.d, embedding).select(planted.d)
        for embedding in {method.embedding for method in methods}
    }
    theories = [_theory(planted, method, truths[method.embedding]) for method in methods]

    def summarize(outcomes: list[Floats]) -> list[SizeAndPower]:
        statistics = np.concatenate(outcomes)
        return [
            _summary(method, *theories[place], alpha, statistics[:, place])
            for place, method in enumerate(methods)
        ]

    seconds = seconds_per_draw(population.n, planted.d, population.directed, len(truths))
    seconds += 3e-4 * len(methods)
    guesses = {embedding: clear_guess(population, truth) for embedding, truth in truths.items()}
    work = partial(_pair_replicates, planted, guesses, methods, seed)
    if planted.rival is not None:
        work = partial(_selection_replicates, planted, methods, seed)
        seconds = 2 * (seconds + 0.01 * len(methods))
    return Study(batches_of(work, replicates, seconds), summarize)


def _theory(planted: Planted, method: Method, truth: Spectrum | None) -> tuple[Law, Floats]:
    """The limiting law, and each turn's two statistics with the true P in place of A."""
    if planted.rival is not None:
        return ChiSquare(2 * planted.d), np.array([[0, np.nan]])
    population = planted.population
    pairs = planted.pairs[method.direction] + np.arange(planted.turns)[:, None, None]
    exact = replace(method, variance="plugin")
    statistics = pair_statistics(population, truth, exact, pairs.reshape(-1, 2))
    return method.hypothesis(planted.d, population.directed).law, statistics.reshape(-1, 2)


def _pair_replicates(
    planted: Planted,
    guesses: dict[str, Floats | None],
    methods: Sequence[Method],
    seed: int,
    replicates: range,
) -> Floats:
    matrix = DrawnMatrix(planted.population)
    statistics = np.empty((len(replicates), len(methods), 2))
    for row, replicate in zip(statistics, replicates, strict=True):
        matrix.draw(generator(seed, DRAW_STREAM, replicate))
        spectra = {
            embedding: drawn_spectrum(matrix, planted.d, embedding, planted.signature, guess)
            for embedding, guess in guesses.items()
        }
        turn = replicate % planted.turns
        row[:] = [
            pair_statistics(matrix, spectra[m.embedding], m, planted.pairs[m.direction] + turn)
            for m in methods
        ]
    return statistics


def _selection_replicates(
    planted: Planted, methods: Sequence[Method], seed: int, replicates: range
) -> Floats:
    assert planted.rival is not None
    statistics = np.full((len(replicates), len(methods), 2), np.nan)
    for column, population in enumerate((planted.population, planted.rival)):
        matrix = DrawnMatrix(population)
        for row, replicate in zip(statistics, replicates, strict=True):
            matrix.draw(generator(seed, DRAW_STREAM + column, replicate))
            spectra = {
                embedding: drawn_spectrum(matrix, planted.d, embedding, None)
                for embedding in {method.embedding for method in methods}
            }
            for place, method in enumerate(methods):
                if (spectrum := spectra[method.embedding]) is None:
                    continue
                hypothesis = method.hypothesis(planted.d, directed=False)
                by_direction = hypothesis.test.question.ignores_length
                rng = generator(seed, DRAW_STREAM + 2, replicate)
                clusters = cluster(spectrum.positions, planted.d, by_direction)
                pairs = disjoint_pairs(clusters, PAIRS, rng)
                values = pair_statistics(matrix, spectrum, method, pairs)
                row[place, column] = s1_statistic(hypothesis, values, clusters[pairs[:, 0]])[0]
    return statistics


def _summary(
    method: Method, law: Law, theory: Floats, alpha: float, statistics: Floats
) -> SizeAndPower:
    (size, size_interval), (power, power_interval) = (
        rejection_share(law.p_value(column), alpha) for column in statistics.T
    )
    used = theory[: len(statistics)]
    return SizeAndPower(
        method,
        law,
        alpha,
        size,
        power,
        size_interval,
        power_interval,
        ncp=float(np.median(used[:, 1])),
        theoretical_power=float(np.mean([law.power(ncp, alpha) for ncp in used[:, 1]])),
        null_holds=not (np.abs(used[:, 0]) > 1e-4).any(),
        null_statistics=statistics[:, 0],
        alternative_statistics=statistics[:, 1],
    )


def rejection_share(p_values: Floats, alpha: float) -> tuple[float, tuple[float, float]]:
    """The share below alpha, with its 95% Clopper-Pearson interval."""
    total, rejected = int((~np.isnan(p_values)).sum()), int((p_values < alpha).sum())
    low = betaincinv(rejected, total - rejected + 1, 0.025) if rejected else 0.0
    high = betaincinv(rejected + 1, total - rejected, 0.975) if rejected < total else 1.0
    return rejected / total if total else np.nan, (float(low), float(high))
