"""The quick ways for long lists give what the plain ways give."""

import numpy as np
import pyarrow as pa
import pytest

from grdpg_core import Network, NetworkError, read_network
from grdpg_core.readers.tables import numbering

NAMES = {
    "short": ["", "\0", "\0a", "a", "a\0", "é", *map(str, range(300))],
    "mixed": ["", "12345678", "123456789", *(f"Zoë {'y' * i}" for i in range(40))],
    "alike at first": [f"{'x' * 200}{i:03}" for i in range(50)],
}


@pytest.mark.parametrize("kind", NAMES)
@pytest.mark.parametrize("collide", [False, True])
def test_sorting_gives_each_text_one_number(monkeypatch, kind, collide):
    monkeypatch.setattr(numbering, "_AT_ONCE", 7)
    if collide:
        monkeypatch.setattr(numbering, "_MIXER", np.uint64(1))
    names = NAMES[kind]
    cells = [names[i] for i in np.random.default_rng(0).integers(len(names), size=2000)]
    codes, texts = numbering.number_by_sorting(pa.array(["skipped", *cells])[1:])
    assert texts.take(codes).to_pylist() == cells
    assert len(texts) == len(set(cells))


def test_a_list_reads_the_same_either_way(monkeypatch):
    ends = np.random.default_rng(0).integers(3000, size=(2000, 2))
    data = ("from,to\n" + "".join(f"tree {i}, tree {j}\n" for i, j in ends)).encode()
    plain = read_network(data)
    monkeypatch.setattr(numbering, "_FEW_CELLS", 100)
    monkeypatch.setattr(numbering, "_SAMPLE", 50)
    assert read_network(data).fingerprint == plain.fingerprint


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
