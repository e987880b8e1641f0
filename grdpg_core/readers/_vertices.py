"""Names and labels: from the attributes in the file, and from a table of vertices."""

import re
from collections import Counter
from collections.abc import Iterable

from ..errors import NetworkError
from ..phrases import counted, listed, quoted
from . import _headings as headings
from . import _limits as limits
from ._draft import Draft
from ._job import Job, column_position
from ._numbers import is_number, mostly_numbers
from .tables.table import Table, distinct_headings

_ID = re.compile(r"(node|vertex)?(id|key|index)|nodes?|vertex|vertices")
_NAME = re.compile(r"(node|vertex|full|display)?name|label|title")
_GROUP = re.compile(
    r"\w*(group|community|class|cluster|category|partition)\w*|type|kind|club|party|faction|"
    r"conference|department|team|species|block|role|gt|value|label|labelattribute"
)
_DRAWING = re.compile(
    r"[xyzrgb]|pos|position|size|shape|fill|(fill|node)?colou?r|lat|latitude|lon|lng|longitude"
)


def join_table(draft: Draft, table: Table, job: Job, *, adds_vertices: bool) -> list[str]:
    """Add the table's columns to the attributes, and return their headings."""
    shown = vertex_names(draft, Job(), from_table=[])[0]
    lookups = [{name: i for i, name in enumerate(names)} for names in (draft.ids, shown)]
    cells, body = _split_header(table, lookups, job)
    columns = distinct_headings(cells)
    job.found["vertex_table_columns"] = tuple(columns)
    limits.check_count(len(body), limits.MAX_VERTICES, "vertices")
    id_column, lookup = _find_ids(cells, columns, body, lookups, job)
    job.found["id_column"] = columns[id_column]

    row_of: dict[int, int] = {}
    unmatched, n_before = [], len(draft.ids)
    for row, vertex in enumerate(body.column(id_column)):
        if vertex and vertex not in lookup and adds_vertices:
            lookup[vertex] = len(draft.ids)
            draft.ids.append(vertex)
        if vertex not in lookup:
            unmatched.append((int(body.lines[row]), vertex))
        elif (
            body.codes[earlier := row_of.setdefault(lookup[vertex], row)] != body.codes[row]
        ).any():
            raise NetworkError(
                f"{body.place(earlier)} and {body.place(row).lower()} say different things about "
                f"{quoted(vertex)}. Keep one row for each vertex."
            )
    _report(draft, unmatched, row_of, n_before, job)

    for values in draft.attributes.values():
        values += [""] * (len(draft.ids) - n_before)
    added = [j for j in range(body.width) if j != id_column and (cells[j] or j or not any(cells))]
    for j in added:
        texts = body.column(j)
        values = [texts[row_of[i]] if i in row_of else "" for i in range(len(draft.ids))]
        draft.attributes[columns[j]] = values
    return [columns[j] for j in added]


def _split_header(table: Table, lookups: list[dict[str, int]], job: Job) -> tuple[list[str], Table]:
    has_header = job.options.vertex_header
    if has_header is None:
        first = table.row(0)
        has_vertex = any(cell in lookup for cell in first for lookup in lookups)
        has_words = any(_ID.fullmatch(k) or _NAME.fullmatch(k) for k in map(headings.key, first))
        # Headings are no numbers, and do not come up again below as a group does.
        is_data = is_number(first[0]) or (table.codes[1:, -1] == table.codes[0, -1]).any()
        has_header = table.has_header or (has_words and not is_data) or not (has_vertex or is_data)
    job.found["vertex_header"] = bool(has_header)
    if has_header:
        return table.row(0), table.rows(slice(1, None))
    is_commented = len(table.commented_header) == table.width
    return table.commented_header if is_commented else [""] * table.width, table


def _find_ids(
    cells: list[str], columns: list[str], body: Table, lookups: list[dict[str, int]], job: Job
) -> tuple[int, dict[str, int]]:
    """The column that names the most vertices, and the names it uses."""
    choice = job.options.id_column
    candidates: Iterable[int] = range(min(body.width, 20))
    if choice is not None:
        candidates = [column_position(choice, columns)]
    scores = {}
    for j in candidates:
        values = set(body.column(j))
        is_id = bool(_ID.fullmatch(headings.key(cells[j])))
        may_be_ids = is_id or j == 0 or choice is not None or 2 * len(values) > len(body)
        for k, lookup in enumerate(lookups):
            n_matches = len(values & lookup.keys()) if may_be_ids else 0
            # Row numbers match numbered vertices by accident, so a heading counts for more.
            scores[j, k] = (is_id and n_matches > 0, n_matches, bool(cells[j]))
    column, which = max(scores, key=scores.__getitem__)
    if not scores[column, which][1]:
        raise NetworkError(
            f"No row names a vertex of the network. The table has {listed(body.column(column), 3)}"
            f" where the network has {listed(lookups[0], 3)}. Use the same names in both."
            if len(body)
            else "It has headings but no rows. Add one row for each vertex."
        )
    return column, lookups[which]


