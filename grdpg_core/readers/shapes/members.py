"""Tables of events: the members of each are in one cell, in columns, or on rows with one id."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...arrays import Ints
from ...errors import NetworkError
from ...phrases import counted, listed
from .. import limits, room
from ..draft import Bunches, Draft, Positions
from ..job import EVENTS, Job, chosen_positions, column_position
from ..tables.columns import Columns
from ..tables.layout import ticks_among
from ..tables.table import Table
from ..text import headings
from ..text.numbers import SKIP_MISSING, is_number, numbers_among
from ..text.vocabulary import ACTORS, MEMBERS, NO_ANSWER, NO_MEMBER, NOUNS, TIMES
from . import edge_values as values
from .incidence import holds_values, split_columns
from .names import Ties, check_names
from .pairs import likely_pairs, share_names
from .rows import FILL_DOWN, filled_down, without_incomplete_rows

_SEPARATORS = (";", "|", ",", " and ", " & ", "/", "+", " ")
# In fewer cells than this, a mark is part of a name.
_RARE = 0.05
# People take part again, and the phrases of a title do not.
_RECURRING = 0.3
# One name has at most so many parts. In a list, this share of those who come first also come
# second; and since spaces are in most names, they need more.
_MOST_PARTS, _SWAPPED, _MOSTLY_SWAPPED = 3, 0.1, 0.5
# A longer piece is a clause, or an address.
_MOST_WORDS = 5
# A piece's text, its offset and its number, and a copy of each.
_BYTES_A_NAME = 90
# "Lee, A. B., Ray, C., & Fox, D.": the comma after the initials is the one between two names.
_AFTER_INITIALS = r"(, ?(?:\pL\.[ -]?)+),"
_TICKS_MEANING = ("0", "1", "0.0", "1.0", "true", "false")


@dataclass(frozen=True)
class Members:
    """The columns that name members, or that are members and hold ticks.

    Rows that agree in the column `event` are one event; without it, each row is one.
    """

    columns: list[int]
    event: int | None = None
    are_ticked: bool = False


def _pieces(cells: pa.Array, separator: str) -> pa.ListArray:
    """The names in each cell, still padded."""
    if separator == ",":
        marked = pc.replace_substring_regex(cells, _AFTER_INITIALS, r"\1;")
        has_initials = pc.match_substring_regex(cells, r"^[^,]+, ?(\pL\.[ -]?)+(,|$| &| and )")
        cells = pc.if_else(has_initials, marked, pc.replace_substring(cells, ",", ";"))
        return pc.split_pattern_regex(cells, r"; *(?:and |& )?| and | & ")
    return pc.split_pattern(cells, separator)


def list_separator(columns: Columns, column: int) -> str | None:
    """What stands between the names, if the cells of this column are lists of them."""
    cells = columns.sample(column)
    if columns.is_time(column) or all(map(is_number, cells)):
        return None
    is_headed = headings.has_word(columns.headings[column], MEMBERS)
    # BibTeX writes "Lee, Ann and Ray, Bo".
    is_bibtex = all(name.count(",") <= 1 for cell in cells for name in cell.split(" and "))
    is_bibtex &= sum(cell.count(",") for cell in cells) > len(cells)
    for separator in (";", "|", " and ") if is_bibtex else _SEPARATORS:
        n_cut = sum(separator in cell for cell in cells)
        if n_cut <= (0 if is_headed and separator in ";|" else _RARE * len(cells)):
            continue
        distinct = pa.array(dict.fromkeys(cells), pa.string())
        lists = [[p.strip() for p in cell] for cell in _pieces(distinct, separator).to_pylist()]
        counts = Counter(name for names in lists for name in names)
        lengths = set(map(len, lists))
        # "Lee, Ann, Jr." has few parts, and the first is hardly ever a second.
        firsts, seconds = ({names[k] for names in lists if len(names) > k} for k in (0, 1))
        swapped = len(firsts & seconds) / max(1, min(len(firsts), len(seconds)))
        is_one_name = separator not in ";|" and max(lengths) <= _MOST_PARTS and swapped < _SWAPPED
        is_one_name |= separator == " " and not (is_headed and swapped > _MOSTLY_SWAPPED)
        n_recurring = sum(n for n in counts.values() if n > 1)
        are_short = np.median([len(name.split()) for name in counts]) <= _MOST_WORDS
        is_list = is_headed or (n_recurring >= _RECURRING * counts.total() and are_short)
        if is_list and max(lengths) > 1 and not is_one_name:
            return separator
    return None


def column_of_lists(columns: Columns) -> int | None:
    """The first that is headed like people, or else the first with any lists."""
    order = sorted(
        columns.positions, key=lambda j: not headings.has_word(columns.headings[j], MEMBERS)
    )
    return next((j for j in order if columns.sample(j) and list_separator(columns, j)), None)


def equal_columns(columns: Columns) -> list[int]:
    """Columns such as "Author 1", "Author 2" and "Author 3", which draw on the same names."""
    by_stem = defaultdict(list)
    for j in columns.positions:
        is_value = columns.is_numeric(j) and not headings.has_word(columns.headings[j], ACTORS)
        if columns.sample(j) and not columns.is_time(j) and not is_value:
            by_stem[headings.stem(columns.headings[j])].append(j)
    for family in by_stem.values():
        # Without headings, a title may come first.
        while len(family) > 2 and not columns.has_headings and not columns.overlap(*family[:2]):
            family = family[1:]
        rows = np.sort(columns.body.codes[:100, family], axis=1)
        is_twice = ((rows[:, 1:] == rows[:, :-1]) & (rows[:, 1:] > 0)).any(axis=1)
        if len(family) > 2 and columns.overlap(*family[:2]) and is_twice.mean() < _RARE:
            last = max(k for k, j in enumerate(family) if k < 2 or _shares(columns, family[:k], j))
            if last > 1:
                return family if columns.has_headings else family[: last + 1]
    return []


def _shares(columns: Columns, earlier: list[int], column: int) -> bool:
    return any(columns.overlap(j, column) for j in earlier[:3])


def rows_with_one_id(columns: Columns) -> Members | None:
    """Rows like "paper, author", of which several make one event."""
    if columns.body.width < 2:
        return None
    people = [j for j in columns.positions if headings.has_word(columns.headings[j], ACTORS)]
    named = [j for j in columns.positions if j not in people and _noun_in(columns.headings[j])]
    pair = (named[0], people[0]) if named and people else likely_pairs(columns)[0]
    if share_names(columns, *pair) and not (named and people):
        return None
    event, member = sorted(pair, key=lambda j: (j in people, j not in named))
    return None if columns.is_key(event, share=1) else Members([member], event)


def _ticked(columns: Columns, which: list[int]) -> bool:
    cells = [text for j in which[:20] for text in columns.sample(j)]
    marks = {*ticks_among(cells), *_TICKS_MEANING}
    return columns.has_headings and len(which) > 2 and {c.casefold() for c in cells} <= marks


def find_members(columns: Columns, job: Job) -> Members:
    """As chosen, or else in the first layout that fits."""
    chosen, event = job.options.member_columns, job.options.event_column
    guess = None
    if chosen is None:
        guess = _guess_members(columns)
        which = guess.columns
    else:
        which = chosen_positions(chosen, columns.titles)
    if event is None:
        position = guess.event if guess else None
    else:
        position = None if event is False else column_position(event, columns.titles)
    if guess and guess.event is not None and which == [position]:
        which = [guess.event]
    if not (which := [j for j in which if j != position]):
        raise NetworkError("No column names the members of each event. Choose at least one.")
    return Members(which, position, _ticked(columns, which))


def _guess_members(columns: Columns) -> Members:
    if (column := column_of_lists(columns)) is not None:
        return Members([column])
    if columns.body.width > 2 and _ticked(columns, ticked := split_columns(columns)[2]):
        return Members(ticked)
    if family := equal_columns(columns):
        return Members(family)
    names = [j for j in columns.positions if not holds_values(columns.top(j))]
    return rows_with_one_id(columns) or Members(
        [j for j in names or columns.positions if not columns.is_time(j)]
    )


def _noun_in(heading: str) -> str | None:
    found = headings.words(heading)
    return next((noun for noun, words in NOUNS.items() if not words.isdisjoint(found)), None)


def noun_of(columns: Columns, members: Members, job: Job) -> str:
    """The word for one event, from the headings."""
    own = [j for j in (members.event, *members.columns[:1]) if j is not None]
    cells = [*(columns.headings[j] for j in own), *columns.headings[:10], job.title]
    return job.options.noun or next(filter(None, map(_noun_in, cells)), "event")


def read_members(columns: Columns, job: Job) -> Draft:
    """A draft with a loop for each member's place in an event."""
    members = find_members(columns, job)
    titles, body, event = columns.titles, columns.body, members.event
    noun = noun_of(columns, members, job)
    job.found.update(
        format=EVENTS,
        noun=noun,
        member_columns=tuple(titles[j] for j in members.columns),
        event_column=None if event is None else titles[event],
    )
    limits.check_limit(len(body), limits.MAX_EDGES, f"{noun}s")
    if event is not None:
        body = filled_down(body, event, job) if job.options.fill_down else body
        if job.options.skip_missing:
            body = without_incomplete_rows(body, [event], job)
        _check_ids(body, event, noun, job)
        columns = Columns(columns.headings, body)
    read = _ticked_places if members.are_ticked else _named_places
    rows, people, names = read(columns, members.columns, job)
    limits.check_limit(len(names), limits.MAX_VERTICES, "vertices")
    of_row = np.arange(len(body)) if event is None else body.distinct(body.codes[:, event])[0]
    if np.bincount(of_row[rows]).max(initial=0) < 2:
        raise NetworkError(
            f"No {noun} has two members in {listed(job.found['member_columns'])}. Choose the "
            "columns of members, what stands between their names, or the id that their rows share."
        )
    check_names(Ties(names, people, people, rows), body, job)
    draft = Draft(
        names.to_pylist(), people, people, None, False, f"The members of each {noun} are equals."
    )
    draft.bunches = Bunches(of_row[rows], noun, has_senders=False, declared=True)
    draft.says_one_mode = True
    used = {*members.columns, event} | _add_time_and_layer(draft, columns, members, rows, job)
    if unused := [title for j, title in enumerate(titles) if j not in used]:
        job.notes.append(f"Did not use {counted(len(unused), 'column')}: {listed(unused)}.")
    return draft


