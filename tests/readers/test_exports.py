"""Other programs' tables, and files whose numbers are not all ties, with known readings."""

import io
import json
import zipfile

import pytest

from grdpg_core.readers import inspect_network, read_network
from tests.readers.test_cases import CASES, THIRD_PARTY, needs_third_party

EXPORTS = CASES / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))
NAMES = list(EXPECTED)
CHOSEN = {"matrix_one_name_differs.csv": {"merge_similar": True}}


@pytest.mark.parametrize("name", [n for n in NAMES if "edges" in EXPECTED[n] and n != "graph.dot"])
def test_export_reads_as_expected(name, edges_of):
    case = EXPECTED[name]
    net = read_network((EXPORTS / name).read_bytes(), **CHOSEN.get(name, {}))
    net.names[:] = [vertex.removesuffix(" Jr.") for vertex in net.names]
    assert (sorted(net.names), net.directed) == (case["vertices"], case["directed"])
    order = tuple if net.directed else sorted
    weights = case.get("weights", [1] * len(case["edges"]))
    assert edges_of(net) == {
        tuple(order(edge)): weight for edge, weight in zip(case["edges"], weights, strict=True)
    }


@pytest.mark.parametrize("name", NAMES)
def test_what_is_unclear_is_said_and_every_answer_settles_it(name):
    reading = inspect_network(EXPORTS / name)
    said = reading.error or " ".join(q.text for q in reading.questions if q.decisive)
    says = "one row" if "authors" in name else EXPECTED[name].get("or_says")
    says = None if name == "spss_correlations.csv" else says  # It lists its number of cases.
    assert says in said.lower() if says else not said
    for question in reading.questions[:1]:
        for answer in question.answers:
            after = inspect_network(EXPORTS / name, **answer.overrides)
            assert after.network or after.questions[-1].decisive
            assert question.text not in after.doubts


def test_vosviewer_clusters_become_labels():
    assert read_network(EXPORTS / "vosviewer.json").labels == ["1", "2"] * 4


def test_a_map_file_names_the_vertices_of_its_network_file():
    links = b"3\t10\t19\n3\t17\t16\n10\t24\t9\n24\t31\t2\n31\t38\t7\n38\t45\t1\n45\t52\t3\n"
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.write(EXPORTS / "vosviewer_map.txt", "map.txt")
        archive.writestr("net.txt", links)
    for reading in (
        inspect_network(buffer.getvalue()),
        inspect_network(links, EXPORTS / "vosviewer_map.txt"),
    ):
        assert (reading.network.names[:2], reading.label_column) == (["Ona", "Per"], "cluster")
        assert reading.doubts == ()


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("label,x,y\nAsh,0.1,0.4\nElm,-0.3,0.2\nOak,0.7,0.9\n", "table of vertices"),
        ("Id,Label,modularity_class\n1,Ash,0\n2,Elm,1\n3,Oak,1\n", "table of vertices"),
        ('// by hand\n# twice\ndigraph "a, b"\n{\n a -> b;\n}\n', "Graphviz"),
        ("Date,To,Subject\n2024-01-01,Ann,hi\n2024-01-02,Bo,re\n2024-01-03,Ann,yo\n", "no source"),
        ("time,sender,bytes\n1,Ann,20\n2,Bo,31\n3,Ann,12\n", "no target"),
        ("time,source,target\n1,,Ann\n2,,Bo\n3,,Cy\n", "no source"),
        ("2024-01-01 10:00,Ann\n2024-01-01 10:05,Bo\n2024-01-01 11:00,Ann\n", "no second column"),
        ("1 2 5\n1 3 2\n2 3\n3 4 1\n", "adjacency list"),
        (
            ",A,Bo,C,Di\nA,0,1,1,0\nBob,1,0,1,0\nC,1,1,0,1\nDina,0,0,1,0\n",
            '"Bo" above.*"Bob" beside',
        ),
    ],
)
def test_a_refusal_names_the_real_cause(text, says):
    with pytest.raises(ValueError, match=says):
        read_network(text.encode())


@pytest.mark.parametrize(
    ("text", "n_edges"),
    [
        ("1 2 3\n2 3 4\n3 4\n4 5 1\n5 1\n", 8),
        ("0 1 2 3\n1 4 5\n2 6\n3 7 8 9\n4 10\n", 10),
        ("1,2,3\n2,3\n3,4\n4,1\n", 5),
    ],
)
def test_ragged_rows_of_numbers_are_an_adjacency_list(text, n_edges):
    reading = inspect_network(text.encode())
    assert (reading.format, reading.network.n_edges) == ("adjacency list", n_edges)


def test_a_separator_that_cuts_nothing_says_so_and_finds_the_column_it_would_cut():
    data = b"members,club\nAnn|Bo,chess\nBo|Cy,choir\nAnn|Di,rowing\n"
    question = next(
        q for q in inspect_network(data, name_separator="|").questions if not q.decisive
    )
    assert 'No cell in "club"' in question.text
    assert "Di" in read_network(data, **question.answers[0].overrides)


def test_a_count_of_rows_is_the_files_own():
    data = b"date,from,to\n" + b"2024-01-01,A,B;C\n2024-01-02,B,A;C\n2024-01-03,C,A\n" * 3
    assert "9 rows list 15 ties" in " ".join(inspect_network(data).doubts)
    assert "of the 9 rows" in " ".join(read_network(data, count_rows=True).notes)


@needs_third_party
@pytest.mark.parametrize(
    ("name", "n_edges", "n_missing"), [("klas12b-net-3.dat", 133, 98), ("s50-network1.dat", 113, 4)]
)
def test_rsiena_files(name, n_edges, n_missing):
    net = read_network(THIRD_PARTY / "real" / name)
    assert (net.n_edges, net.weighted, net.missing.nnz) == (n_edges, False, n_missing)
