"""A network, exactly, as a few CSV files and a description."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from scipy import sparse

from grdpg_core import Network
from grdpg_core.arrays import Ints
from grdpg_core.groups.grouping import are_group_codes
from grdpg_core.network import MIN_VERTICES, SIDE_NAMES
from grdpg_core.network.adjacency import marks
from grdpg_core.readers import limits

from ...server.computed import MOST_GROUPS
from . import observed
from .archive import Archive, damaged, reading
from .columns import columns_in, csv_of, edges_in, edges_table

VERTICES, EDGES = "vertices.csv", "edges.csv"
GROUPS, MISSING = "groups.csv", "missing.csv"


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
        **observed.description(network),
    }


def tables(network: Network) -> dict[str, bytes]:
    texts = [network.names, *network.attributes.values()]
    headings = ["number", "name", *map(_cell, network.attributes)]
    columns = [np.arange(network.n_vertices), *(list(map(_cell, column)) for column in texts)]
    if network.sides is not None:
        headings, columns = [*headings, "side"], [*columns, network.sides]
    members = {VERTICES: csv_of(headings, columns), EDGES: edges_table(network, network.adjacency)}
    if network.missing is not None:
        members[MISSING] = csv_of(["from", "to"], list(network.missing.nonzero()))
    return members | observed.tables(network)


def groups_table(codes: Ints) -> dict[str, bytes]:
    return {GROUPS: csv_of(["group"], [codes + 1])}


def groups_in(archive: Archive, network: Network) -> Ints:
    with reading(f"its {GROUPS}"):
        (numbers,) = columns_in(archive, GROUPS, [pa.int32()], network.n_vertices)
    codes = numbers.to_numpy().astype(np.intp) - 1
    if (
        len(codes) != network.n_vertices
        or codes.max() >= 2 * MOST_GROUPS
        or not are_group_codes(network, codes)
    ):
        raise damaged(f"its {GROUPS} does not number a few groups from 1")
    return codes


def network_in(archive: Archive, about: Mapping[str, Any]) -> Network:
    n, labels, side_names = about["vertices"], about["labels"], about["side_names"]
    limits.check_limit(n, limits.MAX_VERTICES, "vertices")
    limits.check_limit(about["edges"], limits.MAX_EDGES, "edges")
    limits.check_limit(len(labels), limits.MAX_COLUMNS, "labels")
    limits.check_limit(n * len(labels), limits.MAX_CELLS, "cells")
    types = [pa.int32(), *[pa.string()] * (1 + len(labels)), *([pa.int8()] if side_names else [])]
    with reading(f"its {VERTICES}"):
        numbers, *rest = columns_in(archive, VERTICES, types, n)
        sides = rest.pop().to_numpy().astype(np.intp) if side_names else None
        names, *values = map(_texts, rest)
    if not np.array_equal(numbers, np.arange(n)) or len(set(names)) < max(n, MIN_VERTICES):
        raise damaged("its vertices are too few, out of order or not all named differently")
    adjacency = edges_in(archive, EDGES, about, about["edges"])
    sources, targets = adjacency.nonzero()
    if sides is not None and (
        about["directed"] or set(sides) != {0, 1} or (sides[sources] == sides[targets]).any()
    ):
        raise damaged("its edges do not run between its two kinds of vertices")
    return Network(
        adjacency,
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
        events=observed.events_in(archive, about),
        cases=observed.cases_in(archive, about),
        unscaled=observed.unscaled_in(archive, about, adjacency),
    )


def _missing_in(archive: Archive, about: Mapping[str, Any]) -> sparse.csr_array | None:
    count, n = about["missing"], about["vertices"]
    with reading(f"its {MISSING}"):
        ends = tuple(
            end.to_numpy() for end in columns_in(archive, MISSING, [pa.int32()] * 2, count)
        )
        listed = sparse.csr_array((np.ones(count), ends), shape=(n, n))
    missing = marks(listed, both_ways=not about["directed"])
    if missing is None or missing.nnz != count or missing.diagonal().any():
        raise damaged("a missing tie is a loop, lacks its other way or is listed twice")
    return missing
