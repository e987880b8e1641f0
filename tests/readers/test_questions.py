"""Where a table has several readings, each is offered, and its keywords settle the doubt."""

import pandas as pd
import pytest

from grdpg_core import NetworkError
from grdpg_core.readers import inspect_network, read_network

LAYERS = b"from,to,relation\nA,B,friend\nB,C,advice\nA,B,advice\nC,D,friend\nA,C,friend\n"
LOG = (
    b"i,j,date\nA,B,2024-01-05\nB,A,2024-01-31 18:00\n"
    b"B,C,2024-02-01\nC,D,2024-03-09\nA,C,2024-01-07\n"
)
CORRELATIONS = b",a,b,c,d\na,1,.5,-.2,.1\nb,.5,1,.3,-.7\nc,-.2,.3,1,.9\nd,.1,-.7,.9,1\n"
NO_ANSWER = b",a,b,c,d\na,0,1,0,1\nb,NA,NA,NA,NA\nc,1,1,0,0\nd,1,0,1,0\n"
SOME_ROWS = b",a,b,c,d,e\na,0,1,0,1,1\nc,1,1,0,0,0\nd,1,0,1,0,1\n"
BOARDS = b"director_id,board_id\n1,1\n1,2\n2,1\n3,2\n3,3\n4,3\n"
GML = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target {} ] ]\n"
# Each with a word of the first question, and whether a person must answer before any test.
UNCLEAR = {
    "headings or an edge": (b"Zed,Yan\nA,B\nB,C\nC,A\n", "headings", True),
    "numbers unused": (b"from,to,km\nA,B,5\nB,C,9\n", "not used", True),
    "negative numbers unused": (b"from,to,rating\nA,B,4\nB,C,-3\nC,D,2\n", "negative", True),
    "two flags": (b"i,j,advice,lunch\nA,B,1,0\nA,C,0,1\nB,C,1,1\n", "joined", True),
    "third column of names": (b"from,to,cc\nA,B,C\nB,C,A\nC,A,B\nA,C,B\n", "columns", True),
    "two questions": (b"Name,Advice,Lunch\nA,B,C\nB,C,D\nC,A,B\nD,A,B\n", "neighbours", True),
    "small times": (b"1 1 2\n1 3 4\n2 1 2\n3 2 3\n4 1 4\n5 2 4\n", "columns", True),
    "names in a cell": (b"paper,authors\np1,Lee; Ray\np2,Ray; Fox; Lee\np3,Fox\n", "one row", True),
    "layers": (LAYERS, "layers", True),
    "log": (LOG, "frequent", True),
    "direction in the headings": (b"follower,followed\nA,B\nB,C\n", "direction", True),
    "direction in the weights": (b"A,B,2\nB,A,5\nB,C,1\nC,D,1\n", "other way", True),
    "correlations": (CORRELATIONS, "How many cases", True),
    "signs as marks": (b"from,to,sign\nA,B,+\nB,C,-\nC,D,+\nA,D,+\n", "negative", True),
    "row of NA": (NO_ANSWER, "did not answer", True),
    "NA as a name": (b"from,to\nA,B\nB,NA\nC,NA\nC,A\n", "missing answer", True),
    "rows missing": (SOME_ROWS, "not square", True),
    "ids on both sides": (BOARDS, "two-mode", True),
    "sides apart": (b"from,to\nA,X\nA,Y\nB,X\nB,Y\nC,X\n", "two-mode", True),
    "bare rectangle": (b"1 0 1\n0 1 1\n1 1 0\n0 0 1\n1 0 0\n1 1 1\n", "two-mode", True),
    "one triangle": (b",A,B,C\nA,0,1,1\nB,0,0,1\nC,0,0,0\n", "diagonal", True),
    "two graphs": ((GML.format(2) + GML.format(3)).encode(), "2 networks", True),
    "spelling": (b"from,to\nAsh,Birch\nash.,Cedar\n", "nearly the same", False),
    "alphabet": ("from,to\nZoë,B\nB,C\n".encode("cp1252"), "encoding", False),
    "one NA": (b",a,b,c\na,0,1,NA\nb,1,0,1\nc,1,0,0\n", "missing value", False),
    "half an edge": (b"from,to\nA,B\nB,\nB,C\n", "lacks one end", False),
    "NA weight": (b"from,to,weight\nA,B,1\nB,C,NA\nB,D,2\n", "usable number", False),
    "decimal mark": (b"A;B;1,500\nB;C;2\n", "could mean", False),
    "undeclared vertex": (GML.format("2 ] edge [ source 2 target 9").encode(), "mention", False),
}


