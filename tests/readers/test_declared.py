"""What the files of network programs declare: two modes, layers, times, JSON and DL."""

import io
import json

import networkx as nx
import pytest
from scipy import sparse
from scipy.io import mmwrite

from grdpg_core import NetworkError
from grdpg_core.readers import inspect_network, limits, read_network
from tests.readers.test_shapes import SHAPES

DAVIS = nx.davis_southern_women_graph()
DAVIS.graph.clear()
PATH = {("a", "b"): 1, ("b", "c"): 2}


def typed(values):
    graph = nx.Graph(DAVIS.edges)
    nx.set_node_attributes(graph, {v: values[k] for v, k in DAVIS.nodes("bipartite")}, "type")
    return "\n".join(nx.generate_graphml(graph)).encode()


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        (DAVIS, {}),
        ("\n".join(nx.generate_gml(DAVIS)).encode(), {}),
        ("\n".join(nx.generate_gexf(DAVIS)).encode(), {}),
        (json.dumps(nx.node_link_data(DAVIS, edges="links")).encode(), {}),
        (typed([False, True]), {}),
        (typed(["woman", "event"]), {"two_mode": True}),
        (nx.Graph(DAVIS.edges), {"two_mode": True}),
    ],
    ids=["networkx", "gml", "gexf", "json", "igraph's type", "words", "from the edges"],
)
def test_declared_sides(source, keywords):
    reading = inspect_network(source, **keywords)
    net = reading.network
    assert dict(zip(net.names, net.sides.tolist(), strict=True)) == dict(DAVIS.nodes("bipartite"))
    assert (net.n_edges, net.labels, reading.doubts) == (89, None, ())


def test_sides_are_not_invented():
    assert not read_network(DAVIS, two_mode=False).two_mode
    with pytest.raises(NetworkError, match="which vertices are of which kind"):
        read_network(nx.complete_graph(4), two_mode=True)
    with pytest.raises(NetworkError, match="of one kind"):
        read_network(b"*Vertices 4 2\n*Edges\n1 3\n1 2\n")


def market(table):
    file = io.BytesIO()
    mmwrite(file, table)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"*Vertices 5 3\n*Edges\n1 4\n2 4 2\n2 5\n3 5\n",
        b"*Vertices 5 3\n*Matrix\n1 0\n2 1\n0 1\n",
        b"% bip weighted\n1 1 1\n2 1 2\n2 2 1\n3 2 1\n",
        b'DL NR=3, NC=2\nrow labels:\n"A a"\nB\nC\ncolumn labels:\nx y\ndata:\n1 0\n2 1\n0 1\n',
        b"dl nr=3 nc=2 format=edgelist2\ndata:\n1 1\n2 1 2\n2 2\n3 2\n",
        market([[1, 0], [2, 1], [0, 1]]),
        market(sparse.coo_array([[1, 0], [2, 1], [0, 1]])),
    ],
)
def test_two_mode_files(data):
    net = read_network(data)
    assert (net.sides.tolist(), net.labels) == ([0, 0, 0, 1, 1], None)
    assert net.adjacency[:3, 3:].toarray().tolist() == [[1, 0], [2, 1], [0, 1]]


@pytest.mark.parametrize("names", [["n3", "n0", "7", "007"], ["1", "2", "3", "4"]])
def test_graphml_with_tokens_as_ids_keeps_names_and_sides(names):
    graph = nx.Graph([("n0", "n2"), ("n1", "n2"), ("n1", "n3")], side_names="people|events")
    for number, name in enumerate(names):
        graph.nodes[f"n{number}"].update(label=name, name=f"given {name}", bipartite=number // 2)
    net = read_network("\n".join(nx.generate_graphml(graph)).encode())
    assert dict(zip(net.names, net.sides.tolist(), strict=True)) == dict(
        zip(names, [0, 0, 1, 1], strict=True)
    )
    assert net.side_names == ("people", "events")


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        ("dl n=3\nlabels:\na,b,c\ndata:\n0 1 0\n1 0\n2 0 2 0\n", False),
        ("DL N = 3 labels embedded data:\na b c\na 0 1 0\nb 0 0 2\nc 0 0 0\n", True),
        ("dl n=3 format=lowerhalf diagonal=absent\nlabels:\na b c\ndata:\n1\n0 2\n", False),
        ("dl n=3\nlabels embedded:\nformat=el1\ndata:\na b\nb c 2\n", True),
        ("dl n=3 format=nodelist1\nlabels:\na b c\ndata:\n1 2\n2 3\n", None),
        ('[["a", "b"], ["b", "c", 2]]', False),
        ('{"a": {"b": {"weight": 1}}, "b": {"c": {"weight": 2}}}', False),
        (
            '{"nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}, '
            '{"id": 3, "label": "c"}], '
            '"edges": [{"from": 1, "to": 2}, {"from": 2, "to": 3, "value": 2}]}',
            False,
        ),
        (
            '{"graph": {"directed": true, "nodes": {"a": {}, "b": {}, "c": {}}, '
            '"edges": [{"source": "a", "target": "b"}, '
            '{"source": "b", "target": "c", "metadata": {"weight": 2}}]}}',
            True,
        ),
    ],
)
def test_forms_of_dl_and_json(text, directed, edges_of):
    net = read_network(text.encode())
    if directed is None:
        assert (edges_of(net), net.directed) == (dict.fromkeys(PATH, 1), True)
    else:
        assert (edges_of(net), net.directed) == (PATH, directed)


