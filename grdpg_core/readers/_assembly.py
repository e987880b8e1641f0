"""From any source to a finished Network: the one path that every format shares."""

import re
import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import NetworkError
from ..network import MIN_VERTICES, Network
from ..phrases import counted, quoted
from . import _limits as limits
from ._draft import Draft
from ._job import EDGE_LIST, MATRIX, Job
from ._sources import read_source, read_vertex_table
from ._unpacking import file_name
from ._vertices import join_table, vertex_labels, vertex_names
from .tables.table import Table

_ENDINGS = re.compile(
    r"(\.(csv|tsv|tab|txt|dat|edges|edgelist|xls[xm]|gml|graphml|graphmlz|gexf|xml|net|paj|mtx|"
    r"gz|tgz|bz2|xz|zip|tar))+$",
    re.IGNORECASE,
)


def assemble(source: Any, vertices: Any, name: str | None, job: Job) -> Network:
    name = file_name(source) if name is None else name
    draft, companion = read_source(source, name, job)
    if not len(draft.sources):
        raise NetworkError("There are no edges in it. Add the links between the vertices.")
    from_table = _join(draft, vertices, companion, job)
    job.found["vertex_columns"] = tuple(draft.attributes)
    names, name_column = vertex_names(draft, job, from_table)
    labels = vertex_labels(draft, name_column, from_table, job)
    job.found.update(name_column=name_column, label_column=next(iter(labels), None))
    if job.found["format"] == EDGE_LIST:
        _doubt_similar_names(draft.ids, job)
    elif job.found["format"] != MATRIX:
        _preview_edges(draft, names, job)

    net = _merge_edges(draft, names, labels, job)
    if not net.n_edges:
        raise NetworkError(
            "There are no edges left once loops and weights of 0 are dropped. "
            "Check the columns, or add links between different vertices."
        )
    if net.n_vertices < MIN_VERTICES:
        raise NetworkError(
            f"There are too few vertices: {net.n_vertices}, where at least "
            f"{MIN_VERTICES} are needed. Add more edges, or check the separator."
        )
    job.notes += net.notes
    title = _ENDINGS.sub("", name) or net.title
    return replace(net, notes=job.notes + job.doubts, title=title)


def _join(draft: Draft, vertices: Any, companion: Table | None, job: Job) -> list[str]:
    if vertices is not None:
        try:
            return join_table(draft, read_vertex_table(vertices, job), job, adds_vertices=False)
        except NetworkError as error:
            raise NetworkError(f"The table of vertices cannot be used. {error}") from error
    if companion is not None:
        n_vertices = len(draft.ids)
        try:
            return join_table(draft, companion, job, adds_vertices=True)
        except NetworkError as error:
            # Nobody asked for this table, so it must not keep the network from opening.
            del draft.ids[n_vertices:]
            job.doubts.append(f"Did not use the table of vertices in the same file. {error}")
    return []


def _merge_edges(draft: Draft, names: list[str], labels: dict[str, list[str]], job: Job) -> Network:
    sources, targets = draft.sources, draft.targets
    weights = None if job.options.weight_column is False else draft.weights
    is_directed = np.broadcast_to(draft.directed, sources.shape)
    directed = job.options.directed
    job.found["direction_reason"] = draft.direction_reason if directed is None else "As chosen."
    edges: Any = slice(None)
    if directed is None:
        directed = bool(is_directed.any())
    if draft.is_symmetric_matrix and not directed:
        edges = sources <= targets
    elif directed and is_directed.any() and not is_directed.all():
        two_way = np.flatnonzero(~is_directed & (sources != targets))
        job.notes.append(
            f"Read {counted(len(two_way), 'undirected edge')} among the directed ones "
            "as going both ways."
        )
        sources, targets = np.r_[sources, targets[two_way]], np.r_[targets, sources[two_way]]
        weights = None if weights is None else np.r_[weights, weights[two_way]]
    weights = None if weights is None else weights[edges]
    return Network.from_edges(
        sources[edges], targets[edges], names, weights, directed=directed, attributes=labels
    )


def _preview_edges(draft: Draft, names: list[str], job: Job) -> None:
    job.found["preview"] = tuple(
        (names[draft.sources[i]], names[draft.targets[i]])
        + (() if draft.weights is None else (f"{draft.weights[i]:g}",))
        for i in range(min(limits.PREVIEW_ROWS, len(draft.sources)))
    )


def _doubt_similar_names(names: list[str], job: Job) -> None:
    """Typed lists have slips such as "Cedar" and "cedar.", which only their author can judge."""
    plain = unicodedata.normalize("NFKC", "\n".join(names) + "\n").casefold()
    keys = plain.replace(".0\n", "\n").replace(".\n", "\n").split("\n")[:-1]
    if n_similar := len(keys) - len(set(keys)):
        first: dict[str, int] = {}
        second = next(i for i, key in enumerate(keys) if first.setdefault(key, i) != i)
        job.doubts.append(
            f"{counted(n_similar, 'name is', 'names are')} nearly the same as another, such as "
            f"{quoted(names[first[keys[second]]])} and {quoted(names[second])}. They were kept "
            "apart; if they are one vertex, spell them alike in the file."
        )
