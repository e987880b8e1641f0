"""A network, exactly, as two CSV files and a description."""

import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv
from scipy import sparse

from grdpg_core import Network
from grdpg_core.arrays import Ints
from grdpg_core.groups.grouping import are_group_codes
from grdpg_core.network import MIN_VERTICES, SIDE_NAMES
from grdpg_core.network.adjacency import marks
from grdpg_core.readers import limits

from ...server.computed import MOST_GROUPS
from .archive import Archive, damaged, reading

VERTICES, EDGES = "vertices.csv", "edges.csv"
GROUPS, MISSING = "groups.csv", "missing.csv"
_EDGE_TYPES = {"from": pa.int32(), "to": pa.int32(), "weight": pa.float64()}


def _cell(text: str) -> str:
    """Text that a spreadsheet could run, split or lose is an apostrophe and a JSON string."""
    if not text or (text[0].isalnum() and text.isprintable() and ";" not in text):
        return text
    return "'" + json.dumps(text).replace(";", "\\u003b")


def _text(cell: str) -> str:
    if not cell.startswith("'"):
        return cell
    if not cell.startswith("'\""):
        raise ValueError(cell)
    return json.loads(cell[1:]).encode().decode()  # Half a character is an error.


def _texts(column: pa.ChunkedArray) -> list[str]:
    """One string stands for all the cells that are equal, as most of a label's are."""
    encoded = column.combine_chunks().dictionary_encode()
    limits.check_text(encoded.dictionary.buffers()[-1].to_pybytes())
    texts = np.array(list(map(_text, encoded.dictionary.to_pylist())), dtype=object)
    return texts[encoded.indices.to_numpy()].tolist()


def _csv(headings: list[str], columns: list[Any]) -> bytes:
    csv.write_csv(pa.table(columns, names=headings), buffer := io.BytesIO())
    return buffer.getvalue()


def description(network: Network) -> dict[str, Any]:
    return {
        "title": network.title,
        "credit": network.credit,
        "notes": network.notes,
        "directed": network.directed,
        "correlations": network.correlations,
        "distances": network.distances,
        "missing": 0 if network.missing is None else network.missing.nnz,
        "side_names": network.side_names if network.two_mode else None,
        "labels": list(network.attributes),
        "vertices": network.n_vertices,
        "edges": network.n_edges,
    }


def tables(network: Network) -> dict[str, bytes]:
    texts = [network.names, *network.attributes.values()]
    headings = ["number", "name", *map(_cell, network.attributes)]
    columns = [np.arange(network.n_vertices), *(list(map(_cell, column)) for column in texts)]
    if network.sides is not None:
        headings, columns = [*headings, "side"], [*columns, network.sides]
    edges = network.adjacency.tocoo()
    once = slice(None) if network.directed else edges.row < edges.col
    ends_and_weights = [edges.row[once], edges.col[once], edges.data[once]]
    members = {VERTICES: _csv(headings, columns), EDGES: _csv(list(_EDGE_TYPES), ends_and_weights)}
    if network.missing is not None:
        members[MISSING] = _csv(["from", "to"], list(network.missing.nonzero()))
    return members


def groups_table(codes: Ints) -> dict[str, bytes]:
    return {GROUPS: _csv(["group"], [codes + 1])}


def groups_in(archive: Archive, network: Network) -> Ints:
    with reading(f"its {GROUPS}"):
        (numbers,) = _columns(archive, GROUPS, [pa.int32()], network.n_vertices)
    codes = numbers.to_numpy().astype(np.intp) - 1
    if (
        len(codes) != network.n_vertices
        or codes.max() >= 2 * MOST_GROUPS
        or not are_group_codes(network, codes)
    ):
        raise damaged(f"its {GROUPS} does not number a few groups from 1")
    return codes


def _columns(archive: Archive, name: str, types: list[Any], rows: int) -> list[Any]:
    data = archive.member(name)
    if data.count(b"\n") != rows + 1 or data.count(b"\r") not in (0, rows + 1):
        raise damaged(f"its {name} does not have the {rows:,} rows that it should")
    named = {str(place): kind for place, kind in enumerate(types)}
    return csv.read_csv(
        pa.BufferReader(data),
        csv.ReadOptions(column_names=list(named), skip_rows=1, block_size=len(data) + 1),
        convert_options=csv.ConvertOptions(column_types=named, null_values=[]),
    ).columns


def network_in(archive: Archive, about: Mapping[str, Any]) -> Network:
    n, labels, side_names = about["vertices"], about["labels"], about["side_names"]
    limits.check_count(n, limits.MAX_VERTICES, "vertices")
    limits.check_count(about["edges"], limits.MAX_EDGES, "edges")
    limits.check_count(len(labels), limits.MAX_COLUMNS, "labels")
    limits.check_count(n * len(labels), limits.MAX_CELLS, "cells")
    types = [pa.int32(), *[pa.string()] * (1 + len(labels)), *([pa.int8()] if side_names else [])]
    with reading(f"its {VERTICES}"):
        numbers, *rest = _columns(archive, VERTICES, types, n)
        sides = rest.pop().to_numpy().astype(np.intp) if side_names else None
        names, *values = map(_texts, rest)
    if not np.array_equal(numbers, np.arange(n)) or len(set(names)) < max(n, MIN_VERTICES):
        raise damaged("its vertices are too few, out of order or not all named differently")
    with reading(f"its {EDGES}"):
        columns = _columns(archive, EDGES, list(_EDGE_TYPES.values()), about["edges"])
        sources, targets, weights = (column.to_numpy() for column in columns)
        adjacency = sparse.csr_array((weights, (sources, targets)), shape=(n, n))
    in_order = sources != targets if about["directed"] else sources < targets
    if not in_order.all() or adjacency.nnz != len(weights):
        raise damaged("an edge is a loop, is turned round or is listed twice")
    if not (np.isfinite(weights) & (weights != 0)).all():
        raise damaged("an edge has no usable weight")
    if sides is not None and (
        about["directed"] or set(sides) != {0, 1} or (sides[sources] == sides[targets]).any()
    ):
        raise damaged("its edges do not run between its two kinds of vertices")
    return Network(
        adjacency if about["directed"] else adjacency + adjacency.T,
        names,
        about["directed"],
        dict(zip(labels, values, strict=True)),
        about["notes"],
        about["title"],
        about["credit"],
        sides=sides,
        side_names=(side_names[0], side_names[1]) if side_names else SIDE_NAMES,
        correlations=about.get("correlations", False),
        missing=_missing_in(archive, about) if about.get("missing") else None,
        distances=about.get("distances", False),
    )


def _missing_in(archive: Archive, about: Mapping[str, Any]) -> sparse.csr_array | None:
    count, n = about["missing"], about["vertices"]
    with reading(f"its {MISSING}"):
        ends = tuple(end.to_numpy() for end in _columns(archive, MISSING, [pa.int32()] * 2, count))
        listed = sparse.csr_array((np.ones(count), ends), shape=(n, n))
    missing = marks(listed, both_ways=not about["directed"])
    if missing is None or missing.nnz != count or missing.diagonal().any():
        raise damaged("a missing tie is a loop, lacks its other way or is listed twice")
    return missing