def _check_ids(body: Table, event: int, noun: str, job: Job) -> None:
    if not (has_id := body.codes[:, event] > 0).all():
        raise job.refusal(
            f"{body.place(int(np.argmin(has_id)))} does not say which {noun} it belongs to. Fill "
            "in its id, or delete the line.",
            SKIP_MISSING,
            *([FILL_DOWN] if has_id[0] else []),
        )


def _named_places(columns: Columns, which: list[int], job: Job) -> tuple[Ints, Positions, pa.Array]:
    """The row and the member of each place, and the members' names."""
    body, separator = columns.body, job.options.name_separator
    if separator is None:
        separator = next(filter(None, (list_separator(columns, j) for j in which[:3])), None)
    job.found["name_separator"] = separator or None
    block = body.codes[:, which]
    rows, places = np.nonzero(block)
    cells = body.values.take(block[rows, places])
    if separator:
        n_names = len(cells) + (pc.sum(pc.count_substring(cells, str(separator))).as_py() or 0)
        limits.check_limit(n_names, limits.MAX_EDGES, "names")
        room.check_room(_BYTES_A_NAME * n_names)
        if _ends_with_a_point(columns.sample(which[0]), str(separator)):
            cells = pc.utf8_rtrim(cells, ".")
        lists = _pieces(cells, str(separator))
        rows = rows[pc.list_parent_indices(lists).to_numpy()]
        cells = lists.flatten()
    limits.check_limit(len(rows), limits.MAX_EDGES, "names")
    # Each different piece is tidied once. Python writes a list as ['Ann', 'Bo'].
    raw = cells.dictionary_encode()
    texts = pc.utf8_trim_whitespace(raw.dictionary)
    if separator:
        texts = pc.replace_substring_regex(texts, r"""^\[?['"](.*)['"]\]?$|^\[\]$""", r"\1")
    # pandas writes 12.0 in a column that has blanks.
    texts = pc.replace_substring_regex(texts, r"^(-?\d+)\.0$", r"\1")
    is_nobody = pc.is_in(pc.utf8_lower(texts), pa.array(NO_ANSWER | NO_MEMBER, pa.string()))
    if nobody := [text for text in pc.unique(texts.filter(is_nobody)).to_pylist() if text]:
        job.notes.append(f"Took {listed(nobody)} to name nobody.")
    tidy = pc.if_else(is_nobody, None, texts).dictionary_encode()
    people = tidy.indices.fill_null(-1).to_numpy()[raw.indices.to_numpy()]
    return rows[people >= 0], people[people >= 0], tidy.dictionary


