"""Tables whose rows and columns are different things: people by events, sites by species."""

import numpy as np

from ..tables.columns import SAMPLE_ROWS, Columns
from ..tables.layout import counts_up, ticks_among
from ..text import headings
from ..text.numbers import GLANCE, is_missing, is_number
from ..text.vocabulary import ACTORS, TRAITS

# Names and traits stand among the first few columns, or in the last two.
_MOST_LEADING = 6
# Ends of edges are seldom blank, 0 or equal. Counts are, in at least these shares of their cells.
SPARSE, _OFTEN_EQUAL = 0.15, 0.1
# Ticks may have a stray remark among them.
_NEARLY_ALL = 0.9
# A list of edges has fewer columns of numbers than this, and fewer in all if one says "weight".
_MANY_VALUES, _WIDER_THAN_A_LIST = 6, 8
# In fewer rows, a few zeros are an accident.
_TELLING_ROWS = 10


def holds_values(texts: list[str]) -> bool:
    """Whether these cells are numbers or ticks, and not names."""
    filled = [text for text in texts if not is_missing(text)]
    n_numbers = sum(map(is_number, filled))
    ticks = ticks_among(filled)
    n_ticks = sum(text.casefold() in ticks for text in filled)
    return 2 * n_numbers >= len(filled) or n_numbers + n_ticks >= _NEARLY_ALL * len(filled)


def split_columns(columns: Columns) -> tuple[int | None, list[int], list[int]]:
    """The column that names the rows, those that describe them, and those that hold values."""
    cells, width = columns.headings, columns.body.width
    outer = [j for j in range(width) if j < _MOST_LEADING or j >= width - 2]
    words = [j for j in outer if not holds_values(columns.top(j))]
    keys = [j for j in words if columns.is_key(j, share=1)]
    is_labelled = not cells[0] or headings.is_ordinary(cells[0]) or headings.is_row_number(cells[0])
    is_id = columns.is_key(0, share=1) and (is_labelled or counts_up(columns.top(0)))
    is_id = is_id and columns.has_headings and 0 not in words
    name = keys[0] if keys else 0 if is_id or 0 in words else None
    traits = [j for j in outer if j != name and (j in words or headings.key(cells[j]) in TRAITS)]
    skipped = {name, *traits, *([0] if is_id else [])}
    return name, traits, [j for j in range(width) if j not in skipped]


def is_incidence(columns: Columns) -> bool:
    """Whether the table has a column for each vertex of one kind, and a row for each of another."""
    cells, body = columns.headings, columns.body
    if body.width < 3 or len(body) < 2 or headings.named_ends(cells):
        return False
    if any(map(headings.is_weight, cells[1:5])) and body.width < _WIDER_THAN_A_LIST:
        return False
    if columns.has_headings and not all(cells[1:]):
        return False
    name, traits, values = split_columns(columns)
    if len(values) < 2 or (name is not None and not columns.is_key(name)):
        return False
    if name is not None and any(
        columns.overlap(name, j) > 0 for j in traits if not columns.is_numeric(j)
    ):
        return False
    if not all(holds_values(columns.top(j)) for j in values[:GLANCE]):
        return False
    first, second = values[:2]
    is_sparse = emptiness(columns, values) > SPARSE
    are_counts = columns.agreement(first, second) > _OFTEN_EQUAL or (
        min(emptiness(columns, [j]) for j in (first, second)) > SPARSE and len(body) > _TELLING_ROWS
    )
    if name is None:
        return len(values) > 3 and is_sparse and are_counts and not traits
    if not columns.has_headings:
        return len(values) > 2 and not traits and (are_counts or len(values) > 4)
    if are_counts and is_sparse and (len(values) > 2 or not columns.is_numeric(name)):
        return True
    is_pair = headings.paired_ends([cells[first], cells[second]]) or all(
        headings.has_word(cells[j], ACTORS | {"id"}) for j in (first, second)
    )
    # Names stand before their values; words after a few numbers are remarks on an edge.
    if len(values) < _MANY_VALUES and (
        is_pair or name > second or columns.is_time(name) or columns.is_numeric(name)
    ):
        return False
    return not any(not columns.is_numeric(j) for j in traits) or (is_sparse and len(values) > 2)


def emptiness(columns: Columns, which: list[int]) -> float:
    """The share of the cells in these columns that say "no edge"."""
    codes, counts = np.unique(columns.body.codes[:SAMPLE_ROWS, which[:200]], return_counts=True)
    says_no = [
        t.casefold() in ("", "0", "0.0", "no", "n", "false") for t in columns.body.texts(codes)
    ]
    return float(counts[says_no].sum() / counts.sum())
