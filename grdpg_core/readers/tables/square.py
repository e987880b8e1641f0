"""The entries of a matrix: those that are unknown, and whether the others have a direction."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ...adjacency import is_symmetric, stronger_way
from ...arrays import Floats
from ...phrases import counted, listed
from .._draft import Draft, Positions
from .._job import Job
from ..questions import Answer


@dataclass(frozen=True)
class Entries:
    """The cells that hold an edge, and those that say NA."""

    rows: Positions
    columns: Positions
    weights: Floats
    unknown_rows: Positions
    unknown_columns: Positions

    def with_columns(self, vertices: Positions) -> "Entries":
        """With each column replaced by the position of its vertex."""
        return replace(
            self, columns=vertices[self.columns], unknown_columns=vertices[self.unknown_columns]
        )

    def settle_unknown(self, draft: Draft, row_length: int, job: Job) -> None:
        """Say that NA was read as no edge, or leave out the vertices whose row is all NA."""
        if not len(self.unknown_rows) or draft.direction_reason == _ONE_HALF:
            return
        is_absent = np.bincount(self.unknown_rows, minlength=len(draft.ids)) >= row_length
        absent, choice = (
            listed(draft.ids[i] for i in np.flatnonzero(is_absent)),
            job.options.skip_missing,
        )
        cells = f"{counted(len(self.unknown_rows), 'cell')} of the matrix"
        if absent and choice:
            job.notes.append(f"Left out {absent}, whose rows are missing (NA).")
            draft.keep_vertices(~is_absent)
        elif choice is not None:
            job.notes.append(f"Read {cells} with a missing value (NA) as no edge.")
        elif absent:
            job.ask(
                f"The rows of {absent} are missing (NA), as when someone did not answer. They were "
                "read as naming nobody, which makes them look unlike the others. Leave them out?",
                Answer("Keep them", {"skip_missing": False}, "Only ties that others report count."),
                Answer(
                    "Leave them out", {"skip_missing": True}, "They and their ties are removed."
                ),
            )
        else:
            job.doubt(
                f"A missing value (NA) in {cells} was read as no edge.",
                Answer("That is right", {"skip_missing": False}),
            )


_ONE_HALF = "Only one half of the matrix is filled in."


def square_draft(ids: list[str], entries: Entries, is_filled: NDArray[np.bool_], job: Job) -> Draft:
    """Directed, unless the matrix is symmetric as far as it is known, or only half filled in."""
    draft = Draft.from_entries(ids, entries.rows, entries.columns, entries.weights)
    if not draft.directed:
        return draft
    unknown = entries.unknown_rows, entries.unknown_columns
    is_filled[unknown] = False
    if not np.triu(is_filled, 1).any() or not np.tril(is_filled, -1).any():
        draft.directed, draft.direction_reason = False, _ONE_HALF
    elif len(unknown[0]) and job.options.directed is None:
        return _symmetric_where_known(draft, unknown) or draft
    elif job.options.directed is None and (
        (draft.sources <= draft.targets).all() or (draft.sources >= draft.targets).all()
    ):
        job.ask(
            "All edges lie on one side of the matrix's diagonal, so they were read as directed. "
            "Do they have a direction?",
            Answer("Directed", {"directed": True}, "Each tie goes from its row to its column."),
            Answer("Undirected", {"directed": False}, "One half of the matrix stands for both."),
        )
    return draft


def _symmetric_where_known(draft: Draft, unknown: tuple[Positions, Positions]) -> Draft | None:
    shape = len(draft.ids), len(draft.ids)
    matrix = sparse.csr_array((draft.weights, (draft.sources, draft.targets)), shape)
    is_unknown = sparse.csr_array((np.ones(len(unknown[0])), unknown), shape)
    if not is_symmetric(matrix - matrix.multiply(is_unknown.T)):
        return None
    whole = stronger_way(matrix).tocoo()
    symmetric = Draft.from_entries(draft.ids, whole.row, whole.col, whole.data)
    symmetric.direction_reason = "The matrix is symmetric, as far as it is known."
    return symmetric