@pytest.mark.parametrize("name", UNCLEAR)
def test_every_answer_settles_its_question(name):
    data, word, is_decisive = UNCLEAR[name]
    reading = inspect_network(data)
    question = reading.questions[0]
    assert (word in question.text, question.decisive) == (True, is_decisive)
    assert set(reading.doubts) <= {question.text for question in reading.questions}
    settled = [inspect_network(data, **answer.overrides) for answer in question.answers]
    assert any(other.network for other in settled)
    assert question.text not in {q.text for other in settled for q in other.questions}
    if is_decisive and reading.network:
        first = settled[0].network
        assert first.names == reading.network.names
        assert (first.adjacency != reading.network.adjacency).nnz == 0


@pytest.mark.parametrize(
    ("data", "keywords", "edges"),
    [
        (LAYERS, {"layer": "advice"}, {"AB": 1, "BC": 1}),
        (LAYERS, {"layer": "all", "count_rows": True}, {"AB": 2, "BC": 1, "CD": 1, "AC": 1}),
        (LOG, {"count_rows": True}, {"AB": 2, "BC": 1, "CD": 1, "AC": 1}),
        (LOG, {"period": (None, "2024-01-31"), "count_rows": True}, {"AB": 2, "AC": 1}),
        (LOG, {"period": ("2024-02", "2024-03")}, {"BC": 1, "CD": 1}),
        (b"20 A B\n40 B C\n60 C D\n80 A D\n", {"period": (40, 60)}, {"BC": 1, "CD": 1}),
        (
            b"A B 1704067200\nB C 1706745600\nA C 1709251200\n",
            {"period": ("2024-02-01", None)},
            {"BC": 1, "AC": 1},
        ),
        (
            b"A,B,13/01/2024\nB,C,02/03/2024\nA,C,01/04/2024\n",
            {"period": ("01/03/2024", "31/03/2024")},
            {"BC": 1},
        ),
        (b"A,B,9:15\nB,C,10:05\nA,C,13:00\n", {"period": ("10:00", "12:00")}, {"BC": 1}),
        (CORRELATIONS, {"signs": "positive"}, {"ab": 0.5, "ad": 0.1, "bc": 0.3, "cd": 0.9}),
        (CORRELATIONS, {"threshold": 0.5}, {"ab": 0.5, "cd": 0.9}),
        (CORRELATIONS, {"threshold": 0.5, "weight_column": False}, {"ab": 1, "cd": 1}),
        (CORRELATIONS, {"threshold": 0.5, "signs": "keep"}, {"ab": 0.5, "bd": -0.7, "cd": 0.9}),
        (b"from,to,weight,sign\nA,B,2,-1\nB,C,3,1\n", {"signs": "keep"}, {"AB": -2, "BC": 3}),
        (NO_ANSWER, {"skip_missing": True}, {"ad": 1, "ca": 1, "da": 1, "dc": 1}),
        (
            SOME_ROWS,
            {"two_mode": False},
            dict.fromkeys(["ab", "ad", "ae", "ca", "cb", "da", "dc", "de"], 1),
        ),
        (b"from,to\nA,B\nA,C\na.,D\n", {"merge_similar": True}, {"AB": 1, "AC": 1, "AD": 1}),
        (b"Respondent,Talks to\nA,B\nB,NA\nC,\nD,A\n", {}, {"AB": 1, "AD": 1}),
        (b"A: B, C\nB: C\nC: D, A\nD:\n", {}, {"AB": 1, "AC": 1, "BC": 1, "CD": 1}),
        (
            b"x,A,B,C\ny,B,C,\n",
            {"source_column": 1, "target_columns": [2, 3]},
            {"AB": 1, "AC": 1, "BC": 1},
        ),
        (b"from,to\nA,B~C\nB,C\n", {"name_separator": "~"}, {"AB": 1, "AC": 1, "BC": 1}),
    ],
)
def test_keywords(data, keywords, edges, edges_of):
    found = edges_of(read_network(data, **keywords))
    assert {"".join(pair): weight for pair, weight in found.items()} == edges


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        (LAYERS, {"layer": "kin"}, 'no layer "kin"'),
        (LAYERS, {"period": (1, 2)}, "no times"),
        (LOG, {"layer": "kin"}, "no layers"),
        (LOG, {"period": "2024"}, "a start and an end"),
        (LOG, {"period": ("soon", None)}, "no time like"),
        (LOG, {"period": ("2030", None)}, "Nothing happens from 2030"),
        (b"A,B,01/02/2024\nB,C,03/04/2024\n", {"period": ("2024", None)}, "day_first"),
        (CORRELATIONS, {}, 'signs="keep"'),
        (CORRELATIONS, {"threshold": 2}, "no ties of 2 or more"),
        (BOARDS, {"two_mode": True, "directed": True}, "no direction"),
        (b"name,age,salary\nAnn,31,5000\nBo,45,6000\nCy,28,4000\n", {}, "describes vertices"),
    ],
)
def test_refusals(data, keywords, message):
    with pytest.raises(NetworkError, match=message):
        read_network(data, **keywords)


