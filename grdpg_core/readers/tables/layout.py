"""Where the data of a table start, and whether they are a list of edges or a matrix."""

import re
from dataclasses import replace

import numpy as np

from ...errors import NetworkError
from ...phrases import counted, quoted
from ..job import Job
from ..text import headings
from ..text.numbers import GLANCE, is_number, mostly_numbers
from .columns import MOST_COMPARED, SAMPLE_ROWS
from .table import Table

_MOST_TITLE_ROWS = 30
# How people mark a cell of a table, or leave it unmarked.
TICKS = {
    **dict.fromkeys(("x", "✓", "✔", "yes", "y", "present", "aye", "yea"), "1"),
    **dict.fromkeys(("no", "n", "absent", "nay", "abstain", "abstained"), "0"),
}


def ticks_among(texts: list[str]) -> dict[str, str]:
    """What marks mean in these cells: an "A" is an absence only beside a "P", as in a register."""
    return TICKS | {"p": "1", "a": "0"} if "P" in texts or "p" in texts else TICKS


def trim(table: Table, job: Job, *, keeps_lone_names: bool = False) -> Table:
    """Without titles and empty margins, and with the headings above their own columns."""
    if not len(table):
        raise NetworkError(
            "The file is empty apart from comments, separators or skipped lines. "
            "Give it one edge on each line."
        )
    is_lone_name = keeps_lone_names and len(" ".join(table.row(0)).split()) == 1
    n_titles = 0 if is_lone_name or table.has_header is not None else _count_titles(table)
    if not n_titles and job.found.get("separator") == " " and _is_set_apart(table):
        n_titles = 1
    if n_titles:
        job.title = title = " ".join(filter(None, table.row(0)))
        job.notes.append(f"Skipped {counted(n_titles, 'line')} above the table: {quoted(title)}.")
        table = table.rows(slice(n_titles, None))
    table = table.without_empty_columns()
    if table.has_header is None and job.options.header is not False and _lacks_corner(table):
        codes = table.codes.copy()
        codes[0] = np.roll(codes[0], 1)
        table = replace(table, codes=codes, has_header=True)
    return table


def _count_titles(table: Table) -> int:
    top = table.codes[: _MOST_TITLE_ROWS + GLANCE]
    for position in range(min(len(table), _MOST_TITLE_ROWS)):
        ends = headings.named_ends(table.texts(top[position, :MOST_COMPARED]))
        # In a network of words, "from" and "to" are vertices and come up in other rows.
        if ends and (position == 0 or np.isin(table.codes, top[position, list(ends)]).sum() == 2):
            return position
    for position in range(min(len(table) - 3, 5)):
        if names_column(table.rows(slice(position, None))) is not None:
            return position
    if _groups_the_headings(table):
        return 1
    filled = np.count_nonzero(top, axis=1)
    for position in range(min(len(table) - 1, _MOST_TITLE_ROWS)):
        row = top[position]
        width_below = filled[position + 1 :].max()
        is_lone = filled[position] == 1 and width_below > 1
        is_detail = table.row(position)[0].endswith(":") and filled[position] == 2
        # A sentence in a file separated by spaces falls apart into too many cells.
        is_sentence = filled[position] > width_below + 1 and top[position + 1 :, :width_below].all()
        # Half an edge is no title: its vertex comes up again.
        is_vertex = np.isin(row[row > 0][:1], table.codes[position + 1 :]).any()
        if not (is_detail or ((is_lone or is_sentence) and not is_vertex)):
            return position
    return 0


def _groups_the_headings(table: Table) -> bool:
    """Whether the first row has words with gaps, the second all the headings, and then data."""
    if len(table) < 4 or table.width < 3:
        return False
    groups, cells, values = (table.row(i)[1:] for i in range(3))
    is_words = not any(map(is_number, groups + cells))
    # NodeXL has "Vertex 1" and "Vertex 2", or "Vertex", under a blank, and then names.
    second = table.row(1)
    is_known = headings.paired_ends(second) == (0, 1) or headings.is_generic(second[0])
    if is_words and is_known and not all(groups) and not table.codes[0, 0]:
        return not (table.codes[2:, :2] == table.codes[1, 0]).any()
    return (
        is_words
        and all(cells)
        and not all(groups)
        and all(map(is_number, filter(None, values)))
        and any(values)
    )


