"""Which two columns most likely hold the vertices, by their headings and their content."""

from itertools import combinations

from ..tables.columns import Columns
from ..tables.layout import counts_up
from ..text import headings
from ..text.numbers import GLANCE, is_yes_or_no
from ..text.vocabulary import ACTORS, ONE_WAY, THINGS

# What stands between the two ends in typed lists and in Cytoscape's SIF.
LINKING_WORDS = {"pp", "pd", "interacts", "interacts with", "-", "--", "->"}
# Two columns that have this share of their values in common name the same vertices.
SHARED = 0.2
# Two that are equal in this share of the rows are copies; the ends of edges hardly ever are.
_COPIED, _MOST_LOOPS = 0.6, 0.02
# After a time, the two ends share most of their names, and nearly all in a long log.
_MOSTLY_SHARED, _NEARLY_ALL_SHARED = 0.5, 0.8
# A long log has so many rows for each vertex.
_ROWS_A_VERTEX = 4
_MOST_CANDIDATES = 12

Pair = tuple[int, int]


def likely_pairs(columns: Columns) -> tuple[Pair, list[Pair]]:
    """The likeliest pair of columns, and others that are plausible."""
    cells = columns.headings
    if named := headings.named_ends(cells):
        return named, []
    if len(cells) == 2:
        return (0, 1), []
    if set(columns.top(1)) <= LINKING_WORDS:
        return (0, 2), []
    start = int(_starts_with_row_numbers(columns))
    others = [j for j in columns.positions[start:] if not headings.is_weight(cells[j])]
    candidates = [j for j in others if _may_hold_names(columns, j)][:_MOST_CANDIDATES]
    if paired := headings.paired_ends(cells[start:]):
        pair = paired[0] + start, paired[1] + start
        if set(pair) <= set(candidates) or len(candidates) < 2:
            sharing = [j for j in candidates if j not in pair and not columns.is_numeric(j)]
            return pair, [(j, pair[0]) for j in sharing if share_names(columns, j, pair[0])]
    if len(candidates) < 2:
        first = (others[0], others[1]) if len(others) > 1 else (0, 1)
        return first, [(0, 1)] if first != (0, 1) else []
    pairs = list(combinations(candidates, 2))
    best = _best_pair(columns, pairs)
    rivals = [pair for pair in pairs if pair != best and _is_rival(columns, pair, best)]
    if rivals and not share_names(columns, *best):
        # Orders list customers and products, and either may be meant beside the order's number.
        headed = [p for p in pairs if all(_has_vertex_heading(columns, j) for j in p) and p != best]
        rivals = list(dict.fromkeys(headed + rivals))
    return best, rivals


def _may_hold_names(columns: Columns, column: int) -> bool:
    sample = columns.sample(column)
    if 2 * len(sample) < len(columns.top(column)) or columns.is_time(column):
        return False
    if headings.is_time(columns.headings[column]):
        return False
    is_measured = columns.is_numeric(column) and any(
        "." in text.rstrip("0")[:-1] for text in sample
    )
    return column < 2 or not (is_measured or is_yes_or_no(sample))


def share_names(columns: Columns, first: int, second: int) -> bool:
    """Whether two columns name the same vertices, and are no copies of each other."""
    return columns.overlap(first, second) >= SHARED and columns.agreement(first, second) < _COPIED


def _best_pair(columns: Columns, pairs: list[Pair]) -> Pair:
    """The first two columns, unless others are clearly the vertices."""
    first, second = usual = pairs[0]
    are_words = [pair for pair in pairs if not any(map(columns.is_numeric, pair))]
    if _is_time_first(columns, pairs):
        return second, second + 1
    if share_names(columns, *usual):
        return usual
    fewest = min(len(columns.codes(first)), len(columns.codes(second)))
    sharing = [
        pair
        for pair in pairs
        if share_names(columns, *pair)
        and (pair in are_words or _are_numbered_ends(columns, pair, first))
        # Two columns of departments share their values too, but have few of them.
        and (columns.is_key(first) or 2 * min(len(columns.codes(j)) for j in pair) >= fewest)
    ]
    if sharing:
        return max(sharing, key=lambda p: columns.overlap(*p) * len(columns.codes(p[1])))
    headed = [pair for pair in pairs if all(_has_vertex_heading(columns, j) for j in pair)]
    # An id and a name of the same thing go together on every row, and make no network.
    joined = [pair for pair in (*headed, *pairs) if not _go_together(columns, pair)]
    return joined[0] if joined and (joined[0] in are_words + headed) else usual


