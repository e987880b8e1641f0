"""The labels of an adjacency matrix that is a DataFrame."""

from typing import Any

from ..errors import NetworkError
from ..phrases import quoted


def by_labels(matrix: Any) -> tuple[Any, list[str] | None, list[str]]:
    """The matrix with its columns in its rows' order, any names that it has, and notes on those."""
    if not hasattr(matrix, "iloc") or matrix.ndim != 2:
        return matrix, None, []
    # As text, since a CSV file gives numbers beside the matrix and texts above it.
    rows, columns = (list(map(str, axis)) for axis in matrix.axes)
    if len(columns) == len(rows) + 1:
        first = list(map(str, matrix.iloc[:, 0]))
        if set(first) == set(columns[1:]):  # It was read without index_col.
            matrix, rows, columns = matrix.iloc[:, 1:], first, columns[1:]
    if len(rows) != len(columns):
        return matrix, None, []
    places = {name: place for place, name in enumerate(columns)}
    if len(places) < len(columns) or len(set(rows)) < len(rows):
        return matrix, None, ["Some labels of the table are repeated, so its rows were numbered."]
    if places.keys() == set(rows):
        return matrix.iloc[:, [places[name] for name in rows]], rows, []
    unlabelled = list(map(str, range(len(rows))))
    if unlabelled in (rows, columns):
        return matrix, columns if rows == unlabelled else rows, []
    for place, name in enumerate(rows):
        if places.get(name, place) != place:
            raise NetworkError(
                f"{quoted(name)} is row {place + 1} but column {places[name] + 1} of the table, "
                "and not every row has a column with its label. Give both the same labels, or "
                "pass table.to_numpy() to match them by their order."
            )
    note = "The table's columns are labelled unlike its rows, and were taken to be in their order."
    return matrix, rows, [note]