def _report(
    draft: Draft, unmatched: list[tuple[int, str]], row_of: dict[int, int], n_before: int, job: Job
) -> None:
    without_row = [vertex for i, vertex in enumerate(draft.ids) if i not in row_of]
    job.found.update(unmatched_rows=tuple(unmatched), vertices_without_row=tuple(without_row))
    if n_added := len(draft.ids) - n_before:
        job.notes.append(
            f"Added {counted(n_added, 'vertex', 'vertices')} without edges from the table of "
            f"vertices: {listed(draft.ids[n_before:])}."
        )
    if unmatched:
        job.doubts.append(
            f"{counted(len(unmatched), 'row')} of the table of vertices matched no vertex: "
            f"{listed(vertex for _, vertex in unmatched)}."
        )
    if without_row:
        job.doubts.append(
            f"The table of vertices has no row for "
            f"{counted(len(without_row), 'vertex', 'vertices')}: {listed(without_row)}."
        )


def vertex_names(draft: Draft, job: Job, from_table: list[str]) -> tuple[list[str], str | None]:
    """A different name for each vertex, and the attribute that gave them."""
    choice, columns = job.options.name_column, list(draft.attributes)
    if choice is None:
        # The vertices of a networkx graph are their own names.
        usable = from_table + ([] if job.found.get("format") == "networkx" else columns)
        column = next((c for c in usable if _holds_names(c, draft, c in from_table)), None)
    else:
        column = None if choice is False else columns[column_position(choice, columns)]
    values = draft.attributes[column] if column is not None else draft.ids
    names = [value or vertex for value, vertex in zip(values, draft.ids, strict=True)]
    if len(set(names)) == len(names):
        return names, column
    counts = Counter(names)
    repeated = [name for name, count in counts.items() if count > 1]
    job.notes.append(
        f"Kept apart the vertices that share a name, by adding their ids: {listed(repeated)}."
    )
    taken = set(names)
    for i, name in enumerate(names):
        if counts[name] > 1:
            while names[i] in taken:
                names[i] += f" ({draft.ids[i]})"
            taken.add(names[i])
    return names, column


def _holds_names(heading: str, draft: Draft, in_table: bool) -> bool:
    """A column headed "label" holds names in Gephi's files, and groups in many others."""
    word = headings.key(heading)
    filled = list(filter(None, draft.attributes[heading]))
    if not _NAME.fullmatch(word) or not filled:
        return False
    if word == "title" and not mostly_numbers(draft.ids[:50]):
        return False
    return len(set(filled)) > (0.8 if in_table and word == "label" else 0.5) * len(filled)


def vertex_labels(
    draft: Draft, name_column: str | None, from_table: list[str], job: Job
) -> dict[str, list[str]]:
    """The attributes worth keeping, with the best grouping first."""
    columns, choice = list(draft.attributes), job.options.label_column
    if choice is False:
        return {}
    chosen = None if choice is None else columns[column_position(choice, columns)]

    def rank(name: str) -> tuple[bool, ...]:
        word = headings.key(name)
        is_grouping = _is_grouping(word, draft.attributes[name])
        is_drawing = bool(_DRAWING.fullmatch(word))
        is_named = bool(_GROUP.fullmatch(word))
        return name != chosen, not is_grouping, name not in from_table, is_drawing, not is_named

    candidates = [
        name
        for name in columns
        if name == chosen or (name != name_column and any(draft.attributes[name]))
    ]
    wanted = {chosen, *from_table}
    kept = sorted(
        (name for name in candidates if name in wanted or not _is_drawing(name, draft)), key=rank
    )
    # Without any grouping, the first attribute would give every vertex a group of its own.
    if kept and kept[0] != chosen and rank(kept[0])[1]:
        kept = [name for name in kept if name in wanted and not _is_drawing(name, draft)]
    if left_out := [name for name in candidates if name not in kept]:
        job.notes.append(f"Left out attributes that do not group the vertices: {listed(left_out)}.")
    return {name: draft.attributes[name] for name in kept}


def _is_drawing(name: str, draft: Draft) -> bool:
    """Coordinates, sizes and colour codes; but "red" and "blue" may well be groups."""
    sample = [value for value in draft.attributes[name][:50] if value]
    return bool(_DRAWING.fullmatch(headings.key(name))) and all(
        is_number(value) or not value[0].isalpha() for value in sample
    )


def _is_grouping(word: str, values: list[str]) -> bool:
    filled = list(filter(None, values))
    n_groups = len(set(filled))
    if _GROUP.fullmatch(word) and n_groups > 1:
        return n_groups <= max(12, len(filled) / 2)
    is_measured = any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*(e-?\d+)?", v) for v in filled[:50])
    return not is_measured and 1 < n_groups < len(filled) and n_groups <= max(12, len(filled) / 3)