def _is_time_first(columns: Columns, pairs: list[Pair]) -> bool:
    """Whether the table is like "t i j": a number that rises, and then the two ends."""
    first, second = pairs[0]
    if (second, second + 1) not in pairs or not columns.is_numeric(first):
        return False
    before, after = columns.overlap(first, second), columns.overlap(second, second + 1)
    if columns.is_unix_time(first) and not before and not columns.is_unix_time(second):
        return True
    if (
        not are_alike(columns, (second, second + 1))
        or columns.agreement(second, second + 1) > _MOST_LOOPS
    ):
        return False
    if not columns.rises(first):
        return not before and after >= _MOSTLY_SHARED and len(columns.codes(first)) > 2
    # The two sides of a list may be numbered one after the other.
    if not before and counts_up(
        sorted(columns.names(first) | columns.names(second), key=lambda n: (len(n), n))
    ):
        return False
    # Small times are among the ids too, but only the two ends are never equal.
    is_never_equal = columns.agreement(second, second + 1) == 0 < columns.agreement(first, second)
    is_telling = (
        len(columns.body) > _ROWS_A_VERTEX * len(columns.codes(second))
        and after > _NEARLY_ALL_SHARED
    )
    # A sorted tree lists each child once, beside a parent that is a child too.
    if columns.is_key(first, share=1) and before and not is_never_equal:
        return False
    return after > 2 * before or (is_never_equal and is_telling)


def are_alike(columns: Columns, pair: Pair) -> bool:
    """Whether they share names and hold about as many. Ratings are among small ids, but few."""
    fewer, more = sorted(len(columns.codes(j)) for j in pair)
    return share_names(columns, *pair) and 2 * fewer >= more


def _are_numbered_ends(columns: Columns, pair: Pair, first: int) -> bool:
    if all(_has_vertex_heading(columns, j) for j in pair):
        return True
    is_after_id = columns.is_key(first, share=1) and pair[0] > first and pair[1] == pair[0] + 1
    is_told = columns.has_headings or not columns.is_numeric(first)
    return is_after_id and is_told and are_alike(columns, pair) and not columns.agreement(*pair)


def _has_vertex_heading(columns: Columns, column: int) -> bool:
    return headings.has_word(columns.headings[column], ACTORS | THINGS | ONE_WAY)


def _go_together(columns: Columns, pair: Pair) -> bool:
    if all(map(columns.is_key, pair)):
        return len(columns.body) > 3
    return columns.describes(*pair) or columns.describes(*pair[::-1])


def _is_rival(columns: Columns, pair: Pair, best: Pair) -> bool:
    new = [j for j in pair if j not in best]
    if any(columns.describes(j, end) for j in new for end in best):
        return False
    if not any(map(columns.is_numeric, new)):
        if share_names(columns, *best):
            return len(new) == 1 and share_names(columns, *pair)
        is_bare = not columns.has_headings
        return pair[0] == best[0] and (is_bare or not headings.is_layer(columns.headings[pair[1]]))
    if pair == (0, 1) and not columns.has_headings:
        # Rising ids and rising times can be told apart only by the names that they share.
        may_be_ids = (
            columns.overlap(0, 1) > 0 or columns.is_key(0) or columns.top(0)[0] in ("0", "1")
        )
        return not columns.is_unix_time(0) and (may_be_ids or not columns.rises(0))
    if pair[1] != pair[0] + 1 or not are_alike(columns, pair) or columns.agreement(*pair):
        return False
    if share_names(columns, *best):
        return columns.agreement(*best) > 0 and columns.rises(best[0])
    return columns.overlap(*pair) >= 2 * columns.overlap(*best)


def _starts_with_row_numbers(columns: Columns) -> bool:
    is_counting = counts_up(columns.top(0)[:GLANCE])
    if columns.has_headings:
        heading = columns.headings[0]
        return not heading or (headings.is_row_number(heading) and is_counting)
    return is_counting and not (columns.is_numeric(1) or columns.is_numeric(2))