def _ends_with_a_point(cells: list[str], separator: str) -> bool:
    """PubMed closes each list with one, which is no part of the last name."""
    lists = [cell for cell in cells if separator in cell]
    return bool(lists) and all(cell.find(".") == len(cell) - 1 for cell in lists)


def _ticked_places(
    columns: Columns, which: list[int], job: Job
) -> tuple[Ints, Positions, pa.Array]:
    entries, texts = columns.body.distinct(columns.body.codes[:, which])
    is_present = numbers_among(texts, ticks_among(texts.to_pylist()), job) > 0
    rows, people = np.nonzero(is_present[entries])
    limits.check_limit(len(rows), limits.MAX_EDGES, "names")
    return rows, people, pa.array([columns.titles[j] for j in which], pa.string())


def _add_time_and_layer(
    draft: Draft, columns: Columns, members: Members, rows: Ints, job: Job
) -> set[int | None]:
    """The time is found, but a journal or a room is a layer only if that is chosen."""
    time, layer = (
        None if choice is None or choice is False else column_position(choice, columns.titles)
        for choice in (job.options.time_column, job.options.layer_column)
    )
    if job.options.time_column is None:
        others = [j for j in columns.positions if j not in members.columns]
        time = next((j for j in others if columns.is_time(j) or _is_year(columns, j)), None)
    if time is not None:
        draft.spans = values.read_times(columns.body, time, rows)
    if layer is not None:
        draft.layers = values.read_layers(columns.body, layer, rows)
    for name, column in (("time", time), ("layer", layer)):
        job.found[f"{name}_column"] = None if column is None else columns.titles[column]
    return {layer, time if job.options.period else None}


def _is_year(columns: Columns, column: int) -> bool:
    """Web of Science heads it "PY"."""
    heading, sample = columns.headings[column], columns.sample(column)
    is_headed = headings.has_word(heading, TIMES) or heading == "PY"
    return is_headed and bool(sample) and all(re.fullmatch(r"[12]\d{3}", t) for t in sample)
