"""Tables that look like lists of edges, but hold no ties: refused with what they are."""

import re

from ...phrases import listed, quoted
from ..tables.columns import Columns
from ..tables.layout import counts_up
from ..text import headings
from ..text.vocabulary import ACTORS, ONE_WAY, REMARKS

_NAMING = {"id", "label", "name", "vertex", "node", "nodeid"}
# What VOSviewer and Gephi write of each vertex.
_OF_A_VERTEX = re.compile(r"(weight|score)<.*>|cluster|modularity.?class|timeset", re.IGNORECASE)
_COORDINATES = ({"x", "y"}, {"lat", "lon"}, {"lat", "lng"}, {"latitude", "longitude"})
_AMOUNTS = frozenset(("amount", "duration", "minute", "second", "size", "byte", "length"))
_SOURCES = {"source", "from", "sender", "src", "caller", "origin"}
_TARGETS = {"target", "to", "recipient", "recipients", "receiver", "dst", "callee", "destination"}


def describes_vertices(columns: Columns) -> bool:
    """Whether each row is one vertex, with its place on a map or its cluster."""
    cells = columns.headings
    keys = [headings.key(cell) for cell in cells]
    if keys[0] not in _NAMING or not columns.is_key(0, share=1) or headings.named_ends(cells):
        return False
    # A roster may name each person's manager.
    others = [j for j in columns.positions if keys[j] not in _NAMING]
    if any(
        headings.has_word(cells[j], ACTORS | ONE_WAY) and columns.overlap(0, j)
        for j in others
        if not _OF_A_VERTEX.fullmatch(cells[j])
    ):
        return False
    is_placed = any(
        pair <= set(keys)
        and any(re.search(r"[.,]\d", t) for t in columns.sample(keys.index(min(pair))))
        for pair in _COORDINATES
    )
    return is_placed or (keys[1] in _NAMING and any(map(_OF_A_VERTEX.fullmatch, cells)))


def why_no_ties(columns: Columns) -> str | None:
    """What to say of a table of vertices, or of a log that has lost one of its two ends."""
    if not len(columns.body):
        return None
    if describes_vertices(columns):
        return (
            "This is a table of vertices: it describes them, but lists no ties between them. Load "
            "the list of edges (VOSviewer's network file), and add this one for names and labels."
        )
    rest = [j for j in columns.positions if not _is_about_an_edge(columns, j)]
    if len(rest) != 1:
        return None
    word = headings.key(headings.kind_of_vertex(columns.headings[rest[0]]))
    # People and the days on which they came are two kinds of vertices, but moments are none.
    is_log = any(_holds_moments(columns, j) for j in columns.positions)
    if word in _SOURCES | _TARGETS or (is_log and not columns.has_headings):
        others = listed(title for j, title in enumerate(columns.titles) if j != rest[0])
        lost = "source" if word in _TARGETS else "target" if word else "second column of names"
        return (
            f"The table has no {lost}: {quoted(columns.titles[rest[0]])} names one end of each "
            f"edge, but there are no vertices in {others}. Add the missing column, or choose the "
            "two columns."
        )
    return None


def _holds_moments(columns: Columns, column: int) -> bool:
    return columns.is_time(column) and ":" in columns.sample(column)[0] and columns.is_key(column)


def _is_about_an_edge(columns: Columns, column: int) -> bool:
    heading = columns.headings[column]
    if not columns.body.codes[:, column].any() or headings.has_word(heading, REMARKS):
        return True
    if headings.has_word(heading, ACTORS | ONE_WAY):
        return False
    is_amount = headings.is_weight(heading) or headings.has_word(heading, _AMOUNTS)
    is_row_number = headings.is_row_number(heading) and counts_up(columns.top(column))
    return (
        columns.is_time(column)
        or (is_amount and columns.is_numeric(column))
        or (is_row_number and columns.has_headings and columns.body.width > 2)
        or headings.is_layer(heading)
    )
