"""Files as people and other programs saved them."""

import json
from pathlib import Path

import pytest

from grdpg_core import NetworkError
from grdpg_core.network.preparation import prepare
from grdpg_core.readers import inspect_network, read_network

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
GOOD = [name for name, case in EXPECTED.items() if "edges" in case]
THIRD_PARTY = Path(__file__).parents[3] / "shared" / "data"
needs_third_party = pytest.mark.skipif(
    not THIRD_PARTY.is_dir(), reason="the third-party data are not part of the repository"
)


@pytest.mark.parametrize("name", GOOD)
@pytest.mark.parametrize("with_name", [True, False], ids=["path", "content alone"])
def test_case_reads_as_expected(name, with_name, edges_of):
    case = EXPECTED[name]
    net = read_network(CASES / name if with_name else (CASES / name).read_bytes())
    assert net.names == case["vertices"]
    assert net.directed == case["directed"]
    order = tuple if net.directed else sorted
    assert set(edges_of(net)) == {tuple(order(edge)) for edge in case["edges"]}


@pytest.mark.parametrize("name", sorted(set(EXPECTED) - set(GOOD)))
def test_bad_case_names_its_cause(name):
    with pytest.raises(NetworkError, match=EXPECTED[name]["error_mentions"]):
        read_network(CASES / name)


@pytest.mark.parametrize("name", sorted(set(GOOD) - {"windows_1252.csv", "names_stay_text.csv"}))
def test_plain_case_raises_no_doubt(name):
    assert inspect_network(CASES / name).doubts == ()


def test_title_comes_from_the_file_name():
    assert read_network(CASES / "snap.txt.gz").title == "snap"
    with (CASES / "clean.csv").open("rb") as file:
        assert read_network(file).title == "clean"
    assert read_network((CASES / "clean.csv").read_bytes(), name="Year 7.2.CSV").title == "Year 7.2"


@needs_third_party
@pytest.mark.parametrize(
    ("name", "n_vertices", "n_edges", "directed", "label"),
    [
        ("polblogs.gml", 1490, 19022, True, "value"),
        ("football.gml", 115, 613, False, "value"),
        ("celegansneural.gml", 297, 2345, True, None),
        ("drosophila_left_adjacency.csv", 209, 7425, True, None),
        ("les_miserables.gexf", 77, 254, False, "modularity_class"),
        ("airlines.graphml", 235, 1297, False, None),
        ("pajek_arcslist.net", 18, 55, True, None),
        ("pajek_edgeslist.net", 3, 3, False, None),
        ("utf8_with_bom.net", 10, 6, False, None),
    ],
)
def test_public_file(name, n_vertices, n_edges, directed, label):
    net = read_network(THIRD_PARTY / "public" / name)
    assert (net.n_vertices, net.n_edges, net.directed) == (n_vertices, n_edges, directed)
    assert next(iter(net.attributes), None) == label


@needs_third_party
def test_butterflies_prepared_as_in_the_paper():
    net = read_network(
        THIRD_PARTY / "SS-Butterfly_weights.tsv.gz", THIRD_PARTY / "SS-Butterfly_labels.tsv.gz"
    )
    assert (net.n_vertices, net.n_edges, net.weighted) == (832, 86_528, True)
    prepared = prepare(net, groups=["2", "4", "6", "9"], attribute="Species", keep_weights=False)
    assert (prepared.n_vertices, prepared.n_edges) == (373, 20_566)
