"""Tables with several edges on a row: surveys, adjacency lists and Cytoscape's SIF."""

import re
from collections import Counter, defaultdict
from itertools import dropwhile

import numpy as np

from ...errors import NetworkError
from ...phrases import quoted
from ..job import ADJACENCY_LIST, SIF, Job, column_position
from ..tables.columns import MOST_COMPARED, SAMPLE_ROWS, Columns
from ..text import headings
from ..text.numbers import is_missing
from ..text.vocabulary import ACTORS, NOMINEES, RESPONDENTS, THINGS
from .cells import find_separator, splitter
from .ends import Ends
from .pairs import LINKING_WORDS

_MOST_SOURCES = 25
_MOST_RELATIONS = 20
# The share of those named who must have a row of their own. Uneven rows are a sign of lists in
# themselves, and numbers may match by accident, so they need more than words do.
_KNOWN_NUMBERS = {"uneven": 0.5, "even": 0.9}
_KNOWN_WORDS = {"uneven": 0.3, "even": 0.5}
# Likewise under headings: a family such as "Friend 1", "Friend 2" is a sign in itself.
_KNOWN_IN_FAMILY, _KNOWN_ALONE, _KNOWN_AMONG_IDS = 0.25, 0.4, 0.8
# With most of the names known, uneven rows need no question.
_BEYOND_DOUBT = 0.5
# People seldom name themselves or one person twice, as copied columns and matrices do.
_MOST_SELF_NAMING, _MOST_REPEATING = 0.3, 0.1


def chosen_lists(columns: Columns, format: str, job: Job) -> Ends:
    """The columns of a table that is said to have several edges on a row."""
    options, width = job.options, columns.body.width
    if format == SIF:
        if width < 3:
            raise NetworkError(
                "A line of SIF has a vertex, a relation and its targets. Choose another format."
            )
        return Ends(0, list(range(2, width)), SIF)
    if options.target_columns is None and options.source_column is None:
        guess = find_lists(columns)
        return (
            guess if guess and guess.format != SIF else Ends(0, [*range(1, width)], ADJACENCY_LIST)
        )
    source = column_position(options.source_column or 0, columns.titles)
    targets = list(range(source + 1, width))
    if (chosen := options.target_columns) is not None:
        chosen = [chosen] if isinstance(chosen, str | int) else chosen
        targets = [column_position(choice, columns.titles) for choice in chosen]
    if not (targets := [j for j in dict.fromkeys(targets) if j != source]):
        raise NetworkError(
            f"No column names the neighbours of {quoted(columns.titles[source])}. Choose one."
        )
    return Ends(source, targets, ADJACENCY_LIST)


def find_lists(columns: Columns) -> Ends | None:
    """The columns of a table that seems to have several edges on a row, or None."""
    if columns.body.width < 3 or not len(columns.body):
        return None
    stems = list(map(headings.stem, columns.headings[:MOST_COMPARED]))
    named = headings.named_ends(columns.headings)
    # V1, V2, V3 say no more than no headings do.
    if not any(columns.headings[2:]) or (len(set(stems)) == 1 and not columns.is_numeric(1)):
        if _is_sif(columns):
            return Ends(0, list(range(2, columns.body.width)), SIF)
        found = _bare_lists(columns)
    else:
        found = None if named and stems.count(stems[named[1]]) == 1 else _survey(columns)
    if found is None:
        return None
    source, targets, is_sure = found
    return Ends(source, targets, ADJACENCY_LIST, is_sure)


def _rows(columns: Columns, which: list[int] | slice) -> list[list[str]]:
    """The first rows, without their blanks."""
    corner = columns.body.codes[:SAMPLE_ROWS, which][:, :200]
    texts = iter(columns.body.texts(corner[corner > 0]))
    rows = [[next(texts) for _ in range(n)] for n in np.count_nonzero(corner, axis=1)]
    return [[text for text in row if not is_missing(text)] for row in rows]


def _repeat_within_rows(rows: list[list[str]]) -> bool:
    """Nobody names one person twice, but the numbers in a row of a matrix come up again."""
    return sum(len(set(row)) < len(row) for row in rows) > _MOST_REPEATING * len(rows)


