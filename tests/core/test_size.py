"""On planted models, a 5% test rejects about 5% of true null hypotheses."""

import numpy as np
import pytest

from grdpg_core import fit, suggest_dimension
from tests import planted


def assert_size(networks, d, test, embedding="adjacency", variance="residual", **options):
    shares = []
    for net in networks:
        p = fit(net, d, embedding, variance).p_values(test, **options)
        labels = np.array(net.labels)
        null = (labels[:, None] == labels) != (test == "PABM")
        shares.append((p[null & ~np.eye(len(p), dtype=bool)] < 0.05).mean())
    assert 0.03 < np.mean(shares) < 0.07


def draws(B, **kind):
    return [planted.blocks(B, 600, seed, **kind) for seed in range(3)]


@pytest.mark.parametrize("B", [planted.ALIKE, planted.OPPOSED], ids=["alike", "opposed"])
@pytest.mark.parametrize("embedding", ["adjacency", "laplacian", "regularized"])
@pytest.mark.parametrize("variance", ["residual", "plugin", "steadied"])
@pytest.mark.slow
def test_t(B, embedding, variance):
    assert_size(draws(B), 3, "T", embedding, variance)


@pytest.mark.parametrize("test", ["G", "G_anchored", "G_summed", "G_score"])
@pytest.mark.parametrize(
    "method", [("adjacency", "residual"), ("adjacency", "fan"), ("laplacian", "plugin")]
)
@pytest.mark.slow
def test_g_with_unequal_popularity(test, method):
    assert_size(draws(planted.OPPOSED, lowest_popularity=0.7), 3, test, *method)


@pytest.mark.parametrize("test", ["T", "G"])
@pytest.mark.parametrize("direction", ["out", "in", "both"])
def test_directed(test, direction):
    assert_size(draws(planted.DIRECTED, directed=True), 3, test, direction=direction)


@pytest.mark.parametrize("test", ["T", "G"])
def test_weighted(test):
    assert_size(draws(planted.ALIKE, weighted=True), 3, test)


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
@pytest.mark.parametrize("embedding", ["adjacency", "laplacian"])
@pytest.mark.slow
def test_pabm(alternative, embedding):
    networks = [planted.popularity_adjusted(900, seed) for seed in range(3)]
    assert_size(networks, 4, "PABM", embedding, alternative=alternative)


def test_opposed_blocks_have_negative_eigenvalues():
    assert fit(planted.blocks(planted.OPPOSED, 300), 3).signature == (1, 2)


@pytest.mark.parametrize("k", range(1, 7))
@pytest.mark.parametrize(("within", "between"), [(0.5, 0.1), (0.1, 0.5), (0.3, 0.9), (0.25, 0.04)])
@pytest.mark.slow
def test_suggested_dimension_is_the_number_of_blocks(k, within, between):
    B = between + (within - between) * np.eye(k)
    assert [suggest_dimension(planted.blocks(B, 600, seed)) for seed in range(2)] == [k, k]


def test_suggested_dimension_of_other_kinds():
    assert suggest_dimension(planted.blocks(planted.DIRECTED, 300, directed=True)) == 3
    assert suggest_dimension(planted.blocks(planted.ALIKE, 300, weighted=True)) == 3
    assert suggest_dimension(planted.blocks(planted.ALIKE, 600, lowest_popularity=0.2)) == 3
