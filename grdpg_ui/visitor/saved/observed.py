"""What a network knows beyond its edges: its events, its cases and its unscaled weights."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from scipy import sparse

from grdpg_core import Network
from grdpg_core.network.cases import MOST_VARIABLES, Cases
from grdpg_core.network.events import Events
from grdpg_core.readers import limits

from .archive import Archive, damaged, reading
from .columns import columns_in, csv_of, edges_in, edges_table

EVENTS, SENDERS = "events.csv", "senders.csv"
CORRELATIONS, CASES, UNSCALED = "correlations.csv", "cases.csv", "unscaled.csv"


def description(network: Network) -> dict[str, Any]:
    about: dict[str, Any] = {}
    if events := network.events:
        about["events"] = {
            "count": len(events),
            "places": events.members.nnz,
            "senders": events.senders is not None,
            "noun": events.noun,
            "declared": events.declared,
        }
    if cases := network.cases:
        about["cases"] = {"count": cases.count, "table": cases.table is not None}
    if network.unscaled is not None:
        about["unscaled"] = network.unscaled.nnz // (1 if network.directed else 2)
    return about


def tables(network: Network) -> dict[str, bytes]:
    members = {}
    if events := network.events:
        members[EVENTS] = csv_of(["event", "member"], list(events.members.nonzero()))
        if events.senders is not None:
            members[SENDERS] = csv_of(["sender"], [events.senders])
    if cases := network.cases:
        above = cases.correlations[np.triu_indices(network.n_vertices, 1)]
        members[CORRELATIONS] = csv_of(["correlation"], [above])
        if cases.table is not None:
            members[CASES] = csv_of(["score"], [cases.table.ravel()])
    if network.unscaled is not None:
        members[UNSCALED] = edges_table(network, network.unscaled)
    return members


def _numbers(archive: Archive, name: str, types: list[Any], rows: int) -> list[np.ndarray]:
    limits.check_limit(rows * len(types), limits.MAX_CELLS, "cells")
    with reading(f"its {name}"):
        columns = [column.to_numpy() for column in columns_in(archive, name, types, rows)]
    if len(columns[0]) != rows:
        raise damaged(f"its {name} has blank lines")
    return columns


def events_in(archive: Archive, about: Mapping[str, Any]) -> Events | None:
    if not (listed := about.get("events")):
        return None
    count, n, senders = listed["count"], about["vertices"], None
    limits.check_limit(count, limits.MAX_EDGES, "events")
    if about["side_names"] or (about["directed"] and not listed["senders"]):
        raise damaged("its events could not have made its edges")
    if listed["senders"]:
        senders = _numbers(archive, SENDERS, [pa.int32()], count)[0].astype(np.intp)
    numbers, members = _numbers(archive, EVENTS, [pa.int32()] * 2, listed["places"])
    for values, end in ((numbers, count), (members, n), (senders, n)):
        if values is not None and not 0 <= values.min() <= values.max() < end:
            raise damaged("it numbers an event or a vertex that it does not have")
    events = Events.of(numbers, members, (count, n), senders, listed["noun"])
    if events.members.nnz != listed["places"]:
        raise damaged("an event has a member twice, or its own sender")
    return replace(events, declared=listed["declared"])


def cases_in(archive: Archive, about: Mapping[str, Any]) -> Cases | None:
    if not (listed := about.get("cases")):
        return None
    count, n, table = listed["count"], about["vertices"], None
    limits.check_limit(n, MOST_VARIABLES, "variables")
    if about["directed"] or about["side_names"] or not about.get("correlations"):
        raise damaged("it has cases, but is no network of correlations")
    (above,) = _numbers(archive, CORRELATIONS, [pa.float64()], n * (n - 1) // 2)
    if not (np.abs(above) <= 1).all():
        raise damaged("a correlation is outside -1 to 1")
    correlations, (rows, columns) = np.eye(n), np.triu_indices(n, 1)
    correlations[rows, columns] = correlations[columns, rows] = above
    if listed["table"]:
        table = _numbers(archive, CASES, [pa.float64()], count * n)[0].reshape(count, n)
        # No standardized score can lie further out.
        if (np.abs(table) > np.sqrt(count)).any():
            raise damaged(f"its {CASES} is not standardized")
    return Cases(count, correlations, table)


def unscaled_in(
    archive: Archive, about: Mapping[str, Any], adjacency: sparse.csr_array
) -> sparse.csr_array | None:
    if not (count := about.get("unscaled")):
        return None
    limits.check_limit(count, limits.MAX_EDGES, "edges")
    unscaled = edges_in(archive, UNSCALED, about, count)
    if (adjacency.sign().multiply(unscaled.sign()) > 0).nnz != adjacency.nnz:
        raise damaged("an edge lacks its unscaled weight")
    return unscaled