def _is_ragged(rows: list[list[str]]) -> bool:
    """One short row is an edge that lacks its weight; several, of other lengths, are lists."""
    lengths = Counter(map(len, rows))
    return len(lengths) > 2 or len(rows) - max(lengths.values()) > 1


def _is_sif(columns: Columns) -> bool:
    """Whether the second column names a relation, and the rows are not all of three."""
    relations = set(columns.sample(1))
    codes = columns.body.codes
    if columns.has_headings or columns.is_numeric(1) or not 0 < len(relations) <= _MOST_RELATIONS:
        return False
    if codes[:, -1].all() and (
        columns.body.width == 3 or columns.is_numeric(3) != columns.is_numeric(2)
    ):
        return False
    if ((codes[:, 1] > 0) != (codes[:, 2] > 0)).any():
        return False
    if relations <= LINKING_WORDS:
        return True
    is_apart = not np.isin(codes[:SAMPLE_ROWS, [0, *columns.positions[2:]]], columns.codes(1)).any()
    is_ragged = not codes[:, -1].all()
    return is_apart and columns.overlap(0, 2) > 0 and (is_ragged or columns.overlap(0, 3) > 0)


def _bare_lists(columns: Columns) -> tuple[int, list[int], bool] | None:
    """Rows like "Ann, Bo, Cy" under no headings: a vertex, and then its neighbours."""
    if not columns.is_key(0) or columns.is_time(0) or columns.is_time(1):
        return None
    rows = _rows(columns, slice(None))
    further = [text for row in rows for text in row[2:]]
    lengths = {len(row) for row in rows}
    form = "uneven" if len(lengths) > 1 else "even"
    is_numeric = columns.is_numeric(1)
    if sum(len(row) > 2 for row in rows) < 2 - is_numeric or columns.is_numeric(2) != is_numeric:
        return None
    if _repeat_within_rows([row[1:] for row in rows]):
        return None
    known = columns.names(0) | columns.names(1)
    share = sum(text.casefold() in known for text in further) / len(further)
    if columns.is_numeric(0) and not is_numeric and len(lengths) == 1:
        return None
    if is_numeric:
        is_hollow = all(row[i : i + 1] == ["0"] for i, row in enumerate(rows))
        # A third number is more often a weight.
        is_weight = max(lengths) == 3 and 1 not in lengths
        if is_hollow or not columns.is_numeric(0) or not all(map(str.isdigit, further)):
            return None
        is_found = share >= _KNOWN_NUMBERS[form] and not (is_weight and form == "even")
        is_found = (is_found or _is_ragged(rows)) and not (is_weight and _repeat_within_rows(rows))
        if is_weight:
            return (0, list(range(1, columns.body.width)), False) if is_found else None
    else:
        is_found = share >= _KNOWN_WORDS[form] or len(lengths - {1}) > 2
    is_sure = share >= _BEYOND_DOUBT and len(lengths) > 1
    return (0, list(range(1, columns.body.width)), is_sure) if is_found else None


def _families(columns: Columns) -> list[list[int]]:
    """The columns that are headed alike, such as "Friend 1", "Friend 2" and "Friend 3"."""
    by_stem = defaultdict(list)
    for j in columns.positions:
        by_stem[headings.stem(columns.headings[j])].append(j)
    families = [family for stem, family in by_stem.items() if stem and len(family) > 1]
    return [family for family in families if _may_be_names(columns, family)]


def _may_be_names(columns: Columns, family: list[int]) -> bool:
    rows = _rows(columns, family)
    if not columns.is_numeric(family[0]):
        return any(rows) and not _repeat_within_rows(rows)
    if not all(re.fullmatch(r"-?\d+(\.0)?", text) for row in rows for text in row):
        return False
    if _are_nominees(columns, family[0]):
        rows = [[text for text in row if not is_no_answer_code(text)] for row in rows]
    else:
        rows = [list(dropwhile(is_no_answer_code, reversed(row))) for row in rows]
    return not _repeat_within_rows(rows)


