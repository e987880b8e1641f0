"""The formats of network programs, archives, and tables of vertices."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from grdpg_core import NetworkError
from grdpg_core.readers import inspect_network, read_network

EDGES = b"source,target\n1,2\n2,3\n3,4\n"
GML_EDGES = "edge [ source 0 target 1 ] edge [ source 1 target 2 ]"


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(EDGES),
        bz2.compress(EDGES),
        lzma.compress(EDGES),
        zipped({"a/net.csv": EDGES, "__MACOSX/a/._net.csv": b"\0\5\26\7", "a/.DS_Store": b"\0"}),
        zipped({"README.txt": b"from, to\nand so on", "logo.png": b"\x89PNG", "net.csv": EDGES}),
        zipped({"net.csv.gz": gzip.compress(EDGES)}),
        tarred({"./net/meta.net": b"name: net", "./net/out.net": b"% sym\n1 2\n2 3\n3 4\n"}),
    ],
    ids=["gzip", "bzip2", "xz", "from a Mac", "with other files", "nested", "tar"],
)
def test_compressed(data):
    net = read_network(data)
    assert (net.names, net.n_edges) == (["1", "2", "3", "4"], 3)


def test_zip_with_nodes_and_edges():
    nodes = b"Id,Label,x,modularity_class\n1,A,.1,0\n2,B,.2,0\n3,C,.3,1\n4,D,.4,1\n5,E,.5,1\n"
    net = read_network(zipped({"nodes.csv": nodes, "edges.csv": EDGES}))
    assert (net.names, net.labels) == (list("ABCDE"), list("00111"))


def test_unrelated_table_in_a_zip_does_not_stop_the_network():
    reading = inspect_network(zipped({"labels.csv": b"id,group\nx,1\ny,1\n", "edges.csv": EDGES}))
    assert reading.network.n_vertices == 4
    assert "Did not use the table of vertices" in reading.doubts[0]


def test_gml_keeps_vertices_with_one_label_apart():
    nodes = "".join(f'node [ id {i} label "{label}" ] ' for i, label in enumerate("AAB"))
    net = read_network(f"graph [ {nodes} {GML_EDGES} ]".encode())
    assert (net.names, net.n_edges) == (["A (0)", "A (1)", "B"], 2)


def test_gml_labels_that_repeat_are_groups():
    nodes = "".join(f'node [ id {i} label "{label}" ] ' for i, label in enumerate("xxyy"))
    net = read_network(f"graph [ {nodes} {GML_EDGES} ]".encode())
    assert (net.names, net.labels) == (list("0123"), list("xxyy"))


def test_gml_with_comments_entities_and_drawing():
    net = read_network(
        f"""# a comment [
        Creator "me" graph [ {GML_EDGES}
        node [ id 2 label "R&amp;D [1] #2" graphics [ x 1 label "no" ] ]
        node [ id 1 label "Zo&#235;" ] node [ id 0 label "Åsa&notes" ] directed 1 ]""".encode()
    )
    assert (net.names, net.directed) == (["R&D [1] #2", "Zoë", "Åsa&notes"], True)
    assert net.adjacency[2, 1] == 1


def test_a_grouping_is_the_first_attribute():
    graph = nx.path_graph(30)
    for v in graph:
        graph.nodes[v].update(x=v % 3, color=f"#00{v % 2}", code=f"c{v}", rank=v / 7, year=v % 4)
    data = "\n".join(nx.generate_graphml(graph)).encode()
    assert list(read_network(data).attributes) == ["year", "code", "rank"]
    chosen = read_network(data, name_column="code", label_column="x")
    assert (chosen.names[:2], chosen.labels[:4]) == (["c0", "c1"], list("0120"))


def test_graphml_defaults_directions_and_declared_encoding(edges_of):
    net = read_network(
        """<?xml version="1.0" encoding="ISO-8859-2"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd"><!-- made by hand -->
        <graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>
        <key id="g" for="node" attr.name="group"><default>x</default></key>
        <graph edgedefault="undirected">
        <node id="Łódź"/><node id="b"><data key="g">y</data></node><node id="c"/>
        <edge source="Łódź" target="b" directed="true"/>
        <edge source="b" target="c"><data key="w">5</data></edge>
        </graph></graphml>""".encode("iso-8859-2")
    )
    assert edges_of(net) == {("Łódź", "b"): 2, ("b", "c"): 5, ("c", "b"): 5}
    assert net.labels == ["x", "y", "x"]


def test_graphml_from_yed_takes_names_from_the_drawing():
    nodes = "".join(
        f'<node id="n{i}"><data key="d"><y:ShapeNode><y:NodeLabel>{name}<y:LabelModel/>'
        "</y:NodeLabel></y:ShapeNode></data></node>"
        for i, name in enumerate("ABC")
    )
    text = f'<graphml xmlns:y="y"><graph>{nodes}<edge source="n0" target="n2"/></graph></graphml>'
    assert read_network(text.encode()).names == ["A", "B", "C"]


def test_vertex_that_only_an_edge_mentions_is_reported():
    reading = inspect_network(f"graph [ node [ id 0 ] node [ id 1 ] {GML_EDGES} ]".encode())
    assert reading.doubts == ('Added 1 vertex that only the edges mention: "2".',)


@pytest.mark.parametrize(
    ("body", "edges", "directed"),
    [
        ("*Arcs\n*Edges\n1 2\n2 3 2.5 c Red", {("1", "2"): 1, ("2", "3"): 2.5}, False),
        ("*arcs\n2 1 c Red\n*edges\n2 3", {("2", "1"): 1, ("2", "3"): 1, ("3", "2"): 1}, True),
        ("*Matrix\n0 2 0\n2 0 1\n0 1 0", {("1", "2"): 2, ("2", "3"): 1}, False),
        ("*Matrix\n0 2 0\n0 0 1\n0 0 0", {("1", "2"): 2, ("2", "3"): 1}, True),
    ],
)
def test_pajek_sections(body, edges, directed, edges_of):
    net = read_network(f"% comment\n*Vertices 3\n{body}\n".encode())
    assert (edges_of(net), net.directed) == (edges, directed)


def test_pajek_partition_gives_labels():
    text = "*Network n\n*Vertices 3\n*Edges\n1 2\n*Partition party\n*Vertices 3\n1\n1\n2\n"
    assert read_network(text.encode()).attributes == {"party": ["1", "1", "2"]}


def test_networkx_graph_keeps_its_names_weights_and_groups():
    net = read_network(nx.karate_club_graph())
    assert (net.names[:2], net.n_edges, net.labels[0]) == (["0", "1"], 78, "Mr. Hi")
    assert net.adjacency[0, 1] == 4


@pytest.mark.parametrize(
    "table",
    [
        b"id,name,team\n4,D,y\n3,C,y\n2,B,x\n1,A,x\n",
        b"Team;Name;Node ID\nx;A;1\nx;B;2\ny;C;3\ny;D;4\n",
        b'"","id","label","team"\n"1",4,"D","y"\n"2",3,"C","y"\n"3",2,"B","x"\n"4",1,"A","x"\n',
        pd.DataFrame({"id": [1, 2, 3, 4], "name": list("ABCD"), "team": list("xxyy")}),
    ],
)
def test_vertex_table_gives_names_and_labels(table):
    net = read_network(EDGES, table)
    assert (net.names, list(net.attributes.values())) == (list("ABCD"), [list("xxyy")])


@pytest.mark.parametrize("header", [b"", b"id,label\n", b"# Node,Kind\n"])
def test_vertex_table_with_groups_only(header):
    net = read_network(EDGES, header + b"1,x\n2,x\n3,y\n4,z\n")
    assert (net.names, net.labels) == (list("1234"), list("xxyz"))


def test_vertex_table_reports_what_did_not_match():
    reading = inspect_network(EDGES, b"id,group\n1,x\n2,x\n9,y\n3,y\n")
    assert (reading.unmatched_rows, reading.vertices_without_row) == (((4, "9"),), ("4",))
    assert reading.network.labels == ["x", "x", "y", ""]


def test_vertex_table_can_use_the_names_in_a_graph_file():
    data = b'*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Edges\n1 2\n'
    net = read_network(data, b"who,group\nC,y\nA,x\nB,x\n")
    assert (net.names, net.labels) == (list("ABC"), list("xxy"))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (b"id,group\na,x\nb,y\n", 'has "a", "b" where the network has "1"'),
        (b"id,group\n1,x\n1,y\n", 'Line 2 and line 3 say different things about "1"'),
        (b"id,group\n", "no rows"),
        (b"", "table of vertices cannot be used. The file is empty"),
    ],
)
def test_bad_vertex_table(table, message):
    with pytest.raises(NetworkError, match=message):
        read_network(EDGES, table)


def test_importing_the_readers_loads_no_heavy_library():
    code = (
        "import sys, grdpg_core.readers\n"
        "print([m for m in ('networkx', 'openpyxl', 'streamlit', 'plotly') if m in sys.modules])"
    )
    root = Path(__file__).parents[2]
    run = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True)
    assert run.stdout.strip() == "[]"