def test_ids_of_two_kinds_stay_apart_and_a_table_labels_its_own_side():
    reading = inspect_network(BOARDS, b"board_id,sector\n1,oil\n2,oil\n3,food\n", two_mode=True)
    net = reading.network
    assert (net.side_names, net.n_edges, reading.doubts) == (("director", "board"), 6, ())
    assert {name: label for name, label in zip(net.names, net.labels, strict=True) if label} == {
        "1 (board)": "oil",
        "2 (board)": "oil",
        "3 (board)": "food",
    }
    assert read_network(BOARDS, two_mode=False).n_vertices == 4


@pytest.mark.parametrize(
    "text",
    [
        "from,to\nhub,a\nhub,b\nhub,c\n",
        "from,to\na,hub\nb,hub\nc,other\nd,other\n",
        "user_id,friend_id\n1,2\n2,3\n3,1\n3,4\n",
        "id,node1,node2\n1,1,2\n2,2,3\n3,3,4\n4,1,4\n5,1,3\n",
        "match,player1,player2\nm1,A,B\nm2,B,C\nm3,C,D\nm4,A,D\n",
    ],
)
def test_plain_list_raises_no_question(text):
    reading = inspect_network(text.encode())
    assert (reading.questions, reading.network.two_mode) == ((), False)
    assert reading.network.n_edges == text.count("\n") - 1


def test_answers_about_oneself_become_labels():
    net = read_network(b"name,team,friend 1,friend 2\nA,x,B,C\nB,x,C,\nC,y,A,E\nD,y,A,\n")
    assert dict(zip(net.names, net.labels, strict=True)) == {
        **dict(zip("ABCD", "xxyy", strict=True)),
        "E": "",
    }


ANSWERS = "A,B,C,D\nB,C,D,\nC,A,,\nD,A,B,\n"


@pytest.mark.parametrize(
    "headings",
    [
        "Name,Friend,Friend,Friend",
        "Name,Friends,,",
        "Q1,Q2,Q3,Q4",
        "ego,alter,alter2,alter3",
        "Nom,Ami 1,Ami 2,Ami 3",
    ],
)
def test_survey_under_any_headings(headings, edges_of):
    net = read_network(f"{headings}\n{ANSWERS}".encode())
    assert sorted(map("".join, edges_of(net))) == ["AB", "AC", "AD", "BC", "BD", "CA", "DA", "DB"]


@pytest.mark.parametrize(
    "source",
    [
        b",X,Y,Z\nA,1,0,2\nB,0,3,4\n",
        b"X Y Z\nA 1 0 2\nB 0 3 4\n",
        b"Plant,Insects,,\n,X,Y,Z\nA,1,0,2\nB,0,3,4\n",
        b",X,Y,Z\nA,1,0,2\nB,0,3,4\nC,0,0,0\n\nNote: visits in May\n",
        pd.DataFrame(
            [[1, 0, 2], [0, 3, 4]], pd.Index([*"AB"], name="plant"), pd.Index([*"XYZ"], name="bee")
        ),
    ],
)
def test_two_mode_table_however_it_is_headed(source, edges_of):
    net = read_network(source)
    assert edges_of(net) == {("A", "X"): 1, ("A", "Z"): 2, ("B", "Y"): 3, ("B", "Z"): 4}
    assert net.side_names == (
        ("rows", "columns") if isinstance(source, bytes) else ("plant", "bee")
    )


def test_survey_by_id_takes_names_from_its_own_column():
    net = read_network(b"ID,Name,Friend 1,Friend 2\n1,Ann,2,3\n2,Bo,3,99\n3,Cy,1,0\n")
    assert (net.names, net.n_edges) == (["Ann", "Bo", "Cy"], 4)
