"""Whether the first row of a list holds headings."""

import re

import numpy as np

from ...phrases import quoted
from ..job import Job
from ..questions import Answer
from ..text import headings
from ..text.numbers import GLANCE, is_number, mostly_numbers
from ..text.times import is_moment
from .columns import Columns
from .table import Table

# Headings that tell stand near the left edge, and a vertex of the first row comes up again soon.
_SAMPLE_COLUMNS, _SEARCHED_ROWS = 20, 10_000
# In a network of occupations, this share of the names below read like headings too.
_WORDY = 0.25


def split_header(table: Table, job: Job) -> tuple[Columns, bool]:
    """The columns, with blank headings if there are none, and whether that is beyond doubt."""
    has_header = job.options.header if job.options.header is not None else table.has_header
    cells, body = [""] * table.width, table
    is_sure = True
    if has_header is None:
        has_header, commented = _starts_with_header(table), table.commented_header
        is_header = headings.named_ends(commented) or headings.paired_ends(commented)
        if is_header and len(commented) == table.width and not has_header:
            return Columns(commented, table), True
        if has_header is None:
            has_header, is_sure = _stands_out(table), False
    if has_header:
        cells, body = table.row(0), table.rows(slice(1, None))
    return Columns(cells, body), is_sure


def ask_header(table: Table, has_header: bool, job: Job) -> None:
    """Ask about a first row that could be headings or an edge."""
    first = table.row(0)
    answers = [
        Answer("They are headings", {"header": True}, "The ties start in the second row."),
        Answer("They are vertices", {"header": False}, "The first row is a tie like the others."),
    ]
    job.ask(
        f"{quoted(first[0])} and {quoted(first[1])} come up only in {table.place(0).lower()}, "
        f"which was read as {'headings' if has_header else 'an edge'}. If they are headings, "
        "they are no part of the network. Which are they?",
        *(answers if has_header else answers[::-1]),
    )


def _style(text: str) -> tuple[bool, ...]:
    return text[:1].isupper(), text.isupper(), " " in text, any(map(str.isdigit, text))


def _stands_out(table: Table) -> bool:
    """Whether the first row is written unlike the rest, or in words for roles: "Giver, Taker"."""
    first, codes = table.row(0)[:2], table.codes[1:GLANCE]
    below = [table.texts(codes[:, j]) for j in (0, 1)]
    if len(codes) < 3 or sum(map(headings.is_ordinary, below[0])) > _WORDY * len(codes):
        return False
    is_unlike = [
        _style(cell) not in map(_style, rest) for cell, rest in zip(first, below, strict=True)
    ]
    is_uniform = len(set(map(_style, below[0]))) == 1
    are_roles = all(re.search(r"(?i)..(er|or|ee|ed|ent|ant|ing)s?$", cell) for cell in first)
    # Three names that never come up again are less likely than two.
    is_wide = table.width > 2 and bool(table.codes[0, 2]) and not is_number(table.row(0)[2])
    return (
        is_wide
        or (is_uniform and is_unlike[0])
        or are_roles
        or any(map(headings.is_ordinary, first))
    )


def _starts_with_header(table: Table) -> bool | None:
    """None if nothing tells."""
    first, body = table.row(0), table.rows(slice(1, None))
    if headings.named_ends(first):
        return True
    if not len(body):
        return False
    below = [body.column(j, GLANCE) for j in range(min(table.width, _SAMPLE_COLUMNS))]
    numeric = [mostly_numbers(column) for column in below]
    if not first[0] and all(first[1:]) and table.width > 2:
        return True
    if first == [str(j) for j in range(table.width)] and not any(numeric[:2]):
        return True  # pandas numbers the columns that have no names.
    if any(code and (body.codes[:, :2] == code).any() for code in table.codes[0, :2]):
        return False
    if any(cell and n and not is_number(cell) for cell, n in zip(first, numeric, strict=False)):
        return True
    if any(
        is_moment(rest[0]) and headings.is_time(c) for c, rest in zip(first, below, strict=False)
    ):
        return True
    # A register has a column for each day.
    if table.width > 3 and all(map(is_moment, first[-3:])) and not any(map(is_moment, body.row(0))):
        return True
    keys = set(map(headings.key, first[:_SAMPLE_COLUMNS]))
    if keys & {"title", "doi"} and keys & {"author", "authors"}:
        return True
    if any(map(headings.is_weight, first[2:])) or all(map(headings.is_generic, first[:2])):
        return True
    if is_number(first[0]) or is_number(first[1]) or not first[1]:
        return False
    own = table.codes[0, :_SAMPLE_COLUMNS]
    if np.isin(body.codes[:_SEARCHED_ROWS, :_SAMPLE_COLUMNS], own[own > 0]).any() and not any(
        map(headings.is_layer, first)
    ):
        return False
    if any(map(is_moment, first[:_SAMPLE_COLUMNS])):
        return False
    if any(first[0] in re.split(r"\s*[,;|]\s*", cell) for cell in below[1]):
        return False
    # "node1,node2" is a header, unless the vertices below are called node3 and node4.
    stems = {re.sub(r"\d+|\b\w$", "", name) for name in below[0] + below[1]}
    if re.sub(r"\d+|\b\w$", "", first[0]) in stems:
        return None
    is_wordy = [
        headings.is_ordinary(cell) or headings.is_time(cell)
        for cell in first[:_SAMPLE_COLUMNS]
        if cell
    ]
    stands_out = sum(map(headings.is_ordinary, below[0])) < _WORDY * len(below[0])
    if headings.paired_ends(first) or (all(is_wordy) and stands_out):
        return True
    return True if table.width > 2 and 2 * sum(is_wordy) > len(is_wordy) and stands_out else None