def _is_set_apart(table: Table) -> bool:
    """Whether uneven rows come after a first line of other words and a blank line."""
    if len(table) < 3 or table.lines[1] == table.lines[0] + 1 or table.codes[1:, -1].all():
        return False
    first = table.codes[0]
    return not np.isin(table.codes[1:], first[first > 0]).any() and not table.codes[1:, 2:].all()


def names_column(table: Table) -> int | None:
    """The column of a matrix whose words are, one by one, among the headings."""
    if not 3 < len(table) <= table.width:
        return None
    for column in (0, 1, table.width - 1):
        names = table.codes[1:, column]
        are_headings = names.all() and np.isin(names, table.codes[0]).all()
        are_words = not mostly_numbers(table.texts(names[:GLANCE]))
        # In an adjacency list, the cells are names too.
        beside = table.codes[1:GLANCE, 1 if column == 0 else 0]
        is_list = np.isin(beside[beside > 0], table.codes[0]).sum() > len(beside) / 2
        if are_headings and are_words and len(np.unique(names)) == len(names) and not is_list:
            return column
    return None


def _lacks_corner(table: Table) -> bool:
    """R's write.table puts no heading above the row names."""
    codes = table.codes
    if len(table) < 3 or table.width < 3 or codes[0, -1] or not codes[0, :-1].all():
        return False
    if not codes[1:, -1].all() or len(np.unique(codes[1:, 0])) < len(table) - 1:
        return False
    names = table.column(0, GLANCE)[1:]
    is_numbered = all(map(str.isdigit, names)) and not any(map(is_number, table.row(0)))
    is_of_numbers = all(map(is_number, table.row(1)[1:])) and not any(
        map(is_number, [*names, *table.row(0)])
    )
    return is_numbered or is_of_numbers or len(table) == table.width


def counts_up(texts: list[str]) -> bool:
    """Whether these are row numbers: 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(texts == [str(i + start) for i in range(len(texts))] for start in (0, 1))


def name_key(name: str) -> str:
    """What is left of a name after R has made it a heading: "Ann Lee" is "Ann.Lee", 1 is "X1"."""
    return re.sub(r"^[xv](?=\d)|[\W_]", "", name.casefold())


def is_matrix(table: Table) -> bool:
    """Whether the table is meant as an adjacency matrix, be it square or not."""
    n_rows, width = table.codes.shape
    if width < 3 or n_rows < 2:
        return False
    if names_column(table) is not None and not headings.named_ends(table.row(0)):
        return True
    top = table.texts(table.codes[0, :SAMPLE_ROWS])
    side = table.column(0, SAMPLE_ROWS)
    inner = table.codes[1:GLANCE, 1:GLANCE]
    cells = table.texts(inner[inner > 0])
    numeric = mostly_numbers(cells) or set(cells) in ({"x"}, {"X"})
    shared = {name_key(name) for name in top[1:]} & {name_key(name) for name in side[1:]}
    names_agree = n_rows == width > 3 and len(shared) == len(top) - 1
    if names_agree and (numeric or not cells):
        return True
    if not numeric or headings.named_ends(top) or any(map(headings.is_weight, top[:5])):
        return False
    top_is_text, side_is_text = not mostly_numbers(top[1:]), not mostly_numbers(side[1:])
    if top_is_text and side_is_text:
        return width > 3 or len(shared) == 2
    if side_is_text:
        return width > 3 and len(set(side)) == len(side)
    only_zero_or_one = set(cells + side[1:]) <= {"0", "1", "0.0", "1.0", "", "TRUE", "FALSE"}
    if only_zero_or_one:
        return True
    if not top[0]:
        return n_rows == width or (width > 4 and n_rows < 2 * width)
    if width > 4:
        return n_rows < 2 * width or (not top_is_text and 2 * cells.count("0") > len(cells))
    # Three or four columns of numbers are usually weighted edges, unless they look like a matrix.
    block = table.codes[1:] if top_is_text or (n_rows > width and counts_up(top)) else table.codes
    if len(block) < 3 or abs(len(block) - width) > 1:
        return False
    is_hollow = all(re.fullmatch(r"[0.,]*(e\+0+)?", text) for text in table.texts(block.diagonal()))
    return is_hollow or np.array_equal(block, block.T)
