"""Events, cases, bunches and missing ties: the test shuffles what was observed."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from scipy import sparse, stats

from benchmarks.false_alarms import worlds
from grdpg_core import (
    Network,
    NetworkError,
    compare,
    find_groups,
    fit,
    link_profiles,
    prepare,
    starting_settings,
)
from grdpg_core.estimate import bunching
from grdpg_core.estimate.starting import measured_bunching
from tests.core.test_starting import rejected

PAPERS = [list("abc"), list("bd"), list("abe"), list("cde"), list("ac"), ["f"], list("aad")]


def weight(net, first, second):
    return net.adjacency[net.index(first), net.index(second)]


def test_events_tie_their_members_once_each():
    net = Network.from_events(PAPERS)
    assert (weight(net, "a", "b"), weight(net, "a", "d"), weight(net, "a", "a")) == (2, 1, 0)
    assert net.degrees[net.index("f")] == 0


def test_senders_are_tied_to_their_recipients_only():
    net = Network.from_events([["b", "c", "a"], ["b"]], senders=["a", "a"])
    assert [weight(net, *pair) for pair in ("ab", "ba", "bc", "aa")] == [2, 0, 0, 0]


@pytest.mark.parametrize("senders", [None, list("efabcdb")])
def test_events_follow_their_network_through_preparation(senders):
    net = Network.from_events(PAPERS, senders)
    kept = net.subnetwork([4, 0, 2, 1])
    assert (kept.events.ties() != kept.adjacency).nnz == 0
    assert prepare(net, weights="ranks", keep_direction=False).events is not None
    assert net.fingerprint != replace(net, events=None).fingerprint


@pytest.mark.parametrize(
    ("events", "senders", "words"),
    [
        (["ab", "cd"], None, "list of names"),
        ([["a"]], ["x", "y"], "2 senders for 1"),
        ([], None, "No event"),
        ([range(5000)], None, "12,497,500 ties"),
    ],
)
def test_bad_events_are_refused(events, senders, words):
    with pytest.raises(NetworkError, match=words):
        Network.from_events(events, senders)


@pytest.mark.parametrize("way", ["out", "in", "any"])
def test_a_pairs_events_add_up_to_its_links(way):
    net = worlds.messages(np.random.default_rng(0), 4, True).network
    ((whose, ends),) = net.events.of_pair(pair := np.array([3, 7]), [way])
    matrix = net.adjacency.toarray()
    rows = {"out": matrix, "in": matrix.T, "any": matrix + matrix.T}[way][pair]
    rows[:, pair] = 0
    assert np.array_equal(whose @ ends, rows)


def test_a_coin_for_each_event_matches_every_way_of_tossing_them():
    net = worlds.papers(np.random.default_rng(1), count=40, n=32).network
    found = fit(net, 3).shuffle_test(*net.names[:2], shuffles=49_999).shuffled.observed
    (links,), (events,) = found.links, found.events
    parts = ((events.whose[0] - events.whose[1])[:, None] * events.ends.toarray()) @ links.z
    parts = parts[parts.any(axis=1)]
    ridge = ((events.ends @ links.z) ** 2).mean() * np.eye(parts.shape[1])
    deltas = np.array(list(product((1, -1), repeat=len(parts)))) @ parts
    every = (deltas @ np.linalg.inv(parts.T @ parts + ridge) * deltas).sum(axis=1)
    plan = fit(net, 3).shuffle_test(*net.names[:2], shuffles=49_999).shuffled.plan
    by_events = found.as_events().test(False, plan)
    assert by_events.p_value == pytest.approx((every >= every[0] - 1e-9).mean(), abs=0.01)
    assert found.test(False, plan).p_value >= by_events.p_value


@pytest.mark.slow
@pytest.mark.parametrize("test", "TG")
def test_interchangeable_authors_are_not_told_apart(test):
    assert rejected(worlds.papers, test, True, 8) <= 0.1
    assert rejected(worlds.papers, test, False, 4) >= 0.8
    assert rejected(worlds.LINKS_ONLY["papers, as counts"], test, True, 8, bunching=2.8) <= 0.1
    assert rejected(worlds.LINKS_ONLY["papers, as counts"], test, True, 8) > 0.15


def test_events_that_a_reader_only_noticed_leave_the_first_edition_as_it_was():
    net = worlds.papers(np.random.default_rng(0)).network
    noticed, pair = replace(net, events=replace(net.events, declared=False)), net.names[:2]

    def p_value(network, edition):
        return fit(network, 4, edition=edition).shuffle_test(*pair).p_value

    assert p_value(noticed, 1) == p_value(replace(net, events=None), 1)
    assert p_value(noticed, 2) == p_value(net, 1) != p_value(noticed, 1)


def test_intervals_are_wider_where_links_come_in_bunches():
    drawn = worlds.papers(np.random.default_rng(0))
    net, labels = drawn.network, drawn.groups.astype(str).tolist()

    def width(model):
        found = link_profiles(model, *net.names[:2], labels)
        return (found.high - found.low).sum()

    bare = replace(net, events=None)
    assert width(fit(net, 4)) > 1.1 * width(fit(bare, 4))
    assert width(fit(bare, 4, bunching=3.0)) > 1.3 * width(fit(bare, 4))


@pytest.mark.parametrize("most_dense", [1500, 0])
def test_bunching_is_found_in_papers_and_not_in_independent_links(monkeypatch, most_dense):
    monkeypatch.setattr(bunching, "MOST_DENSE", most_dense)
    monkeypatch.setattr(bunching, "SAMPLED", 200)
    rng = np.random.default_rng(0)
    papers = worlds.LINKS_ONLY["papers, sparse 0/1"](rng).network
    assert measured_bunching(papers, "regularized") > 1.8
    assert starting_settings(papers).bunching == 1
    assert measured_bunching(worlds.blocks(300, 0.08, 0.02, rng).network, "regularized") == 1


def test_bunching_follows_its_formula():
    net = worlds.LINKS_ONLY["papers, as counts"](np.random.default_rng(0)).network
    model, matrix = fit(net, 4), net.adjacency.toarray()
    vectors = model.spectrum.vectors
    residuals = (matrix - vectors * model.eigenvalues @ vectors.T) * (1 - np.eye(len(matrix)))
    products = vectors @ np.linalg.inv(vectors.T * (matrix**2).sum(axis=0) @ vectors) @ vectors.T
    shared = np.einsum("ik,il,kl,kl", residuals, residuals, residuals, products, optimize=True)
    literal = 1 + shared / (residuals**2 @ products.diagonal()).sum()
    assert bunching.design_effect(model, net.adjacency) == pytest.approx(literal, abs=0.051)


@pytest.mark.parametrize("pooled", [False, True])
def test_a_tie_that_is_missing_for_one_is_left_out_for_both(pooled):
    matrix = worlds.pupils(40, 2, 12, np.random.default_rng(0)).network.adjacency.toarray()
    matrix[0, 2::2], missing = 0, np.zeros(matrix.shape, dtype=bool)
    missing[0, 2::2] = True
    absent = Network.from_adjacency(matrix)
    unknown, way = replace(absent, missing=sparse.csr_array(missing)), None if pooled else "out"
    results = [
        fit(net, 2, pooled=pooled).shuffle_test("0", "2", direction=way)
        for net in (absent, unknown)
    ]
    assert results[0].p_value < 0.05 < results[1].p_value


@pytest.fixture(scope="module")
def table():
    rng = np.random.default_rng(0)
    return 0.8 * rng.normal(size=(200, 3))[:, np.arange(12) % 3] + 0.6 * rng.normal(size=(200, 12))


def test_t_between_variables_is_the_regression_of_their_difference(table):
    net, scores = Network.from_measurements(table), stats.zscore(table)
    components = scores[:, 2:] @ np.linalg.eigh(np.corrcoef(scores[:, 2:].T))[1][:, -3:]
    gap = scores[:, 0] - scores[:, 1]
    left = np.linalg.lstsq(components, gap)[1][0]
    ratio = (gap @ gap - left) / 3 / (left / 196)
    assert fit(net, 3).shuffle_test("0", "1").p_value == pytest.approx(stats.f.sf(ratio, 3, 196))


def test_a_reverse_keyed_item_measures_the_same_thing(table):
    plain, flipped = (Network.from_measurements(table * [s, *[1] * 11]) for s in (1, -1))
    found = compare(flipped, "0", "3")
    assert found.p_value == pytest.approx(compare(plain, "0", "3").p_value)
    assert found.shuffled.shuffled.observed.are_opposed
    assert compare(flipped, "0", "3", "T").p_value < 1e-6 > compare(flipped, "0", "1").p_value
    codes = find_groups(fit(flipped, 3), 3, "G").codes
    assert (codes == codes[np.arange(12) % 3]).all()
    assert len(set(codes)) == 3


def test_a_matrix_with_its_number_of_cases_gives_the_tables_p_value(table):
    matrix = np.where(np.tri(12, dtype=bool), np.corrcoef(table.T), np.nan)
    found = compare(Network.from_correlations(matrix, cases=200), "0", "3")
    assert found.p_value == pytest.approx(
        compare(Network.from_measurements(table), "0", "3").p_value
    )
    unknown = compare(Network.from_correlations(matrix), "0", "1")
    assert np.isnan(unknown.p_value)
    assert "how many cases" in unknown.obstacle
    with pytest.raises(NetworkError, match="how many cases"):
        unknown.model.shuffled_p_values("G")


@pytest.mark.parametrize("test", "TG")
def test_blanks_raise_no_false_alarms(test):
    world = partial(worlds.answers, 150, blanks=0.2)
    assert rejected(world, test, True, 20) <= 0.11
    assert rejected(world, test, False, 5) >= 0.8


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Network.from_measurements([["a", 1]] * 9), "not all numbers"),
        (lambda: Network.from_measurements(np.ones((9, 3))), "no variation"),
        (lambda: Network.from_measurements(np.eye(3)), "at least 8 cases"),
        (lambda: Network.from_correlations([[2, 1], [1, 2]]), "covariances"),
        (lambda: Network.from_correlations([[1, 0.1], [0.5, 1]]), "halves"),
        (lambda: Network.from_correlations([[1, 3], [3, 1]]), "outside"),
        (lambda: Network.from_correlations(np.eye(3), cases=2.5), "whole number"),
    ],
)
def test_bad_measurements_are_refused(make, words):
    with pytest.raises(NetworkError, match=words):
        make()
