"""`grdpg test` reads and prepares a file in every way that the library can."""

import json
import re
import shlex
from types import SimpleNamespace

import numpy as np
import pytest

from grdpg_core import fit, prepare, read_network
from grdpg_ui.cli import main, parser
from grdpg_ui.outputs.keywords import flags, parse_keywords


@pytest.fixture
def ties(tmp_path):
    rng = np.random.default_rng(0)
    rows = [
        f"p{i},p{j},{rng.choice([-2, 1, 3, 40])},{rng.choice(['advice', 'close friend'])}"
        for i in range(30)
        for j in range(i)
        if rng.random() < 0.6
    ]
    (tmp_path / "ties.csv").write_text("\n".join(["from,to,weight,relation", *rows]))
    return str(tmp_path / "ties.csv")


def test_flags_and_keywords_give_the_librarys_numbers(ties, capsys):
    typed = "p1 p2 -d 2 --json --signs keep --layer advice --with weights=ranks --with threshold=2"
    assert main(["test", ties, *typed.split()]) == 0
    record = json.loads(capsys.readouterr().out)
    net = prepare(read_network(ties, signs="keep", layer="advice", threshold=2), weights="ranks")
    assert (record["p_value"], record["questions"]) == (fit(net, 2).test("p1", "p2").p_value, [])


def test_a_refusal_and_a_guess_name_the_flags_that_settle_them(ties, capsys):
    assert main(["test", ties, "p1", "p2"]) == 2
    assert "Keep the signs (--signs keep)" in capsys.readouterr().err
    assert main(["test", ties, "p1", "p2", "--signs", "positive"]) == 0
    warning = capsys.readouterr().out.splitlines()[2]
    assert warning.startswith("Warning: The verdict rests on a guess")
    assert re.search(r"""\(--with ['"]layer=close friend['"]\)""", warning)


def split_as_windows_does(line):
    """cmd.exe and then the C runtime, by their documented rules, for lines without \\"."""
    assert not re.search(r'[%!$`\t]|\\"', line)
    assert not re.search(r"[&|<>^(),;']", "".join(line.split('"')[::2]))
    words = re.findall(r'"((?:[^"]|"")*)"|(\S+)', line)
    return [bare or quoted.replace('""', '"') for quoted, bare in words]


@pytest.mark.parametrize(
    ("platform", "split"), [("linux", shlex.split), ("win32", split_as_windows_does)]
)
@pytest.mark.parametrize(
    "keywords",
    [
        {"weight_column": False, "source_column": "2020", "target_column": 1},
        {"layer": ["a, b", "it's"], "period": [None, "2024-01"]},
        {"layer": "7", "threshold": 0.5, "separator": " ", "part": "true", "count_rows": True},
        {
            "part": "Q&A",
            "separator": "|",
            "weight_column": "%PATH% in $",
            "layer": ['"a" & b', "é"],
        },
        {"part": "data\\", "separator": "\t", "layer": "<a> ^b", "weight_column": 'a\\"b\\n'},
    ],
)
def test_what_is_advised_can_be_typed(monkeypatch, platform, split, keywords):
    monkeypatch.setattr("grdpg_ui.outputs.keywords.sys", SimpleNamespace(platform=platform))
    assert parse_keywords(split(flags(keywords))[1::2]) == keywords


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("treshold=1", "Choose from: threshold"),
        ("count_rows", "has no value"),
        ("count_rows=maybe", "true or false"),
        ("min_degree=1.5", "a whole number"),
        ("min_degree=null", "a whole number"),
        ("signs=keep", "Leave out --signs keep"),
    ],
)
def test_a_bad_keyword_is_explained(typed, message, capsys):
    assert main(["test", "football", "Iowa", "Duke", "--with", typed]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("short", ["--s", "--si", "--sig", "--sign", "--signa"])
def test_abbreviations_keep_their_meaning(short):
    arguments = parser().parse_args(["test", "f", "a", "b", short, "3", "1", "--t", "G", "--no"])
    assert (arguments.signature, arguments.test, arguments.directed) == ([3, 1], "G", False)
