"""JSON: the node-link form of networkx and D3, graphology, Cytoscape, and plain lists of edges."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...errors import NetworkError
from .. import _headings as headings
from .. import _limits as limits
from .._draft import Draft
from .._job import Job
from .collector import Collector, chosen_graph

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_ID_KEYS = ("id", "key", "name", "label")
# What drawing programs keep for themselves.
_OWN_KEYS = {"id", "key", "index", "SUID", "selected", "vx", "vy", "undirected", "directed"}
_NO_NETWORK = (
    'The JSON file lists no edges. It needs "nodes" and "links" or "edges", as networkx, D3, '
    "Gephi Lite and Cytoscape write them."
)

Record = dict[str, Any]


def read_json(text: str, job: Job) -> Draft:
    """The network in a JSON text of any of the usual forms."""
    graph = _graph_in(_parsed(text), job)
    vertices, edges = _records(graph)
    if not edges:
        raise NetworkError(_NO_NETWORK)
    limits.check_count(len(vertices), limits.MAX_VERTICES, "vertices")
    limits.check_count(len(edges), limits.MAX_EDGES, "edges")
    ends = [_ends(edge) for edge in edges]
    ids = _vertex_ids(vertices, ends)
    by_place = _are_places(ends, vertices, ids)

    collector = Collector(job, unit="Vertex")
    is_directed = _stated_direction(graph, edges)
    collector.directed, collector.lists_vertices = bool(is_directed), bool(vertices)
    collector.describe(_texts(graph["graph"]) if isinstance(graph.get("graph"), dict) else {})
    for number, (vertex, name) in enumerate(zip(vertices, ids, strict=True), 1):
        collector.add_vertex(name, _texts(vertex), number)
    collector.unit = "Edge"
    for number, (edge, (keys, pair)) in enumerate(zip(edges, ends, strict=True), 1):
        source, target = (ids[end] if by_place else _text(end) for end in pair)
        own = False if edge.get("undirected") is True else edge.get("directed")
        values = {key: value for key, value in _texts(edge).items() if key not in keys}
        collector.add_edge(source, target, values, number, own if isinstance(own, bool) else None)
    if is_directed is not None:
        return collector.draft()
    draft = collector.draft("The file does not say that its edges have a direction.")
    draft.states_direction = bool(np.any(draft.directed))
    if not vertices and all(keys := ends[0][0]):
        draft.end_headings = keys
    return draft


def _parsed(text: str) -> Any:
    """Measured before it is parsed, since a tree takes many times the memory of its text."""
    marks = np.frombuffer(re.sub(r"[^][{}\n]+", "", _STRING.sub("", text)).encode(), np.uint8)
    opens = np.isin(marks, list(b"[{"))
    limits.check_count(
        int(opens.sum()) // 3, limits.MAX_EDGES + limits.MAX_VERTICES, "edges and vertices"
    )
    depths = np.cumsum(opens.astype(np.int8) - np.isin(marks, list(b"]}")), dtype=np.int32)
    if len(depths):
        deepest = int(depths.argmax())
        limits.check_nesting(depths[deepest], int((marks[:deepest] == ord("\n")).sum()) + 1)
    limits.check_count(text.count(","), limits.MAX_CELLS, "values")
    try:
        return json.loads(text)
    except ValueError as error:
        raise NetworkError(
            f"The JSON is cut off or damaged at line {getattr(error, 'lineno', 1)}. "
            "Export or download the file again."
        ) from error


def _graph_in(content: Any, job: Job) -> Record:
    """The object that holds the vertices and edges, out of whatever is wrapped around it."""
    if isinstance(content, list):
        is_elements = any(isinstance(item, dict) and "data" in item for item in content[:1])
        return {"elements" if is_elements else "edges": content}
    if not isinstance(content, dict):
        raise NetworkError(_NO_NETWORK)
    if isinstance(graphs := content.get("graphs"), list) and graphs:
        return _graph_in(graphs[chosen_graph(len(graphs), job)], Job())
    parts = {"nodes", "links", "edges", "elements"}
    if parts.isdisjoint(content):
        for inner in content.values():
            if isinstance(inner, dict) and not parts.isdisjoint(inner):
                return inner
        return {"nodes": list(content), "adjacency": list(content.values())}
    return content


def _records(graph: Record) -> tuple[list[Record], list[Record]]:
    """The vertices and the edges, each as one flat object."""
    inner = graph.get("elements", graph)
    if isinstance(inner, list):
        items = [_flat(item) for item in inner]
        return [i for i in items if "source" not in i], [i for i in items if "source" in i]
    if not isinstance(inner, dict):
        raise NetworkError(_NO_NETWORK)
    vertices = list(_listed(inner.get("nodes", inner.get("vertices"))))
    if isinstance(lists := inner.get("adjacency"), list):
        return _adjacency_records(vertices, lists, graph)
    return vertices, list(_listed(inner.get("links") or inner.get("edges")))


def _listed(items: Any) -> Iterator[Record]:
    if isinstance(items, dict):
        for key, item in items.items():
            yield {**(_flat(item) if isinstance(item, dict) else {"weight": item}), "id": key}
    elif isinstance(items, list):
        yield from map(_flat, items)


def _flat(item: Any) -> Record:
    if isinstance(item, list):
        if len(item) not in (2, 3):
            raise NetworkError(_NO_NETWORK)
        extra = item[2] if item[2:] else {}
        values = extra if isinstance(extra, dict) else {"weight": extra}
        return {**values, "source": item[0], "target": item[1]}
    if not isinstance(item, dict):
        return {"id": item}
    if isinstance(item.get("data"), dict) and "id" not in item and "source" not in item:
        return item["data"]
    nested = [item[k] for k in ("data", "attributes", "metadata") if isinstance(item.get(k), dict)]
    flat = {key: value for inner in nested for key, value in inner.items()}
    # graphology's "key" is the id, and an "id" among its attributes is only an attribute.
    return flat | item | ({"id": item["key"]} if nested and "key" in item else {})


def _adjacency_records(
    vertices: list[Record], lists: list[Any], graph: Record
) -> tuple[list[Record], list[Record]]:
    if len(lists) != len(vertices) or not all(isinstance(item, list | dict) for item in lists):
        raise NetworkError(_NO_NETWORK)
    edges = [
        {**neighbour, "source": vertex.get("id"), "target": neighbour.get("id")}
        for vertex, neighbours in zip(vertices, lists, strict=True)
        for neighbour in _listed(neighbours)
    ]
    # An object of lists has no entry for those who name nobody.
    known = {_text(vertex.get("id")) for vertex in vertices}
    extra = dict.fromkeys(_text(e["target"]) for e in edges if _text(e["target"]) not in known)
    return vertices + [{"id": name} for name in extra], edges


def _ends(edge: Record) -> tuple[tuple[str, str], tuple[Any, Any]]:
    """The two keys that hold the ends, and their values."""
    keys = "source", "target"
    if not ("source" in edge or "target" in edge):
        names = list(edge)
        found = headings.named_ends(names) or headings.paired_ends(names)
        plain = [name for name in names if name != "id" and not headings.is_weight(name)]
        if found:
            keys = names[found[0]], names[found[1]]
        elif len(plain) == 2:
            keys = plain[0], plain[1]
    source, target = (edge.get(key) for key in keys)
    return keys, (_referred(source), _referred(target))


def _referred(end: Any) -> Any:
    """D3 replaces each end by the whole vertex."""
    if isinstance(end, dict):
        return next((end[key] for key in (*_ID_KEYS, "index") if key in end), None)
    return end


def _vertex_ids(vertices: list[Record], ends: list[Any]) -> list[str]:
    """From the key that the edges use most; by their places if no key tells all apart."""
    used = {_text(end) for _, pair in ends[:1000] for end in pair}
    choices = [[_text(vertex.get(key)) for vertex in vertices] for key in _ID_KEYS]
    if any(choices[0]) and not used.isdisjoint(choices[0]):
        return choices[0]
    usable = [ids for ids in choices if all(ids) and len(set(ids)) == len(ids)]
    places = [str(place) for place in range(len(vertices))]
    return max(usable, key=lambda ids: len(used.intersection(ids)), default=places)


def _are_places(ends: list[Any], vertices: list[Record], ids: list[str]) -> bool:
    """Whether the edges name the vertices by their places in the list, as older D3 does."""
    values = [end for _, pair in ends for end in pair]
    if not all(type(end) is int and 0 <= end < len(vertices) for end in values):
        return False
    has_ids = "id" in vertices[0] or "key" in vertices[0]
    are_texts = isinstance(vertices[0].get("name", vertices[0].get("label")), str)
    return not set(map(str, values)) <= set(ids) or (are_texts and not has_ids)


def _stated_direction(graph: Record, edges: list[Record]) -> bool | None:
    options = graph.get("options")
    if isinstance(options, dict) and "type" in options:
        return bool(options["type"] != "undirected")
    if "directed" in graph:
        return _text(graph["directed"]).lower() in ("true", "1")
    return True if any(edge.get("undirected") is True for edge in edges) else None


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return "" if value is None else str(tuple(value) if isinstance(value, list) else value)


def _texts(record: Record) -> dict[str, str]:
    return {
        key: _text(value)
        for key, value in record.items()
        if key not in _OWN_KEYS and value is not None and not isinstance(value, dict | list)
    }
