"""Codes, distances, totals, times and stacked matrices, in tables made afresh from a seed."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from grdpg_core import NetworkError, fit, prepare
from grdpg_core.readers import inspect_network, read_network

TREES = ["Ash", "Bay", "Box", "Elm", "Fig", "Fir", "Oak", "Yew", "Lime", "Pine", "Teak", "Palm"]
N = len(TREES)


def written(matrix, side=TREES, top=TREES, separator=",", corner=""):
    rows = [[cell if isinstance(cell, str) else f"{cell:g}" for cell in row] for row in matrix]
    rows = [[name, *row] for name, row in zip(side, rows, strict=True)] if side else rows
    rows = [[corner] * bool(side) + top, *rows] if top else rows
    return "".join(separator.join(row) + "\n" for row in rows).replace("nan", "NA").encode()


def friends(seed=0, symmetric=False, most=1):
    rng = np.random.default_rng(seed)
    matrix = (rng.random((N, N)) < 0.35) * rng.integers(1, most + 1, (N, N)) * (1.0 - np.eye(N))
    return np.triu(matrix) + np.triu(matrix).T if symmetric else matrix


def assert_read_as(net, matrix):
    """NaN stands for a missing tie."""
    assert np.allclose(net.adjacency.toarray(), np.nan_to_num(matrix))
    missing = np.zeros(matrix.shape, bool) if net.missing is None else net.missing.toarray()
    assert np.array_equal(missing, np.isnan(matrix) & ~np.eye(len(matrix), dtype=bool))


def asked(reading):
    return " ".join(question.text for question in reading.questions if question.decisive)


CODED = {
    "named": written,
    "bare": lambda m: written(m, None, None, " "),
    "dl": lambda m: b"dl n=12\ndata:\n" + written(m, None, None, " "),
    "pajek": lambda m: b"*Vertices 12\n*Matrix\n" + written(m, None, None, " "),
    "all pairs": lambda m: (
        "i,j,tie\n" + "".join(f"v{i},v{j},{m[i, j]:g}\n" for i, j in np.ndindex(N, N) if i != j)
    ).encode(),
}


@pytest.mark.parametrize("form", CODED)
@pytest.mark.parametrize(("code", "cells"), [(9, np.s_[3]), (-1, np.s_[3]), (99, np.s_[2, 4:6])])
def test_a_code_is_a_missing_tie_and_is_asked_about(form, code, cells):
    matrix = friends()
    matrix[cells] = np.nan
    np.fill_diagonal(matrix, 0)
    data = CODED[form](np.nan_to_num(matrix, nan=code))
    reading = inspect_network(data)
    assert f"{code} for “missing answer”" in asked(reading)
    assert_read_as(reading.network, matrix)
    as_weights = read_network(data, codes=False, signs="keep")
    assert code in as_weights.adjacency.data
    assert as_weights.missing is None


def test_a_few_minus_ones_may_be_codes_or_dislikes():
    matrix = friends()
    matrix[1, 5] = matrix[7, 2] = -1
    reading = inspect_network(written(matrix))
    assert reading.network is None
    assert "missing" in reading.error
    first = read_network(written(matrix), **reading.questions[0].answers[0].overrides)
    assert_read_as(first, np.where(matrix < 0, np.nan, matrix))
    assert read_network(written(matrix), signs="keep").signed


@pytest.mark.parametrize(("code", "cells"), [(6, np.s_[3]), (99, np.s_[2, 4]), (-9, np.s_[2, 4])])
def test_codes_beyond_a_scale_of_ratings(code, cells):
    matrix = friends(most=4)
    matrix[cells] = np.nan
    assert_read_as(read_network(written(np.nan_to_num(matrix, nan=code))), matrix)


def test_classes_that_cannot_be_tied_to_each_other():
    matrix = np.maximum(friends(1), friends(2))
    matrix[:6, 6:] = matrix[6:, :6] = np.nan
    assert_read_as(read_network(written(np.nan_to_num(matrix, nan=10))), matrix)


def test_codes_do_not_give_a_symmetric_matrix_a_direction():
    matrix = friends(symmetric=True)
    coded = matrix.copy()
    coded[[2, 5]] = 9
    matrix[2, 5] = matrix[5, 2] = np.nan
    net = read_network(written(coded))
    assert not net.directed
    assert_read_as(net, matrix)


def test_codes_in_a_two_mode_table():
    table = friends()[:, :5]
    table[4] = 9
    net = read_network(written(table, top=list("ABCDE")))
    assert (net.two_mode, net.weighted, net.missing.nnz) == (True, False, 10)


def test_na_is_a_missing_tie_unless_it_stands_for_every_zero():
    matrix = friends()
    assert read_network(written(np.where(matrix, 1, np.nan))).missing is None
    matrix[0, 3] = np.nan
    assert_read_as(read_network(written(matrix)), matrix)
    assert_read_as(read_network(CODED["dl"](matrix)), matrix)
    assert read_network(written(matrix), missing="absent").missing is None
    listed = CODED["all pairs"](matrix).replace(b"nan", b"NA")
    answer = inspect_network(listed).questions[-1].answers[1]
    assert_read_as(read_network(listed, **answer.overrides), matrix)


def test_those_who_did_not_answer_can_be_left_out():
    matrix = friends()
    matrix[3], matrix[0, 1] = 9, 9
    answer = inspect_network(written(matrix), codes=True).questions[0].answers[1]
    net = read_network(written(matrix), codes=True, **answer.overrides)
    assert ("Elm" in net, net.missing.nnz) == (False, 1)


def distances(metric="euclidean", seed=0, dimensions=2):
    points = np.random.default_rng(seed).random((N, dimensions))
    return squareform(pdist(points, metric)).round(3)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("metric", "dimensions"),
    [
        ("euclidean", 2),
        ("cityblock", 8),
        ("sqeuclidean", 3),
        ("braycurtis", 6),
        ("cosine", 4),
        ("euclidean", 20),
    ],
)
def test_distances_and_dissimilarities_are_asked_about(metric, dimensions, seed):
    assert "distances" in asked(inspect_network(written(distances(metric, seed, dimensions))))


@pytest.mark.parametrize("form", ["named", "bare", "dl", "all pairs", "half"])
@pytest.mark.parametrize("way", ["subtract", "decay"])
def test_distances_become_closeness_as_stated(form, way):
    far = distances()
    half = [[far[i, j] if j < i else "" for j in range(N)] for i in range(N)]
    data = written(half) if form == "half" else CODED[form](far).replace(b"tie", b"value")
    assert "distances" in asked(inspect_network(data))
    net, sizes = read_network(data, distances=way), far[far > 0]
    close = (
        sizes.max() + sizes.min() - far if way == "subtract" else np.exp(-far / np.median(sizes))
    )
    assert_read_as(net, close * (far > 0))
    assert (net.directed, net.correlations) == (False, False)
    assert "distances" in [c.code for c in fit(prepare(net, weights="ranks"), 2).cautions]


def test_two_at_one_place_are_the_closest_and_a_blank_is_not():
    order = [0, *range(N - 1)]
    far = distances()[order][:, order].astype(object)
    far[4, 9] = far[9, 4] = ""
    close = read_network(written(far), distances="subtract").adjacency.toarray()
    assert close[0, 1] == close[1, 0] == close.max()
    assert close[4, 9] == 0


def test_a_heading_raises_the_question_where_arithmetic_cannot():
    roads = b"from,to,km\nA,B,5\nB,C,9\nC,D,1\n"
    assert "distances" in asked(inspect_network(roads, weight_column="km"))
    assert "distances" in asked(
        inspect_network(b"Miles by road\n,A,B,C\nA,0,4,5\nB,4,0,7\nC,5,7,0\n")
    )
    net = read_network(roads, weight_column="km", distances="subtract")
    assert net.adjacency.toarray()[2].tolist() == [0, 1, 0, 9]
    with pytest.raises(NetworkError, match="no numbers to read as distances"):
        read_network(roads, distances="subtract")


@pytest.mark.parametrize("seed", range(5))
def test_full_tables_of_strengths_are_asked_nothing(seed):
    rng = np.random.default_rng(seed)
    sizes, group = rng.uniform(2, 6, N), np.arange(N) % 3
    for mean in (np.full((N, N), 20), np.outer(sizes, sizes), 8 + 20 * (group == group[:, None])):
        counts = np.triu(rng.poisson(mean), 1)
        assert inspect_network(written(counts + counts.T)).doubts == ()
    assert inspect_network(written(friends(seed, most=12))).doubts == ()


def flows():
    return np.random.default_rng(0).integers(1, 90, (N, N)) * (1.0 - np.eye(N))


def with_margins(matrix):
    wide = np.column_stack([matrix, matrix.sum(axis=1)])
    return np.vstack([wide, wide.sum(axis=0)])


def margins(form):
    whole = with_margins(flows())
    if form == "first":
        return written(np.roll(whole, 1, (0, 1)), ["Gesamt", *TREES], ["Gesamt", *TREES])
    if form == "column only":
        return written(whole[:-1], top=[*TREES, "Σ"])
    if form == "row only":
        return written(whole[:, :-1], side=[*TREES, "Arrivals"])
    if form == "bare":
        return written(whole, None, None, " ")
    if form == "subtotals":
        adding = np.eye(N)
        adding = np.vstack([adding[:5], adding[:5].sum(0), adding[5:], adding[5:].sum(0), [1] * N])
        names = [*TREES[:5], "North", *TREES[5:], "South", "Country"]
        return written(adding @ flows() @ adding.T, names, names)
    whole = whole.astype(object)
    whole[-1, -1] = "" if form == "blank corner" else whole[-1, -1]
    whole[0, -1] += form == "rounded"
    return written(whole, [*TREES, "合計"], [*TREES, "Insgesamt"])


@pytest.mark.parametrize(
    "form", ["first", "column only", "row only", "bare", "subtotals", "blank corner", "rounded"]
)
def test_totals_of_a_matrix_are_found_by_their_sums(form):
    reading = inspect_network(margins(form))
    assert "totals" in asked(reading)
    assert_read_as(reading.network, flows())


def test_totals_survive_a_slip_and_points_between_thousands():
    whole, names = with_margins(flows() * 5), [*TREES, "Alle"]
    spelt = [[f"{cell:,.0f}".replace(",", ".") for cell in row] for row in whole]
    assert_read_as(read_network(written(spelt, names, names, ";")), flows() * 5)
    whole[2, -1] += 400
    assert_read_as(read_network(written(whole, names, names)), flows() * 5)


@pytest.mark.parametrize("last", ["Gesamt,,14", "All,All,14"])
def test_a_grand_total_alone(last):
    assert read_network(f"from,to,n\nA,B,1\nA,C,2\nB,C,4\nC,D,7\n{last}\n".encode()).n_vertices == 4


def test_totals_can_be_kept_and_count_ticks():
    assert "Gesamt" in read_network(margins("first"), totals=False)
    ticks = [[*("x" if cell else "" for cell in row), row.sum()] for row in friends()[:, :7]]
    net = read_network(written(ticks, top=[*"ABCDEFG", "Attended"]))
    assert ("Attended" in net, net.weighted) == (False, False)


@pytest.mark.parametrize(
    "subtotal", ["{},Alle", "{},", "{0},{0} in all", "{} Ergebnis,", "Subtotal,", "Summe,Summe"]
)
@pytest.mark.parametrize("grand", ["", "Everything,,{:g}\n"])
def test_subtotals_of_a_list_are_found_by_their_sums(subtotal, grand):
    text = "from,to,trips\n"
    for name, row in zip(TREES, flows(), strict=True):
        text += "".join(f"{name},{to},{n:g}\n" for to, n in zip(TREES, row, strict=True) if n)
        text += f"{subtotal.format(name)},{row.sum():g}\n"
    reading = inspect_network((text + grand.format(flows().sum())).encode())
    assert "totals" in asked(reading)
    assert_read_as(reading.network, flows())


def test_both_margins_of_a_melted_table_in_any_order():
    names, whole = [*TREES, "World"], with_margins(flows())
    rows = [f"{names[i]},{names[j]},{whole[i, j]:g}\n" for i, j in np.ndindex(whole.shape)]
    net = read_network(
        ("a,b,value\n" + "".join(np.random.default_rng(0).permutation(rows))).encode()
    )
    assert_read_as(net.subnetwork([net.index(name) for name in TREES]), flows())
    assert net.n_vertices == N


def test_a_third_column_that_only_rises_is_asked_about():
    log = b"1 2 0\n1 3 20\n2 3 40\n1 2 60\n3 4 60\n2 4 100\n"
    reading = inspect_network(log)
    assert (reading.time_column, reading.network.weighted) == ("Column 3", False)
    assert "times" in asked(reading)
    assert read_network(log, **reading.questions[0].answers[1].overrides).weighted
    by_weight = inspect_network(b"a,b,1\nb,c,2\nc,d,2\na,c,5\nd,e,7\ne,a,9\n")
    assert by_weight.network.weighted
    assert "times" in asked(by_weight)
    assert inspect_network(b"a,b,1\nb,c,2\nc,d,3\n").doubts == ()


def with_names_last(matrix):
    return [[*row, name] for row, name in zip(matrix, TREES, strict=True)]


NUMBERS = [str(i + 1) for i in range(N)]
STACKS = {
    "titled": lambda m, k: b"Year %d\n" % k + written(m),
    "with labels": lambda m, k: written([[*row, "pupil"] for row in m], top=[*TREES, "Role"]),
    "names last": lambda m, k: written(with_names_last(m), None, [*TREES, "Name"]),
    "untitled": lambda m, k: written(m),
    "title in the corner": lambda m, k: written(m, corner=f"T{k}"),
    "years for titles": lambda m, k: b"\n%d\n" % (2020 + k) + written(m),
    "numbered": lambda m, k: written(m, NUMBERS, NUMBERS) + b"\n",
    "names beside": lambda m, k: written(m, top=None),
    "names above": lambda m, k: written(m, side=None) + b"\n",
    "bare and titled": lambda m, k: b"Wave %d\n" % k + written(m, None, None, " "),
    "a sentence": lambda m, k: b"Who likes whom in term %d\n" % k + written(m, separator=" ")[1:],
    "comments": lambda m, k: b"# wave %d\n" % k + written(m, None, None, "\t"),
    "no gaps": lambda m, k: written(m, None, None, " "),
    "ticks": lambda m, k: b"Term %d\n" % k + written(np.where(m, "x", "").tolist()) + b"\n",
}


@pytest.mark.parametrize("form", STACKS)
def test_stacked_matrices_are_layers(form):
    waves = [friends(1), friends(2, symmetric=True), friends(3)]
    waves[0][4] = 0
    data = b"".join(STACKS[form](wave, k) for k, wave in enumerate(waves, 1))
    reading = inspect_network(data)
    assert "3 matrices" in asked(reading)
    for layer, wave in zip(reading.layers, waves, strict=True):
        net = read_network(data, layer=layer)
        assert_read_as(net, wave)
    assert not read_network(data, layer=reading.layers[1]).directed
    assert (read_network(data, layer="all").adjacency.toarray() > 0).tolist() == (
        sum(waves) > 0
    ).tolist()


@pytest.mark.parametrize(
    ("top", "count", "says"),
    [(None, 1, "a matrix"), (None, 3, "several matrices"), ([*TREES, "Name"], 3, "several")],
)
def test_names_in_the_last_column_need_headings_above_each_matrix(top, count, says):
    rows = [row for k in range(count) for row in with_names_last(friends(k))]
    with pytest.raises(NetworkError, match=f'{says}.* last column: "Ash".*to the front'):
        read_network(written(rows, None, top), row="matrix")
    moved = written([row[:-1] for row in rows], TREES * count, top and TREES)
    assert_read_as(read_network(moved, row="matrix"), friends(0))


def test_each_stacked_matrix_has_its_own_vertices_and_codes():
    later = friends(2)[:9, :9]
    later[0, 1] = 9
    data = b"Autumn\n" + written(friends(1)) + b"Spring\n" + written(later, TREES[3:], TREES[3:])
    assert inspect_network(data, layer="Autumn").doubts == ()
    spring = read_network(data, layer="Spring")
    assert (spring.names, spring.missing.nnz) == (TREES[3:], 1)
    assert read_network(data, layer="all").n_vertices == N


@pytest.mark.parametrize("title", [b"", b"Table 4. Exports by partner\n\n"])
@pytest.mark.parametrize(
    "below", [b"Source: customs\n", b"\nSource: customs\n", b"\nSource: customs\n\nNote: rounded\n"]
)
@pytest.mark.parametrize("has_totals", [False, True])
def test_lines_below_a_matrix_are_no_second_one(title, below, has_totals):
    matrix = friends(most=500)
    names = TREES + ["Total"] * has_totals
    cells = with_margins(matrix) if has_totals else matrix
    reading = inspect_network(title + written(cells, names, names, corner="From / To") + below)
    assert (reading.network.names, reading.layers) == (TREES, ())
    assert_read_as(reading.network, matrix)


@pytest.mark.parametrize("form", ["titled", "names beside", "no gaps"])
def test_a_line_below_stacked_matrices_leaves_them_layers(form):
    data = b"".join(STACKS[form](friends(k), k) for k in (1, 2, 3)) + b"\nSource: customs\n"
    _, _, last = inspect_network(data).layers
    assert_read_as(read_network(data, layer=last), friends(3))


def test_a_tall_table_and_lists_joined_end_to_end_are_no_stack():
    tall = np.random.default_rng(0).integers(2, size=(24, 6))
    reading = inspect_network(written(tall, None, None))
    assert reading.network.two_mode
    assert len(inspect_network(written(tall, None, None), two_mode=False).layers) == 4
    joined = b"a,b,n\n1,2,3\n2,3,1\n3,4,2\n" * 2
    assert inspect_network(joined).layers == ()


def test_an_unnamed_matrix_is_numbered_as_asked():
    data = written(friends(), None, None)
    assert read_network(data).names[0] == "0"
    net = read_network(data, number_from=1)
    assert (net.names[0], net.names[-1]) == ("1", "12")
    assert "numbered from 1" in net.notes[0]
    for first in (0, 1):
        table = "id,name\n" + "".join(f"{i},{name}\n" for i, name in enumerate(TREES, first))
        assert read_network(data, table.encode(), number_from="auto").names == TREES