def is_no_answer_code(text: str) -> bool:
    """Whether surveys use this number for "nobody" or "no answer"."""
    return bool(re.fullmatch(r"(0|-\d+|9{2,})(\.0)?", text))


def _are_nominees(columns: Columns, column: int) -> bool:
    heading = columns.headings[column]
    return headings.has_word(heading, NOMINEES) and not re.search(
        r"(?i)\b(number|count|many|years?|age|often|close\w*|rat\w+|score)\b|^n_",
        heading,
    )


def _survey(columns: Columns) -> tuple[int, list[int], bool] | None:
    """The respondent, the columns that name others, and whether that is beyond doubt."""
    families = _families(columns)
    first_member = min((family[0] for family in families), default=0)
    members = {j for family in families for j in family}
    sources = [
        j
        for j in columns.positions[:_MOST_SOURCES]
        if j not in members and not columns.is_time(j)
        if columns.is_key(j) or (j < first_member and _may_answer_again(columns, j))
    ]
    named = {source: _named_by(columns, source, families) for source in sources}
    source = max(named, key=lambda j: len(named[j]), default=0)
    if targets := named.get(source):
        is_split = find_separator(columns, source, targets[0]) is not None
        if len(targets) > 1 or is_split:
            is_sure = is_split or len(targets) > 2 or _are_nominees(columns, targets[0])
            return source, targets, is_sure
        return None
    return _members_of(columns, [j for j in sources if j < first_member], families)


def _may_answer_again(columns: Columns, column: int) -> bool:
    """A survey with several waves lists each respondent in each."""
    return not columns.is_numeric(column) or headings.has_word(
        columns.headings[column], RESPONDENTS | {"id"}
    )


def _named_by(columns: Columns, source: int, families: list[list[int]]) -> list[int]:
    """The columns whose cells name the vertices that `source` lists."""
    known, is_key = columns.names(source), columns.is_key(source)
    lone = [[j] for j in columns.positions if j != source and not any(j in f for f in families)]
    has_nominees = any(_are_nominees(columns, family[0]) for family in families)
    targets = []
    for group in families + (lone if is_key else []):
        first = group[0]
        found = find_separator(columns, source, first) if len(group) == 1 else None
        split = splitter(found[0], known) if found else lambda cell: [cell]
        names = {
            name.casefold() for j in group for cell in columns.sample(j) for name in split(cell)
        }
        if not names or any(columns.agreement(source, j) > _MOST_SELF_NAMING for j in group):
            continue
        n_known = len(names & known)
        if (
            columns.is_numeric(source)
            and not (found and found[0] != ",")
            and not _are_nominees(columns, first)
        ):
            # Ratings and ages are among the ids too; and "id, node1, node2" numbers its edges.
            is_wide = len(group) > 2 and 2 * n_known >= min(len(known), SAMPLE_ROWS)
            is_list = bool(found) and any(len(split(cell)) > 2 for cell in columns.sample(first))
            if not is_list and (
                has_nominees or not is_wide or n_known < _KNOWN_AMONG_IDS * len(names)
            ):
                continue
        if n_known >= (_KNOWN_IN_FAMILY if len(group) > 1 else _KNOWN_ALONE) * len(names):
            targets += group
    return sorted(targets)


def _members_of(
    columns: Columns, sources: list[int], families: list[list[int]]
) -> tuple[int, list[int], bool] | None:
    """Rows like "Pupil, Club 1, Club 2", in which those named have no row of their own."""
    sources = [j for j in sources if columns.is_key(j) and columns.headings[j]]
    if not sources:
        return None
    people = [j for j in sources if headings.has_word(columns.headings[j], ACTORS)]
    source = (people or sources)[-1 if people else 0]
    for family in families:
        heading = columns.headings[family[0]]
        is_named = headings.has_word(heading, NOMINEES | THINGS) and bool(people)
        if columns.is_numeric(family[0]) and not (is_named and _are_nominees(columns, family[0])):
            continue
        is_ragged = len({len(row) for row in _rows(columns, family)}) > 1
        if is_named or is_ragged or len(family) > 2:
            return source, family, is_named and (is_ragged or len(family) > 2)
    return None
