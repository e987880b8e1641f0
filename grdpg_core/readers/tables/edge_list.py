"""A table with one edge on each row."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ...errors import NetworkError
from ...phrases import counted, listed, quoted
from .. import _headings as headings
from .. import _limits as limits
from .._draft import Draft
from .._job import EDGE_LIST, Job, column_position
from .._numbers import is_number, mostly_numbers, parse_weights
from .layout import SAMPLE_ROWS, counts_up
from .table import Table, distinct_headings

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# SNAP writes "# Directed graph", and KONECT "% asym".
_SAYS_DIRECTED = re.compile(r"[#%\s]*(directed|asym)\b", re.IGNORECASE)
_SAYS_TWO_KINDS = re.compile(r"%\s*bip\b")
# What stands between the two ends in typed lists and in Cytoscape's SIF.
_LINKING_WORDS = {"pp", "pd", "interacts", "interacts with", "-", "--", "->"}
_UNIT = re.compile(r"[(\[].*[)\]]|-|")
_SAVETXT_NUMBER = r"^\d\.\d{6,}e\+\d\d$"
_SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")


def read_edge_list(table: Table, job: Job) -> Draft:
    job.found.update(format=EDGE_LIST, preview=table.preview())
    if table.width < 2:
        raise NetworkError(
            f"{table.place(0)} has only one value, {quoted(table.row(0)[0])}, and so have the "
            "others. An edge needs two names: put them in two columns, or choose the separator."
        )
    cells, body = _split_header(table, job)
    columns = distinct_headings(cells)
    job.found.update(columns=tuple(columns), header=any(cells), preview=body.preview())
    if not len(body):
        raise NetworkError("The table has headings but no edges. Add one edge on each row.")
    ends = _find_ends(cells, columns, body, job)
    job.found.update(source_column=columns[ends[0]], target_column=columns[ends[1]])
    body = _without_other_rows(body, table, ends, any(cells), job)
    limits.check_count(len(body), limits.MAX_EDGES, "edges")
    _check_rows(body, cells, ends, job)

    weight = _find_weight(cells, columns, ends, body, job)
    job.found["weight_column"] = None if weight is None else columns[weight]
    weights = None if weight is None else _read_weights(body, weight, job)
    directed, reason, direction = _find_direction(cells, ends, body)
    used = (*ends, weight, direction)
    if unused := [name for position, name in enumerate(columns) if position not in used]:
        job.notes.append(f"Did not use {counted(len(unused), 'column')}: {listed(unused)}.")

    positions, names = body.distinct(np.column_stack([body.codes[:, j] for j in ends]))
    limits.check_count(len(names), limits.MAX_VERTICES, "vertices")
    _check_names(names, positions, body, job)
    draft = Draft(_plain_names(names), positions[:, 0], positions[:, 1], weights, directed, reason)
    if any(map(_SAYS_TWO_KINDS.match, body.comments)):
        _separate_two_kinds(draft, job)
    return draft


def _split_header(table: Table, job: Job) -> tuple[list[str], Table]:
    """The headings, which are blank if there are none, and the rows below them."""
    has_header = job.options.header if job.options.header is not None else table.has_header
    commented = table.commented_header
    if has_header is None:
        has_header = _starts_with_header(table, job)
        is_header = headings.named_ends(commented) or headings.paired_ends(commented)
        if not has_header and is_header and len(commented) == table.width:
            return commented, table
    if has_header:
        return table.row(0), table.rows(slice(1, None))
    return [""] * table.width, table


def _starts_with_header(table: Table, job: Job) -> bool:
    first, body = table.row(0), table.rows(slice(1, None))
    if headings.named_ends(first):
        return True
    if not len(body):
        return False
    below = [body.column(j, SAMPLE_ROWS) for j in range(min(table.width, 20))]
    numeric = [mostly_numbers(column) for column in below]
    if not first[0] and all(first[1:]) and table.width > 2:
        return True
    if first == [str(j) for j in range(table.width)] and not any(numeric[:2]):
        return True  # pandas numbers the columns that have no names.
    if any(code and (body.codes[:, :2] == code).any() for code in table.codes[0, :2]):
        return False
    if any(cell and n and not is_number(cell) for cell, n in zip(first, numeric, strict=False)):
        return True
    if any(map(headings.is_weight, first[2:])) or all(map(headings.is_generic, first[:2])):
        return True
    if is_number(first[0]) or is_number(first[1]):
        return False
    # "node1,node2" is a header, unless the vertices below are called node3 and node4.
    stems = {re.sub(r"\d+|\b\w$", "", name) for name in below[0] + below[1]}
    looks_like_the_rest = re.sub(r"\d+|\b\w$", "", first[0]) in stems
    if headings.paired_ends(first) and not looks_like_the_rest:
        return True
    job.doubts.append(
        f"{table.place(0)} was read as an edge, though {quoted(first[0])} and {quoted(first[1])} "
        "come up nowhere else. If they are headings, say that the first row holds headings."
    )
    return False


def _find_ends(cells: list[str], columns: list[str], body: Table, job: Job) -> list[int]:
    guess = headings.named_ends(cells)
    if guess is None and body.width > 2 and set(body.column(1, SAMPLE_ROWS)) <= _LINKING_WORDS:
        guess = 0, 2
    if guess is None:
        start = int(_starts_with_row_numbers(cells, body))
        others = [j for j in range(start, len(cells)) if not headings.is_weight(cells[j])]
        paired = headings.paired_ends(cells[start:])
        if paired:
            guess = paired[0] + start, paired[1] + start
            if paired[0] and not mostly_numbers(body.column(start, SAMPLE_ROWS)):
                # Perhaps a survey: "Name", "Friend 1", "Friend 2".
                _doubt_ends([columns[j] for j in guess], job)
        else:
            guess = (others[0], others[1]) if len(others) > 1 else (0, 1)
            are_apart = guess[1] - guess[0] > 1
            if are_apart or len(others) > (2 if any(cells) else 3):
                _doubt_ends([columns[j] for j in guess], job)
    source, target = (
        None if choice is None else column_position(choice, columns)
        for choice in (job.options.source_column, job.options.target_column)
    )
    if source is None:
        source = guess[0] if guess[0] != target else guess[1]
    if target is None:
        target = guess[1] if guess[1] != source else guess[0]
    if source == target:
        raise NetworkError(
            f"Both ends of an edge are set to {quoted(columns[source])}. Choose two columns."
        )
    return [source, target]


def _doubt_ends(names: list[str], job: Job) -> None:
    if job.options.source_column is None and job.options.target_column is None:
        job.doubts.append(
            f"No columns are headed “source” and “target”, so the edges were taken from "
            f"{quoted(names[0])} and {quoted(names[1])}. Choose other columns if that is wrong; "
            "a row can hold only one edge."
        )


def _starts_with_row_numbers(cells: list[str], body: Table) -> bool:
    if body.width < 3:
        return False
    first = body.column(0, SAMPLE_ROWS)
    if any(cells):
        return not cells[0] or (headings.is_row_number(cells[0]) and counts_up(first))
    return counts_up(first) and not any(mostly_numbers(body.column(j, SAMPLE_ROWS)) for j in (1, 2))


def _without_other_rows(
    body: Table, table: Table, ends: list[int], has_header: bool, job: Job
) -> Table:
    """Without a row of units, a row of totals, and the headings of files joined end to end."""
    is_other = np.zeros(len(body), dtype=bool)
    if len(body) < len(table):
        is_other = body.codes[:, ends[0]] == table.codes[0, ends[0]]
        is_other[is_other] = (body.codes[is_other] == table.codes[0]).all(axis=1)
    first, last = body.row(0), body.row(-1)
    if has_header and len(body) > 1:
        is_unit = all(_UNIT.fullmatch(first[j]) for j in ends) and not any(map(is_number, first))
        # Vertices may have names such as "(0, 1)" too.
        is_other[0] |= is_unit and not any(_UNIT.fullmatch(body.row(1)[j]) for j in ends)
    says_total = any(re.fullmatch(r"(?i)(grand )?(totals?|sum):?", cell) for cell in last)
    is_other[-1] |= says_total and len(body) > 1 and not all(last[j] for j in ends)
    if not is_other.any():
        return body
    job.notes.append(
        f"Skipped {counted(is_other.sum(), 'row')} of headings, units or totals, starting at "
        f"{body.place(int(np.argmax(is_other))).lower()}."
    )
    if is_other.all():
        raise NetworkError("The table has headings but no edges. Add one edge on each row.")
    return body.rows(~is_other)


def _check_rows(body: Table, cells: list[str], ends: list[int], job: Job) -> None:
    if not (is_whole := (body.codes[:, ends[0]] > 0) & (body.codes[:, ends[1]] > 0)).all():
        row = int(np.argmin(is_whole))
        shown = listed(filter(None, body.row(row)))
        raise NetworkError(
            f"{body.place(row)} ({shown}) lacks one end of its edge. Add the missing name or "
            "delete the line; if the file is cut off there, save it again."
        )
    # Under no heading, a value that only some rows have is a name or a number split in two.
    is_filled = body.codes[:, -1] > 0
    last = body.width - 1
    if cells[last] or last in ends or job.options.weight_column is False:
        return
    is_split = (
        job.found.get("separator") in (" ", ",")
        if any(cells)
        else not is_filled.all() and not (last == 2 and mostly_numbers(body.column(2, 10_000)))
    )
    if is_split and is_filled.any():
        row = int(np.argmax(is_filled))
        raise NetworkError(
            f"{body.place(row)} ({listed(filter(None, body.row(row)))}) has more values than "
            f"{'there are headings' if any(cells) else 'other lines'}. Put quotation marks around "
            "a name or number that holds the separator, or choose no weights to read only the ends."
        )


def _find_weight(
    cells: list[str], columns: list[str], ends: list[int], body: Table, job: Job
) -> int | None:
    choice = job.options.weight_column
    if choice is False:
        return None
    if choice is not None:
        return column_position(choice, columns)
    others = [j for j in range(min(body.width, 100)) if j not in ends and body.codes[:, j].any()]
    numeric = [j for j in others if mostly_numbers(body.column(j, SAMPLE_ROWS))]
    named = [cells[j] for j in others if j in numeric or "weight" in headings.key(cells[j])]
    if heading := headings.weight_heading(named):
        return cells.index(heading)
    numeric = [j for j in numeric if j > min(ends) and not counts_up(body.column(j, SAMPLE_ROWS))]
    following = max(ends) + 1
    if following in others and re.fullmatch(
        r"([vx]|column|col)?\d*", headings.key(cells[following])
    ):
        sample = body.column(following, SAMPLE_ROWS)
        are_times = all(re.fullmatch(r"\d{9,}", text) for text in sample)
        if mostly_numbers(sample) and not are_times:
            return following
    if numeric:
        job.doubts.append(
            f"The numbers in {listed(columns[j] for j in numeric)} were not used. "
            "If they are the strength of each edge, choose them as the weights."
        )
    elif following in others and not any(cells) and job.found.get("separator") == " ":
        job.doubts.append(
            f"{body.place(0)} was split at its spaces into {listed(body.row(0))}. "
            "If the names hold spaces, put a comma between the two ends of each edge."
        )
    return None


def _read_weights(body: Table, column: int, job: Job) -> NDArray[np.float64]:
    entries, texts = body.distinct(body.codes[:, column])

    def place_of(entry: int) -> str:
        return body.place(int(np.argmax(entries == entry)))

    return parse_weights(texts, place_of, job, "or choose no weights")[entries]


def _find_direction(
    cells: list[str], ends: list[int], body: Table
) -> tuple[bool | NDArray[np.bool_], str, int | None]:
    """Whether the edges are directed, why, and which column says so."""
    for column, heading in enumerate(cells[:100]):
        if column not in ends and headings.is_direction(heading):
            meanings = _YES_OR_NO if headings.key(heading) == "directed" else {}
            meanings = {**meanings, **_DIRECTIONS, "": False}
            entries, texts = body.distinct(body.codes[:, column])
            words = [headings.key(text) for text in texts[:20].to_pylist()]
            if len(texts) < 20 and any(words) and set(words) <= set(meanings):
                directed = np.array([meanings[word] for word in words])[entries]
                return directed, f"The column {quoted(heading)} says so.", column
    if any(map(_SAYS_DIRECTED.match, body.comments)):
        return True, "The file says so.", None
    return False, "The list does not say that its edges have a direction.", None


def _check_names(names: pa.Array, positions: NDArray[np.int32], body: Table, job: Job) -> None:
    def place_of(name: int) -> str:
        return body.place(int(np.argmax((positions == name).any(axis=1))))

    is_error = pc.is_in(names, pa.array(_SPREADSHEET_ERRORS))
    if (name := is_error.index(True).as_py()) >= 0:
        raise NetworkError(
            f"{place_of(name)} has the spreadsheet error {quoted(names[name])} in place of a "
            "name. Correct the cell or delete the row."
        )
    words = np.flatnonzero(~pc.ascii_is_decimal(names).to_numpy(zero_copy_only=False))
    if 0 < len(words) <= min(3, len(names) // 5):
        job.doubts.append(
            f"{place_of(words[0])} has the vertex {quoted(names[words[0]])} among vertices that "
            "are numbers. It was kept; if it is a slip or a missing value, correct the file."
        )


def _plain_names(names: pa.Array) -> list[str]:
    """numpy.savetxt writes vertex 3 as 3.000000000000000000e+00."""
    texts = names.to_pylist()
    if pc.all(pc.match_substring_regex(names, _SAVETXT_NUMBER)).as_py():
        whole = [f"{float(text):.0f}" for text in texts if float(text).is_integer()]
        if len(set(whole)) == len(texts):
            return whole
    return texts


def _separate_two_kinds(draft: Draft, job: Job) -> None:
    """KONECT numbers each side of a bipartite network from 1."""
    n = len(draft.ids)
    used, positions = np.unique([draft.sources, draft.targets + n], return_inverse=True)
    draft.ids = [f"{'left' if i < n else 'right'} {draft.ids[i % n]}" for i in used]
    draft.sources, draft.targets = positions.reshape(2, -1)
    job.notes.append("The file joins two kinds of vertices, named “left” and “right” here.")
