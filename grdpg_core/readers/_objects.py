"""DataFrames and networkx graphs."""

import sys
from typing import Any

import numpy as np
import pyarrow as pa

from . import _limits as limits
from ._collector import Collector
from ._draft import Draft
from ._job import Job
from ._table import Table
from ._workbook import cell_text


def is_instance(source: Any, module: str, name: str) -> bool:
    """No import is needed: whoever made the object has imported its library."""
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))


def frame_table(frame: Any) -> Table:
    """The headings and cells, after the index if that holds names."""
    import pandas as pd

    limits.check_count(frame.size, limits.MAX_CELLS, "cells")
    columns = [(name, frame.iloc[:, j]) for j, name in enumerate(frame.columns)]
    index = frame.index
    is_square = len(index) == len(columns) and set(index) == set(frame.columns)
    if is_square or any(index.names) or not pd.api.types.is_integer_dtype(index):
        levels = [index.get_level_values(level) for level in range(index.nlevels)]
        columns = [(level.name, level) for level in levels] + columns
    texts = []
    for heading, column in columns:
        codes, values = pd.factorize(column.map(str, "ignore") if _has_lists(column) else column)
        distinct = [*map(cell_text, values.tolist()), "", cell_text(heading)]
        positions = np.append(len(distinct) - 1, np.where(codes < 0, len(values), codes))
        texts.append(pa.array(distinct, pa.string()).take(positions))
    return Table.from_columns(texts, np.arange(len(frame) + 1), unit="Row", has_header=True)


def _has_lists(column: Any) -> bool:
    return column.dtype == object and any(isinstance(v, list | dict | set) for v in column)


def read_graph(graph: Any, job: Job) -> Draft:
    def texts(attributes: dict[Any, Any]) -> dict[str, str]:
        return {str(name): "" if v is None else str(v) for name, v in attributes.items()}

    job.found["format"] = "networkx"
    collector = Collector(job, unit="Item")
    collector.directed = graph.is_directed()
    for number, (vertex, attributes) in enumerate(graph.nodes(data=True), 1):
        collector.add_vertex(str(vertex), texts(attributes), number)
    collector.unit = "Edge"
    for number, (source, target, attributes) in enumerate(graph.edges(data=True), 1):
        collector.add_edge(str(source), str(target), texts(attributes), number)
    return collector.draft("The graph says so.")
