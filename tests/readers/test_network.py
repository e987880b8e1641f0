"""Networks built in Python: with two kinds of vertices, with signs, and searched by name."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from grdpg_core import Network, NetworkError, prepare

TABLE = np.array([[1, 0, 0], [2, 3, 0], [0, 1, 0], [0, 0, 4]])


@pytest.mark.parametrize("kind", [np.array, np.ndarray.tolist, sparse.coo_matrix, sparse.csr_array])
def test_incidence_table_is_the_corner_of_a_symmetric_matrix(kind):
    net = Network.from_incidence(kind(TABLE), list("abcd"), list("XYZ"))
    square = np.block([[np.zeros((4, 4)), TABLE], [TABLE.T, np.zeros((3, 3))]])
    assert np.array_equal(net.adjacency.toarray(), square)
    assert (net.two_mode, net.directed, net.labels, net.n_edges) == (True, False, None, 5)
    assert (net.names, net.sides.tolist()) == (list("abcdXYZ"), [0, 0, 0, 0, 1, 1, 1])


def test_incidence_names_are_optional_and_stay_apart():
    assert Network.from_incidence([[1, 1]]).names == ["row 0", "column 0", "column 1"]
    frame = pd.DataFrame([[1, 1]], index=["Jordan"], columns=["Jordan", "Peru"])
    net = Network.from_incidence(frame, side_names=("people", "lands"))
    assert net.names == ["Jordan (people)", "Jordan (lands)", "Peru"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2],), "rows and columns"),
        ((TABLE, "abc"), "3 names for 4 rows"),
        ((TABLE, "abcd", "XXY"), 'Two columns are named "X"'),
        ((-TABLE,), "signed=True"),
    ],
)
def test_bad_incidence(arguments, message):
    with pytest.raises(NetworkError, match=message):
        Network.from_incidence(*arguments)


@pytest.mark.parametrize("index_col", [0, None])
def test_a_frames_labels_name_its_vertices_and_order_its_columns(index_col):
    path = Path(__file__).parent / "cases" / "frame_labels.csv"
    net = Network.from_adjacency(pd.read_csv(path, index_col=index_col))
    assert (net.names, net.n_edges, net.directed) == ([f"p{i + 1}" for i in range(24)], 113, False)


@pytest.mark.parametrize(
    ("index", "columns", "names", "has_note"),
    [
        (None, None, "012", False),
        ("abc", None, "abc", False),
        (None, "abc", "abc", False),
        ([7, 8, 9], "789", "789", False),
        ("abc", "aBC", "abc", True),
        ("aab", "aab", "012", True),
    ],
)
def test_a_frame_whose_labels_give_no_other_order_keeps_its_own(index, columns, names, has_note):
    ring = np.roll(np.eye(3), 1, axis=1)
    frame = pd.DataFrame(ring, index and list(index), columns and list(columns))
    net = Network.from_adjacency(frame)
    assert (net.names, bool(net.notes)) == (list(names), has_note)
    assert np.array_equal(net.adjacency.toarray(), ring)
    assert Network.from_adjacency(frame, "xyz").names == list("xyz")


def test_a_frame_whose_rows_and_columns_cannot_be_matched_is_refused():
    frame = pd.DataFrame(1 - np.eye(3), list("abc"), list("bad"))
    with pytest.raises(NetworkError, match=r'"a" is row 1 but column 2.*to_numpy'):
        Network.from_adjacency(frame)


def test_sides_follow_their_vertices():
    teams = {"team": [*"ppqq", "", "", ""]}
    net = Network.from_incidence(TABLE, "abcd", "XYZ", attributes=teams)
    assert net.subnetwork([5, 0]).sides.tolist() == [1, 0]
    assert prepare(net).sides.tolist() == [0, 0, 0, 1, 1]
    assert prepare(net, groups=["p"]).names == list("abXY")
    others = replace(net, sides=None), replace(net, side_names=("people", "events"))
    assert len({net.fingerprint, *(other.fingerprint for other in others)}) == 3


def test_signs_need_their_keyword():
    matrix = [[0, -2, 1], [-2, 0, 0], [1, 0, 0]]
    with pytest.raises(NetworkError, match="signed=True"):
        Network.from_adjacency(matrix)
    net = Network.from_adjacency(matrix, signed=True)
    assert (net.signed, net.directed, net.adjacency.toarray().tolist()) == (True, False, matrix)
    assert not Network.from_adjacency(np.abs(matrix), signed=True).signed
    assert not Network.from_adjacency(-np.abs(matrix), signed=True).directed


def test_signed_edges_merge(edges_of):
    mirrored = Network.from_edges([0, 1, 1], [1, 0, 2], "abc", [-2, -2, -1], signed=True)
    assert edges_of(mirrored) == {("a", "b"): -2, ("b", "c"): -1}
    opposed = Network.from_edges([0, 1, 1], [1, 0, 2], "abc", [2, -2, -1], signed=True)
    assert edges_of(opposed) == {("b", "c"): -1}
    assert opposed.notes[-1] == "Dropped 1 edge whose weights add up to 0."


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("arya", "Arya-Stark"), ("jon snow", "Jon-Snow"), ("zoe", "Zoë"), ("Jon-Sonw", "Jon-Snow")],
)
def test_unknown_name_suggests_the_one_meant(typed, meant):
    net = Network.from_edges([0], [1], ["Marya-Seaworth", "Arya-Stark", "Jon-Snow", "Zoë"])
    with pytest.raises(NetworkError, match=f'Did you mean "{meant}"'):
        net.index(typed)


@pytest.mark.parametrize("directed", [False, True])
def test_repeats_and_isolated_vertices_make_the_literal_matrix(directed):
    sources, targets = np.random.default_rng(0).integers(2, 18, size=(2, 150))
    expected = np.zeros((20, 20))
    expected[sources, targets] = sources != targets
    net = Network.from_edges(sources, targets, list(map(str, range(20))), directed=directed)
    assert net.adjacency.has_canonical_format
    assert (net.adjacency == (expected if directed else np.maximum(expected, expected.T))).all()


@pytest.mark.parametrize("end", [-1, 3])
def test_an_end_outside_the_names_is_refused(end):
    with pytest.raises(NetworkError, match="from 0 to 2"):
        Network.from_edges([0, 1], [1, end], "abc")
