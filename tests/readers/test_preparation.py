from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.stats import rankdata

from grdpg_core import Network, NetworkError
from grdpg_core.network.preparation import has_skewed_weights, prepare
from grdpg_core.readers import read_network

NET = Network.from_edges(
    [0, 1, 1, 2, 2, 4],
    [1, 0, 2, 0, 3, 5],
    list("abcdefg"),
    [1, 5, 2, 3, 0.5, 4],
    directed=True,
    attributes={"side": list("xxxyyyz"), "age": list("1121111")},
)


def test_default_keeps_the_largest_part_with_its_labels():
    net = prepare(NET)
    assert (net.names, net.labels, net.directed) == (list("abcd"), list("xxxy"), True)
    assert net.notes == [
        'Kept the largest connected part: removed 3 vertices ("e", "f", "g") and 1 edge.'
    ]


def test_steps_that_change_nothing_add_no_note():
    net = prepare(NET)
    assert prepare(net, groups=["x", "y"], min_weight=0.5, min_degree=1).notes == net.notes


def test_ignoring_direction_keeps_the_larger_weight(edges_of):
    net = prepare(NET, keep_direction=False)
    assert edges_of(net) == {("a", "b"): 5, ("b", "c"): 2, ("a", "c"): 3, ("c", "d"): 0.5}
    assert "merged 1 pair" in net.notes[0]


def test_threshold_is_inclusive_and_leaves_the_original_alone(edges_of):
    net = prepare(NET, min_weight=2, keep_weights=False)
    assert edges_of(net) == {("b", "a"): 1, ("b", "c"): 1, ("c", "a"): 1}
    assert net.notes[0] == "Kept weights of 2 or more: removed 2 edges."
    assert (NET.n_edges, NET.weighted, NET.notes) == (6, True, [])


def test_subset_by_label():
    assert prepare(NET, groups="x").names == list("abc")
    net = prepare(NET, groups=["1"], attribute="age", largest_component=False)
    assert net.names == list("abdefg")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_minimum_degree_is_the_k_core(directed, seed):
    graph = nx.gnm_random_graph(60, 140, seed=seed, directed=directed)
    net = prepare(read_network(graph), min_degree=3, largest_component=False)
    assert set(net.names) == set(map(str, nx.k_core(graph, 3)))
    assert net.degrees.min() >= 3


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"min_weight": 9}, "the heaviest weighs 5"),
        ({"min_weight": 4}, "largest connected part.*2 vertices"),
        ({"min_degree": 5}, "Lower the minimum"),
        ({"groups": ["z"]}, "Choose more groups"),
        ({"component": 1}, "Choose a larger part"),
        ({"component": 3}, "has 3 connected parts"),
        ({"weights": "roots"}, 'Use "ranks" or "log"'),
        ({"groups": []}, "Choose more groups"),
        ({"groups": ["w"]}, 'No vertex has the label "w"'),
        ({"groups": ["x"], "attribute": "height"}, 'no label "height"'),
    ],
)
def test_too_little_left(steps, message):
    with pytest.raises(NetworkError, match=message):
        prepare(NET, **steps)


SIGNED = Network.from_edges(
    [0, 1, 1, 2, 2, 0, 3],
    [1, 0, 2, 1, 3, 2, 0],
    list("abcd"),
    [1, -5, 2, -2, -0.5, 3, -4],
    directed=True,
    signed=True,
)


def test_every_step_keeps_the_signs(edges_of):
    undirected = prepare(SIGNED, keep_direction=False)
    assert edges_of(undirected) == {("a", "b"): -5, ("c", "d"): -0.5, ("a", "c"): 3, ("a", "d"): -4}
    assert (undirected.n_edges, "dropped 1 of them" in undirected.notes[0]) == (4, True)
    strong = prepare(SIGNED, min_weight=3, keep_weights=False)
    assert edges_of(strong) == {("b", "a"): -1, ("a", "c"): 1, ("d", "a"): -1}
    assert prepare(undirected, min_degree=2).names == list("acd")


@pytest.mark.parametrize("keep_direction", [True, False])
def test_ranks_are_those_of_the_magnitudes(keep_direction, edges_of):
    before = edges_of(prepare(SIGNED, keep_direction=keep_direction))
    after = edges_of(prepare(SIGNED, keep_direction=keep_direction, weights="ranks"))
    weights = list(before.values())
    ranks = np.sign(weights) * rankdata(np.abs(weights)) / len(weights)
    assert after == pytest.approx(dict(zip(before, ranks, strict=True)))


def test_logarithms_tame_weights_of_any_scale(edges_of):
    assert edges_of(prepare(SIGNED, weights="log"))["b", "a"] == pytest.approx(-np.log(6))
    tiny = Network.from_edges(range(4), range(1, 5), "abcde", [1e-9, 2e-9, 3e-9, 3e-8])
    assert has_skewed_weights(tiny)
    assert not has_skewed_weights(prepare(tiny, weights="log"))


def test_equal_weights_have_nothing_to_rank():
    net = prepare(NET, keep_weights=False, weights="ranks")
    assert not net.weighted
    assert not any("ranks" in note for note in net.notes)


@pytest.mark.parametrize("component", [1, "b"])
def test_choice_of_component(component):
    net = Network.from_edges([0, 1, 3, 4, 5], [1, 2, 4, 5, 6], "abcdefg")
    assert prepare(net, component=component).names == list("abc")


def missing_names(net):
    return {(net.names[i], net.names[j]) for i, j in zip(*net.missing.nonzero(), strict=True)}


def test_missing_ties_follow_their_vertices_through_every_step():
    whole = Network.from_edges([1, 2, 3], [2, 3, 1], "xabc", [1, 2, 3], directed=True)
    net = replace(whole, missing=sparse.csr_array(([True] * 2, ([0, 2], [1, 1])), shape=(4, 4)))
    assert net.fingerprint != whole.fingerprint
    assert missing_names(net.subnetwork([3, 2, 1])) == {("b", "a")}
    assert net.subnetwork([0, 2, 3]).missing is None
    assert missing_names(prepare(net, weights="ranks")) == {("b", "a")}
    assert missing_names(prepare(net, keep_direction=False)) == {("b", "a"), ("a", "b")}
