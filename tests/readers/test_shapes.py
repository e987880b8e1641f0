"""Surveys, two-mode tables, logs and layers, in small files with known readings."""

import json
from pathlib import Path

import pytest

from grdpg_core.readers import inspect_network

SHAPES = Path(__file__).parent / "cases" / "shapes"
EXPECTED = json.loads((SHAPES / "expected.json").read_text(encoding="utf-8"))
# Its third column shares no name with the others, so the reader asks and does not guess.
ONLY_ASKED = {"adjacency_list_even.csv"}


@pytest.mark.parametrize(
    "name", [n for n in EXPECTED if "edges" in EXPECTED[n] and n not in ONLY_ASKED]
)
@pytest.mark.parametrize("with_name", [True, False], ids=["path", "content alone"])
def test_shape_reads_as_expected(name, with_name, edges_of):
    case = EXPECTED[name]
    reading = inspect_network(SHAPES / name if with_name else (SHAPES / name).read_bytes())
    assert reading.error is None
    net = reading.network
    assert (sorted(net.names), net.directed) == (case["vertices"], case["directed"])
    assert net.two_mode == case.get("two_mode", False)
    order = tuple if net.directed else sorted
    weights = case.get("weights", [1] * len(case["edges"]))
    assert edges_of(net) == {
        tuple(order(e)): w for e, w in zip(case["edges"], weights, strict=True)
    }


@pytest.mark.parametrize(
    "name", [n for n in EXPECTED if {"or_says", "error_mentions"} & set(EXPECTED[n])]
)
def test_unclear_shape_is_said_aloud(name):
    case, reading = EXPECTED[name], inspect_network(SHAPES / name)
    said = reading.error or " ".join(q.text for q in reading.questions if q.decisive)
    assert case.get("or_says", case.get("error_mentions")) in said
