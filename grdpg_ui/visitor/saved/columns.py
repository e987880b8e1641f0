"""Columns of numbers as CSV, to the last digit."""

import io
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv
from scipy import sparse

from grdpg_core import Network

from .archive import Archive, damaged, reading

_EDGE_TYPES = {"from": pa.int32(), "to": pa.int32(), "weight": pa.float64()}


def csv_of(headings: list[str], columns: list[Any]) -> bytes:
    csv.write_csv(pa.table(columns, names=headings), buffer := io.BytesIO())
    return buffer.getvalue()


def columns_in(archive: Archive, name: str, types: list[Any], rows: int) -> list[Any]:
    data = archive.member(name)
    if data.count(b"\n") != rows + 1 or data.count(b"\r") not in (0, rows + 1):
        raise damaged(f"its {name} does not have the {rows:,} rows that it should")
    named = {str(place): kind for place, kind in enumerate(types)}
    return csv.read_csv(
        pa.BufferReader(data),
        csv.ReadOptions(column_names=list(named), skip_rows=1, block_size=len(data) + 1),
        convert_options=csv.ConvertOptions(column_types=named, null_values=[]),
    ).columns


def edges_table(network: Network, weights: sparse.csr_array) -> bytes:
    edges = weights.tocoo()
    once = slice(None) if network.directed else edges.row < edges.col
    return csv_of(list(_EDGE_TYPES), [edges.row[once], edges.col[once], edges.data[once]])


def edges_in(archive: Archive, name: str, about: Mapping[str, Any], count: int) -> sparse.csr_array:
    with reading(f"its {name}"):
        columns = columns_in(archive, name, list(_EDGE_TYPES.values()), count)
        sources, targets, weights = (column.to_numpy() for column in columns)
        listed = sparse.csr_array((weights, (sources, targets)), shape=(about["vertices"],) * 2)
    in_order = sources != targets if about["directed"] else sources < targets
    if not in_order.all() or listed.nnz != count:
        raise damaged("an edge is a loop, is turned round or is listed twice")
    if not (np.isfinite(weights) & (weights != 0)).all():
        raise damaged("an edge has no usable weight")
    return listed if about["directed"] else listed + listed.T
