"""The fast path against the literal formulas, and what must not matter."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from grdpg_core import Network, adjust_p_values, fit, leading_spectrum
from grdpg_core.estimate.covariance import covariances
from grdpg_core.pairs.laws import ChiSquare, Normal
from grdpg_core.pairs.linalg import inverse_form
from grdpg_core.pairs.statistics import TESTS, Points, summed_tangents
from tests import literal, planted

PAIRS = np.array([[0, 3], [3, 0], [1, 2], [7, 50], [20, 11]])
METHODS = [
    (embedding, variance)
    for embedding in ("adjacency", "laplacian", "regularized")
    for variance in ("residual", "plugin", "steadied")
] + [("adjacency", "fan")]


def assert_literal(net, test, d, embedding, variance, direction=None, signature=None):
    model = fit(net, d, embedding, variance, signature)
    expected = literal.pair_statistics(
        net.adjacency.toarray(), PAIRS, test, d, embedding, variance, direction, signature
    )
    results = [model.test(str(i), str(j), test, direction) for i, j in PAIRS]
    np.testing.assert_allclose([r.statistic for r in results], expected, rtol=1e-6)
    df = (d - test.startswith("G")) * (2 if direction == "both" else 1)
    p = 2 * stats.norm.sf(abs(expected)) if test == "PABM" else stats.chi2.sf(expected, df)
    np.testing.assert_allclose([r.p_value for r in results], p, atol=1e-7)
    np.testing.assert_allclose(model.p_values(test, None, direction)[*PAIRS.T], p, atol=1e-7)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(("embedding", "variance"), METHODS)
@pytest.mark.parametrize(("n", "d"), [(60, 2), (230, 3)])
def test_undirected(test, embedding, variance, n, d):
    assert_literal(planted.blocks(planted.OPPOSED, n, 1, 0.6), test, d, embedding, variance)


@pytest.mark.parametrize("test", ["T", "G", "G_anchored", "G_summed", "G_score"])
@pytest.mark.parametrize("direction", ["out", "in", "both"])
@pytest.mark.parametrize("variance", ["residual", "plugin", "steadied"])
def test_directed(test, direction, variance):
    net = planted.blocks(planted.DIRECTED, 210, directed=True)
    assert_literal(net, test, 3, "adjacency", variance, direction)


@pytest.mark.parametrize(("embedding", "variance"), [m for m in METHODS if m[1] != "plugin"])
def test_weighted(embedding, variance):
    assert_literal(planted.blocks(planted.ALIKE, 90, weighted=True), "G", 3, embedding, variance)


@pytest.mark.parametrize("n", [80, 240])
def test_given_signature(n):
    net = planted.popularity_adjusted(n)
    assert fit(net, signature=(2, 3)).signature == (2, 3)
    assert_literal(net, "PABM", 5, "adjacency", "residual", signature=(2, 3))


def test_one_sided_pabm_halves_the_p_value():
    model = fit(planted.popularity_adjusted(100), 4)
    both, upper = (model.test("0", "2", "PABM", alternative=a) for a in ("two-sided", "greater"))
    assert both.statistic > 0
    assert upper.p_value == pytest.approx(both.p_value / 2)


def test_many_dimensions_take_the_dense_rows():
    assert_literal(planted.blocks(planted.ALIKE, 60), "T", 14, "laplacian", "residual")


def test_rows_and_tables_agree(blogs):
    model, rows = fit(blogs, 3, "laplacian"), np.array([5, 900])
    few = covariances(model.embedding_for("out"), model.rule, rows)
    np.testing.assert_allclose(few, model.covariances()[rows], rtol=1e-6, atol=1e-18)


@pytest.mark.parametrize("test", TESTS)
def test_vertex_order_and_eigenvector_signs_do_not_matter(test):
    net = planted.blocks(planted.OPPOSED, 240, 2, 0.5)
    expected = fit(net, 3).p_values(test)
    shuffled = net.subnetwork(np.random.default_rng(0).permutation(240))
    np.testing.assert_allclose(fit(shuffled, 3).p_values(test, net.names), expected, atol=1e-6)
    spectrum = leading_spectrum(net, 3)
    flipped = replace(spectrum, vectors=spectrum.vectors * [-1, 1, -1])
    np.testing.assert_allclose(fit(net, 3, spectrum=flipped).p_values(test), expected, atol=1e-6)


def test_a_longer_spectrum_gives_the_same_fit(blogs):
    reused = fit(blogs, 3, spectrum=leading_spectrum(blogs, 12))
    np.testing.assert_allclose(reused.positions, fit(blogs, 3).positions, atol=1e-9)
    assert reused.signature == (2, 1)


def test_a_fit_is_the_same_every_time(blogs):
    assert np.array_equal(fit(blogs, 4).covariances(), fit(blogs, 4).covariances())


def test_a_fit_builds_no_square_array():
    n, rng = 20_000, np.random.default_rng(0)
    sources = rng.integers(n, size=150_000)
    targets = 2 * rng.integers(n // 2, size=len(sources)) + (sources + (sources % 7 == 0)) % 2
    net = Network.from_edges(sources, targets, [str(i) for i in range(n)])
    tracemalloc.start()
    ranking = fit(net, 2).similar_to("0", "G")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(ranking) == n - 1
    assert peak < n * n / 10


@pytest.mark.parametrize("df", [1, 2, 3, 4, 7, 16, 29, 30, 31, 80])
def test_chi_square_tail(df):
    x = np.array([-3, 0, 1e-9, 0.5, 4, 30, 400, 1e12, np.nan])
    np.testing.assert_allclose(ChiSquare(df).p_value(x), stats.chi2.sf(x, df), rtol=1e-10)


@pytest.mark.parametrize("df", [1, 2, 5])
def test_the_chi_square_law_is_scipys(df):
    law, x, critical = ChiSquare(df), np.array([0.2, 1, 7]), stats.chi2.isf(0.1, df)
    assert law.density(x) == pytest.approx(stats.chi2.pdf(x, df))
    assert law.quantile(x / 10) == pytest.approx(stats.chi2.ppf(x / 10, df))
    assert law.critical_values(0.1) == pytest.approx((-np.inf, critical))
    assert law.power(3, 0.1) == pytest.approx(stats.ncx2.sf(critical, df, 3))


@pytest.mark.parametrize(("two_sided", "limits"), [(True, (0.05, 0.95)), (False, (0, 0.9))])
def test_the_normal_law_is_scipys(two_sided, limits):
    law, x, (low, high) = Normal(two_sided), np.array([-2, 0.2, 1]), stats.norm.ppf(limits)
    assert law.density(x) == pytest.approx(stats.norm.pdf(x))
    assert law.critical_values(0.1) == pytest.approx((low, high))
    assert law.power(0.5, 0.1) == pytest.approx(stats.norm.cdf(low, 0.5) + stats.norm.sf(high, 0.5))


def test_log_tail_goes_on_where_the_tail_rounds_to_zero():
    assert ChiSquare(2).log_p_value(np.array([10.0, 1e5])) == pytest.approx([-5, -5e4])


def test_a_zero_pivot_is_not_a_singular_matrix():
    matrices = np.array([[[0.0, 1], [1, 0]], [[1, 1], [1, 1]]]).transpose(1, 2, 0)
    with np.errstate(all="ignore"):
        forms = inverse_form(matrices, np.array([[1.0, 1], [2, 2]]), scale=np.ones(2))
    np.testing.assert_allclose(forms, [4, np.nan])


@np.errstate(divide="ignore", invalid="ignore")
def test_tangents_that_span_too_few_dimensions_give_no_statistic():
    def statistic(variances):
        covariance = np.diag(variances)[:, :, None] / 2
        return summed_tangents(*(Points(x[:, None], covariance) for x in np.eye(3)[:2]))[0]

    assert statistic([1.0, 0.5, 0]) == pytest.approx(3)
    assert np.isnan(statistic([1.0, 0, 0]))


def test_corrections_skip_untestable_pairs():
    p = [0.01, np.nan, 0.04, 0.03, 0.5]
    np.testing.assert_allclose(adjust_p_values(p, "holm"), [0.04, np.nan, 0.09, 0.09, 0.5])
    np.testing.assert_allclose(adjust_p_values(p, "bh"), [0.04, np.nan, 0.16 / 3, 0.16 / 3, 0.5])


@pytest.mark.parametrize(("test", "count"), [("G", 45), ("G_anchored", 90)])
def test_a_table_is_corrected_for_each_distinct_test(football, test, count):
    model, names = fit(football, 4), football.names[:10]
    raw, holm = model.p_values(test, names), model.p_values(test, names, correction="holm")
    assert holm.min() == pytest.approx(count * raw.min())
    assert np.array_equal(holm, holm.T) == (test == "G")


def test_similar_to_ranks_one_row_of_the_table(football):
    model = fit(football, 4)
    ranking = model.similar_to("Iowa", "G")
    row = model.p_values("G")[football.index("Iowa")]
    np.testing.assert_allclose(ranking["p_value"], row[ranking.index])
    assert ranking["p_value"].is_monotonic_decreasing
    assert set(ranking["vertex"]) == set(football.names) - {"Iowa"}
    assert set(ranking["label"][:5]) == {"Big Ten"}


def test_for_pabm_the_most_alike_have_the_smallest_p_values():
    ranking = fit(planted.popularity_adjusted(300), 4).similar_to("0", "PABM")
    assert ranking["p_value"].is_monotonic_increasing
    assert set(ranking["label"][:30]) == {"0"}