def test_each_matrix_of_a_dl_file_is_a_layer_with_its_own_direction(edges_of):
    data = b"dl n=3 nm=2\nlabels:\na b c\nmatrix labels:\nlike work\n"
    data += b"data:\n0 1 0 1 0 2 0 2 0\n0 0 1 0 0 0 0 1 0\n"
    reading = inspect_network(data)
    assert (reading.layers, edges_of(reading.network)) == (("like", "work"), PATH)
    assert edges_of(read_network(data, layer="work")) == {("a", "c"): 1, ("c", "b"): 1}
    assert read_network(data, layer="all").n_edges == 5


def test_relations_and_times_choose_the_edges(edges_of):
    avoids = read_network(SHAPES / "two_relations.net", layer="avoids")
    assert set(edges_of(avoids)) == {("Ona", "Rut"), ("Per", "Sol")}
    later = read_network(SHAPES / "weights_over_time.gexf", period=(2003, 2004))
    assert edges_of(later) == {("Alder", "Beech"): 1}
    replaced = read_network(SHAPES / "dynamic_static.gexf", period=(2000, 2000))
    assert edges_of(replaced) == {("a", "b"): 9, ("b", "c"): 3, ("a", "c"): 7}
    timed = b"*Vertices 3\n*Edges\n1 2 1 [1-3]\n2 3 [2,5-*]\n1 3 1 [4]\n"
    assert set(edges_of(read_network(timed, period=(6, 9)))) == {("2", "3")}


def test_signs_and_kinds_among_the_attributes_of_edges(edges_of):
    graph = nx.Graph()
    graph.add_edge("a", "b", sign=-1, relation="kin")
    graph.add_edge("b", "c", sign=1, relation="kin")
    graph.add_edge("a", "c", sign=1, relation="work")
    assert edges_of(read_network(graph, signs="keep", layer="kin")) == {
        ("a", "b"): -1,
        ("b", "c"): 1,
    }


@pytest.mark.parametrize("limit", ["MAX_VERTICES", "MAX_EDGES"])
@pytest.mark.parametrize(
    "data",
    [
        json.dumps(nx.node_link_data(nx.path_graph(5), edges="links")).encode(),
        b"dl n=5 format=nodelist1\ndata:\n1 2 3 4 5\n",
        b"A pp B C D\nB pp C E\n",
        b"name,friends\nA,B;C;D\nB,A;C;E\nC,A\n",
        b",X,Y\nA,1,1\nB,1,0\nC,1,1\n",
    ],
    ids=["json", "dl", "sif", "survey", "two-mode"],
)
def test_limits_hold_for_every_format(limit, data, monkeypatch):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(NetworkError, match="more than 3"):
        read_network(data)


@pytest.mark.parametrize("label", ["bipartite", "type"])
def test_a_label_in_a_download_stays_a_label(label):
    graph = nx.Graph()
    for i, name in enumerate(["Ash", "Birch", "Cedar", "Elm"]):
        measures = {"label": name, "degree": 2, "cluster": 1, "dimension_1": 0.5 + i}
        graph.add_node(name, **measures, **{label: str(i % 2)})
    nx.add_cycle(graph, list(graph))
    data = "\n".join(nx.generate_graphml(graph)).encode()
    net = read_network(data)
    assert (net.two_mode, net.attribute(label)) == (False, ["0", "1", "0", "1"])
    assert read_network(data, two_mode=True).sides.tolist() == [0, 1, 0, 1]
