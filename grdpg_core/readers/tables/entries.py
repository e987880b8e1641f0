"""The entries of a matrix: those that are unknown, and whether the others have a direction."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse

from ...arrays import Floats
from ...network.adjacency import is_symmetric, stronger_way
from ...phrases import counted, listed, quoted
from .. import _limits as limits
from .. import room
from .._draft import Draft, Positions
from .._job import Job
from .._numbers import is_number, parse_weights
from ..questions import Answer
from .block import DIAGONAL_MARKS
from .layout import ticks_among
from .table import Table

_ZERO, _NOT_ZERO = r"^(0(\.0+(e\+00)?)?)?$", r"^[^eE]*[1-9]"
# Its row, column, code and weight, and a copy of each.
_BYTES_PER_ENTRY = 56
_ONE_HALF = "Only one half of the matrix is filled in."
# Ticks are spelt in a few ways; more different texts than this are numbers.
_MOST_MARKS = 10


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


def _matching(table: Table, pattern: str) -> NDArray[np.bool_]:
    return pc.match_substring_regex(table.values, pattern).to_numpy(zero_copy_only=False)


def read_entries(
    body: Table, names: list[str], is_own: NDArray[np.bool_] | None, job: Job
) -> Entries:
    """The cells that are not 0. `is_own` marks those that join a vertex to itself."""
    codes = body.codes
    # A sparse matrix is mostly one or two texts, so leave those out before any other work.
    is_filled = ~_matching(body, _ZERO)[codes]
    # An edge may be listed both ways. The exact count needs the cells read, and comes below.
    ways = 1 if is_own is None else 2
    n_sure = np.count_nonzero(_matching(body, _NOT_ZERO)[codes])
    limits.check_count(int(n_sure) // ways, limits.MAX_EDGES, "edges")
    room.check_room(_BYTES_PER_ENTRY * int(np.count_nonzero(is_filled)))
    rows, columns = np.nonzero(is_filled)
    if is_own is not None:
        own = np.flatnonzero(is_own[rows, columns])
        marked = own[
            [t.casefold() in DIAGONAL_MARKS for t in body.texts(codes[rows[own], columns[own]])]
        ]
        rows, columns = np.delete(rows, marked), np.delete(columns, marked)
    entries, texts = body.distinct(codes[rows, columns])
    used = np.unique(codes[rows, columns])
    missing = set(body.texts(used[body.are_missing(used)]))
    spelt = texts.to_pylist() if missing or len(texts) < _MOST_MARKS else []
    if "+" in spelt:
        missing.discard("-")
    if spelt:
        are_ticks = not any(is_number(text) and text.strip("0.") for text in spelt)
        marks = ticks_among(spelt) if are_ticks else {}
        texts = pa.array(["0" if t in missing else marks.get(t.casefold(), t) for t in spelt])

    def place_of(entry: int) -> str:
        first = np.argmax(entries == entry)
        return f"{body.place(int(rows[first]))}, column {quoted(names[columns[first]])},"

    weights = parse_weights(texts, place_of, job, "and write 0 for no edge")[entries]
    # A dash is how people write 0 by hand, while NA says that nobody knows.
    is_unknown = np.isin(
        entries, [i for i, t in enumerate(spelt) if t in missing and t not in "-–—."]
    )
    is_edge = weights != 0
    limits.check_count(int(is_edge.sum()) // ways, limits.MAX_EDGES, "edges")
    return Entries(
        rows[is_edge], columns[is_edge], weights[is_edge], rows[is_unknown], columns[is_unknown]
    )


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
