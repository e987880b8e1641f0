"""Gathers vertices and edges one at a time, for the formats that describe each with attributes."""

from array import array
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...errors import NetworkError
from ...phrases import counted, listed, quoted
from .. import _headings as headings
from .. import _limits as limits
from .._decoding import clean
from .._draft import Draft
from .._job import Job, column_position
from .._numbers import mostly_numbers, parse_weights

_MOST_ATTRIBUTES = 1_000


class Collector:
    """An edge may come before its vertices; vertices keep the order of their declarations."""

    def __init__(self, job: Job, unit: str = "Line") -> None:
        self.job, self.unit = job, unit
        self.directed = False
        self.positions: dict[str, int] = {}
        self.declared: dict[int, Mapping[str, str]] = {}
        self.sources, self.targets, self.lines = array("i"), array("i"), array("i")
        # 1 or 0 where an edge states its own direction, and -1 where it follows the graph.
        self.directions = array("b")
        self.edge_values: dict[str, tuple[array[int], list[str]]] = defaultdict(
            lambda: (array("i"), [])
        )

    def _position(self, vertex: str) -> int:
        position = self.positions.setdefault(vertex, len(self.positions))
        if position >= limits.MAX_VERTICES:
            limits.check_count(position + 1, limits.MAX_VERTICES, "vertices")
        return position

    def add_vertex(self, vertex: str | None, attributes: Mapping[str, str], line: int) -> None:
        if not vertex:
            raise NetworkError(f"{self.unit} {line} has a vertex without an id. Give it one.")
        position = self._position(vertex)
        if position in self.declared:
            raise NetworkError(
                f"{self.unit} {line} uses the id {quoted(vertex)} for a second vertex. "
                "Give each vertex its own id."
            )
        self.declared[position] = attributes

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        attributes: Mapping[str, str],
        line: int,
        directed: bool | None = None,
    ) -> None:
        if not source or not target:
            raise NetworkError(
                f"{self.unit} {line} has an edge without a source or a target. Add the missing end."
            )
        edge = len(self.lines)
        if edge >= limits.MAX_EDGES:
            limits.check_count(edge + 1, limits.MAX_EDGES, "edges")
        self.sources.append(self._position(source))
        self.targets.append(self._position(target))
        self.lines.append(line)
        self.directions.append(-1 if directed is None else directed)
        for name, value in attributes.items():
            edges, values = self.edge_values[name]
            edges.append(edge)
            values.append(value)

    def draft(self, reason: str = "The file says so.") -> Draft:
        ids = list(self.positions)
        undeclared = [i for i in range(len(ids)) if i not in self.declared]
        if undeclared:
            self.job.doubts.append(
                f"Added {counted(len(undeclared), 'vertex', 'vertices')} that only the edges "
                f"mention: {listed(ids[i] for i in undeclared)}."
            )
        order = [*self.declared, *undeclared]
        moved = np.argsort(order)
        directions = np.asarray(self.directions)
        return Draft(
            [clean(ids[i]) for i in order],
            moved[np.asarray(self.sources)],
            moved[np.asarray(self.targets)],
            self._weights(),
            np.where(directions < 0, self.directed, directions > 0),
            reason,
            self._vertex_attributes(order),
        )

    def _vertex_attributes(self, order: list[int]) -> dict[str, list[str]]:
        names = dict.fromkeys(name for values in self.declared.values() for name in values)
        limits.check_count(len(names), _MOST_ATTRIBUTES, "attributes")
        limits.check_count(len(names) * len(order), limits.MAX_CELLS, "attribute values")
        vertices = [self.declared.get(position, {}) for position in order]
        return {clean(name): [clean(v.get(name, "")) for v in vertices] for name in names}

    def _weights(self) -> NDArray[np.float64] | None:
        job, names = self.job, list(self.edge_values)
        job.found["columns"] = tuple(names[:_MOST_ATTRIBUTES])
        choice = job.options.weight_column
        if choice is None:
            numeric = [name for name in names if mostly_numbers(self.edge_values[name][1][:50])]
            name = headings.weight_heading([n for n in names if n in numeric or n == "weight"])
        else:
            name = None if choice is False else names[column_position(choice, names)]
        if unused := [other for other in names if other != name]:
            job.notes.append(f"Did not use these attributes of the edges: {listed(unused)}.")
        if name is None:
            return None
        job.found["weight_column"] = name
        edges, texts = self.edge_values[name]
        weights = np.ones(len(self.lines))
        weights[np.asarray(edges)] = parse_weights(
            pa.array([clean(text) for text in texts], pa.string()),
            lambda entry: f"{self.unit} {self.lines[edges[entry]]}",
            job,
            "or choose no weights",
        )
        if (missing := len(weights) - len(edges)) and (weights != 1).any():
            job.notes.append(f"Gave the weight 1 to {counted(missing, 'edge')} without a weight.")
        return weights
