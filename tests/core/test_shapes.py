"""Two-mode and bipartite networks, pieces, signs, and dense spots."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from grdpg_core import Network, NetworkError, evaluate, fit, load_dataset, scree
from grdpg_core.network.pieces import shape_of
from grdpg_core.selection import block_model_test, select_model
from tests import literal, planted
from tests.planted import graph, signed_blocks

TASTES = np.array([[0.6, 0.2, 0.3], [0.2, 0.6, 0.3]])


def table(rows, columns, seed=0, weighted=False):
    rng = np.random.default_rng(seed)
    chances = TASTES[np.arange(rows) % 2][:, np.arange(columns) % 3]
    return rng.poisson(3 * chances) if weighted else (rng.random(chances.shape) < chances) * 1.0


def codes(result):
    return [caution.code for caution in result.cautions]


@pytest.mark.parametrize("size", [(30, 21), (60, 240)])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("side", ["row", "column"])
def test_two_mode_statistics_match_the_literal_ones_on_the_table(size, weighted, side):
    B = table(*size, weighted=weighted).astype(float)
    model, pair = fit(Network.from_incidence(B), 3), (f"{side} 4", f"{side} 9")
    B = B if side == "row" else B.T
    U, values, Vt = np.linalg.svd(B)
    np.testing.assert_allclose(model.eigenvalues, values[:3])
    X, z = U[:, :3] * np.sqrt(values[:3]), Vt[:3].T / np.sqrt(values[:3])
    C = np.einsum("ik,ka,kb->iab", (B - X @ (z * values[:3]).T) ** 2, z, z)
    for test, df in (("T", 3), ("G", 2)):
        expected = literal.statistic(test, X[4], X[9], C[4], C[9], values[:3])
        found = model.test(*pair, test)
        assert (found.statistic, found.df) == (pytest.approx(expected), df)

    rest = np.delete(B, [4, 9], 0)
    z = np.linalg.svd(rest)[2][:3].T
    R = (z.T * (rest**2).sum(axis=0)) @ z / np.count_nonzero(rest)
    expected = literal.shuffle_t([B[[4, 9]]], [(z, R)]), literal.shuffle_g(B[4], B[9], z, R)
    assert [model.shuffle_test(*pair, t, 9).statistic for t in "TG"] == pytest.approx(expected)


@pytest.mark.parametrize("embedding", ["adjacency", "laplacian", "regularized"])
def test_two_mode_p_values_keep_their_level(embedding):
    model = fit(Network.from_incidence(table(400, 600)), 2, embedding)
    alike = [f"row {row}" for row in range(0, 400, 2)]
    for test in "TG":
        assert 0.03 < (model.p_values(test, alike) < 0.05).mean() < 0.08
        assert model.shuffle_test("row 0", "row 1", test).p_value < 0.01


def test_the_scree_plot_of_a_table_has_its_singular_values_and_its_noise():
    B = table(90, 900)
    found, values = scree(Network.from_incidence(B)), np.linalg.svd(B, compute_uv=False)
    np.testing.assert_allclose(found.values, values[:20], rtol=1e-3)
    assert found.noise_edge == pytest.approx(values[2], rel=0.05)
    assert found.suggested == 2


def test_only_vertices_of_one_side_are_compared():
    model = fit(load_dataset("southern_women"))
    for ask in (model.test, model.shuffle_test):
        with pytest.raises(NetworkError, match="two of one kind"):
            ask("Evelyn Jefferson", "E1")
    names = ["E1", "Nora Fayette", "E9"]
    for p_values in (model.p_values("G", names), model.shuffled_p_values("G", names)):
        assert np.isnan(p_values).tolist() == [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert len(model.similar_to("E1")) == len(model.similar_to("E1", shuffles=99)) == 13
    assert not np.isnan(model.p_values("G", model.network.names[:18])).any()
    assert "bipartite" not in codes(model)


def test_accuracy_on_one_side():
    labels = [*(np.arange(60) % 2), *(np.arange(90) % 3 + 2)]
    net = Network.from_incidence(table(60, 90), attributes={"kind": labels})
    both, rows = evaluate(fit(net, 2)), evaluate(fit(net, 2), vertices=net.names[:60])
    assert (both.n_pairs, both.n_untestable, rows.n_pairs) == (1770 + 4005, 0, 1770)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda net: fit(net, 14), "Use d up to 13"),
        (lambda net: fit(net, signature=(1, 1)), "no signature"),
        (lambda net: fit(net, variance="steadied"), "two-mode"),
        (lambda net: fit(net).test("E1", "E2", "PABM"), "one kind"),
        (lambda net: fit(net).calibrate("E1", "E2"), "shuffle test"),
        (select_model, "one kind"),
        (block_model_test, "one kind"),
    ],
)
def test_what_two_modes_rule_out_is_refused(ask, message):
    with pytest.raises(NetworkError, match=message):
        ask(load_dataset("southern_women"))


@pytest.mark.parametrize("size", [(30, 21), (150, 120)])
@pytest.mark.parametrize("test", ["T", "G", "G_anchored", "G_summed", "G_score"])
@pytest.mark.parametrize("embedding", ["adjacency", "regularized"])
def test_an_undeclared_bipartite_network_gets_the_two_mode_p_values(size, test, embedding):
    declared = Network.from_incidence(table(*size))
    undeclared = Network.from_adjacency(declared.adjacency, declared.names)
    right, model = fit(declared, 3, embedding), fit(undeclared, 6, embedding)
    # G_score depends on its axes, which the range gives only nearly.
    close = {"atol": 0.01 if test == "G_score" else 1e-7}
    for side in (declared.names[:12], declared.names[-12:]):
        np.testing.assert_allclose(model.p_values(test, side), right.p_values(test, side), **close)
    assert model.test("row 0", "row 1", test).df == right.test("row 0", "row 1", test).df
    ranking = model.similar_to("row 0", test)["p_value"].dropna()
    assert ranking.is_monotonic_decreasing


def test_one_dimension_a_side_is_too_few_for_a_role_and_says_so():
    model = fit(Network.from_adjacency(Network.from_incidence(table(30, 21)).adjacency), 2)
    assert model.test("0", "1").df == 1
    assert "only 1 of the dimensions" in model.test("0", "1", "G").warning


def test_a_list_from_senders_to_receivers_is_judged_by_the_links_that_there_are():
    B = table(30, 21)
    one_way = fit(
        Network.from_adjacency(np.block([[np.zeros((30, 30)), B], [np.zeros((21, 51))]])), 2
    )
    expected = fit(Network.from_incidence(B), 2).test("row 0", "row 1")
    found = one_way.test("0", "1")
    assert (found.p_value, found.df) == (pytest.approx(expected.p_value), 2)


@pytest.mark.parametrize("n", [60, 240])
@pytest.mark.parametrize("test", ["T", "G"])
def test_another_piece_changes_no_p_value(n, test):
    piece, other = (planted.blocks(planted.ALIKE, n + k, seed=k).adjacency for k in (0, 3))
    whole = Network.from_adjacency(sparse.block_diag([piece, other]))
    alone, names = fit(Network.from_adjacency(piece), 3), whole.names[:15]
    model = fit(whole, 6)
    np.testing.assert_allclose(model.p_values(test, names), alone.p_values(test, names), atol=1e-7)
    assert not np.isnan(model.p_values(test)).any()


@pytest.mark.parametrize("seed", range(30))
def test_pieces_and_sides_agree_with_networkx(seed):
    g = nx.gnm_random_graph(14, 9 + seed % 8, seed, directed=bool(seed % 2))
    parts = sorted(nx.connected_components(g.to_undirected()), key=lambda p: (-len(p), min(p)))
    shape = shape_of(graph(g))
    assert (shape.pieces, shape.bipartite) == (len(parts), nx.is_bipartite(g.subgraph(parts[0])))


def test_signs_alone_tell_camps_apart_and_the_level_holds():
    model = fit(signed_blocks(120), 1)
    A, names = model.network.adjacency.toarray(), model.network.names
    expected = literal.pair_statistics(A, [(0, 1)], "T", 1, "adjacency", "residual")
    assert model.test("0", "1").statistic == pytest.approx(expected[0])
    shuffled = model.shuffled_p_values("T", names[:60], shuffles=199)
    assert (shuffled[::2, 1::2] < 0.05).mean() > 0.95
    assert (shuffled[::2, ::2] < 0.05).mean() < 0.1


@pytest.mark.parametrize(
    "ask",
    [
        lambda net: fit(net, 2).test("0", "1", "G"),
        lambda net: fit(net, 2).shuffle_test("0", "1", "G"),
        lambda net: fit(net, 4).test("0", "1", "PABM"),
        lambda net: fit(net, 2, "laplacian"),
        lambda net: fit(net, 2, variance="steadied"),
        select_model,
    ],
)
def test_what_signs_rule_out_is_refused(ask):
    with pytest.raises(NetworkError, match=r"negative|signed"):
        ask(signed_blocks(30))


def test_correlations_are_recognised():
    rng = np.random.default_rng(0)
    samples = rng.normal(size=(80, 3))[:, np.arange(30) % 3] + rng.normal(size=(80, 30))
    correlations = np.corrcoef(samples.T).round(2)
    assert "correlations" in codes(fit(Network.from_adjacency(correlations, signed=True), 3))
    ratings = np.triu(rng.uniform(-1, 1, (30, 30)), 1)
    assert "correlations" not in codes(
        fit(Network.from_adjacency(ratings + ratings.T, signed=True), 3)
    )


def test_dense_spots_are_the_reason_and_the_remedy_works():
    net = planted.dense_spots()
    reason, warning, *_ = fit(net, 3).test("600", "1300").cautions
    assert ("dense spots" in reason.message, warning.code) == (True, "concentrated")
    mended = fit(net, 3, **warning.remedy)
    assert "concentrated" not in codes(mended)
    assert not np.isnan(mended.p_values("T", net.names[::20])).any()


def test_crumbs_of_the_rest_take_no_dimension_from_the_laplacian():
    g = nx.from_scipy_sparse_array(planted.blocks(planted.ALIKE, 150).adjacency)
    for crumb in range(150, 158, 2):
        g.add_edges_from([(crumb, crumb + 1), (crumb, crumb % 4 // 2)])
    model = fit(graph(g), embedding="laplacian", signature=(3, 0))
    assert model.shuffle_test("0", "1").p_value < 0.01


def test_a_vertex_without_edges_is_not_blamed_on_dense_spots():
    g = nx.from_scipy_sparse_array(planted.dense_spots().adjacency)
    g.add_node(2000)
    assert fit(graph(g), 3).test("2000", "600").cautions[0].message.startswith("2000 has no edges")
