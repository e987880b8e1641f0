"""What survey tools export: rows of extra headings, and grids with a column for each person."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pyarrow as pa

from ...errors import NetworkError
from ...phrases import quoted
from .. import limits
from ..draft import Draft, Layers
from ..job import GRID, Job, column_position
from ..tables.columns import Columns
from ..tables.table import Table
from ..text import headings
from ..text.numbers import is_missing, is_number, parse_weights
from ..text.vocabulary import ACTORS
from .rows import check_ends, without_incomplete_rows

# The columns that Qualtrics and SurveyMonkey add to every export.
_BOOKKEEPING = frozenset(
    [
        "startdate",
        "enddate",
        "status",
        "ipaddress",
        "progress",
        "duration",
        "finished",
        "recordeddate",
        "responseid",
        "locationlatitude",
        "locationlongitude",
        "distributionchannel",
        "userlanguage",
        "respondentid",
        "collectorid",
    ]
)
_GRID_HEADING = re.compile(r"(.*?) ?\[(.+)\]|(.*) - (.+)")
_YES = {"yes", "y", "x", "true", "selected", "checked", "on", "✓", "✔"}
_NO = re.compile(
    r"no?|false|never|not\b.*|un(checked|selected)|off|(i )?do(n.t| not) know.*|(this is )?me"
)
# One or two such headings may be the person's own.
_FEWEST_OWN_COLUMNS = 4
# A scale has fewer steps; more different words than this are names.
_LONGEST_SCALE = 8


def with_plain_headings(table: Table, job: Job) -> Table:
    """With the questions as the only headings, and without the tool's own columns."""
    if len(table) < 3 or job.options.header is False:
        return table
    first = table.row(0)
    is_own = [headings.key(cell) in _BOOKKEEPING for cell in first[:100]]
    n_headings = next((i + 1 for i in (1, 2) if table.row(i)[0].startswith('{"ImportId"')), 0)
    if not n_headings and sum(is_own) < _FEWEST_OWN_COLUMNS:
        return table
    second = table.row(1)
    if not second[0] and headings.key(first[0]) == "respondentid":
        # SurveyMonkey writes a question once, and each of its choices below.
        question, cells, n_headings = "", [], 2
        for above, below in zip(first, second, strict=True):
            question = above or question
            is_choice = below and not below.endswith("Response")
            cells.append(f"{question} - {below}" if is_choice else question)
    elif n_headings == 3 or headings.key(second[0]) == headings.key(first[0]):
        cells, n_headings = second, n_headings or 2
    elif n_headings:
        cells = first
    else:
        return table
    job.notes.append("Took the survey's questions as the headings, and left out its bookkeeping.")
    kept = [j for j in range(table.width) if j >= len(is_own) or not is_own[j]]
    body = table.rows(slice(n_headings, None)).columns(kept)
    return replace(body.under([cells[j] for j in kept], table.lines[0]), has_header=True)


def find_grid(columns: Columns) -> tuple[int, dict[int, tuple[str, str]]] | None:
    """The respondent's column, and the question and the item of each column like "Who? [Ann]"."""
    by_question: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
    for j, heading in enumerate(columns.headings):
        if match := _GRID_HEADING.fullmatch(heading[:500]):
            question, item = filter(None, match.groups()) if match[1] != "" else ("", match[2])
            by_question[question][j] = question, item
    # "Friend [1]" and "Friend [2]" hold names, where a grid holds answers about a name.
    groups = [g for g in by_question.values() if len(g) > 2 and not _hold_names(columns, g)]
    others = [j for j in columns.positions if not any(j in group for group in groups)]
    others = [j for j in others if not columns.is_time(j)] if groups else []
    for source in others:
        known = columns.names(source)
        about = [
            g
            for g in groups
            if 2 * sum(i.casefold() in known for _, i in g.values()) >= min(len(g), len(known)) > 0
        ]
        if about:
            return source, {j: meaning for group in about for j, meaning in group.items()}
    keys = [j for j in others if columns.is_key(j)]
    people = [j for j in keys if headings.has_word(columns.headings[j], ACTORS)]
    if not people or any(_names_others(columns, people[-1], j) for j in others):
        return None
    return people[-1], {j: meaning for group in groups for j, meaning in group.items()}


def _hold_names(columns: Columns, group: dict[int, tuple[str, str]]) -> bool:
    stems = {headings.stem(item) for _, item in group.values()}
    items = {item for _, item in group.values()}
    answers = {text for j in list(group)[:20] for text in columns.sample(j)} - items
    words = [text for text in answers if not is_number(text)]
    return len(words) > _LONGEST_SCALE or (
        len(stems) == 1 and not items & set().union(*map(columns.sample, columns.positions))
    )


def _names_others(columns: Columns, source: int, column: int) -> bool:
    known = columns.names(source)
    return (
        column != source
        and not columns.is_numeric(column)
        and any(
            name.strip().casefold() in known
            for cell in columns.sample(column)
            for name in re.split("[,;]", cell)
        )
    )


def read_grid(columns: Columns, job: Job) -> Draft:
    """A tie from each respondent to each item that they ticked or rated."""
    job.found["format"] = GRID
    if not (found := find_grid(columns)):
        raise NetworkError(
            'A survey grid has a column of respondents, and headings like "Who helps you? [Ann]". '
            "Choose another format."
        )
    source, grid = found
    if job.options.source_column is not None:
        source = column_position(job.options.source_column, columns.titles)
    job.found["source_column"] = columns.titles[source]
    body = columns.body
    if job.options.skip_missing:
        body = without_incomplete_rows(body, [source], job)
    check_ends(body, [source], job)
    owners, items = body.column(source), [item for _, item in grid.values()]
    position = {name: i for i, name in enumerate(dict.fromkeys(owners + items))}
    block = body.codes[:, list(grid)]
    # Qualtrics writes a ticked item's own name, which may be a number.
    is_echo = all(set(columns.sample(j)) <= {item} for j, (_, item) in grid.items())
    rows, places = np.nonzero(block)
    limits.check_limit(len(rows), limits.MAX_EDGES, "edges")
    entries, texts = body.distinct(block[rows, places])
    meant = [
        _meaning("yes" if is_echo and text in items else text, set(items))
        for text in texts.to_pylist()
    ]

    def place_of(entry: int) -> str:
        return body.place(int(rows[np.argmax(entries == entry)]))

    numbers = pa.array([number for number, _ in meant], pa.string())
    weights = parse_weights(numbers, place_of, job, "and leave the cell blank for no tie")[entries]
    rows, places, entries, weights = (a[weights != 0] for a in (rows, places, entries, weights))
    sources = np.array([position[name] for name in owners])[rows]
    targets = np.array([position[name] for name in items])[places]
    reason = "Each row holds one person's answers."
    draft = Draft(list(position), sources, targets, weights, True, reason)
    if set(owners).isdisjoint(items):
        draft.directed, draft.end_headings = False, ("respondents", "choices")
    questions = [question for question, _ in grid.values()]
    if len(set(questions)) == 1:
        questions = [""] * len(questions)
    kinds = [
        ": ".join(filter(None, (questions[place], meant[entry][1]))) or "Yes"
        for place, entry in zip(places.tolist(), entries.tolist(), strict=True)
    ]
    if len(set(kinds)) > 1:
        encoded = pa.array(kinds).dictionary_encode()
        draft.layers = Layers(encoded.dictionary.to_pylist(), encoded.indices.to_numpy())
    if nos := [
        text for text, m in zip(texts.to_pylist(), meant, strict=True) if m[0] == "0" != text
    ]:
        job.notes.append(f"Took answers such as {quoted(nos[0])} to mean no tie.")
    return draft


def _meaning(answer: str, items: set[str]) -> tuple[str, str]:
    """The weight that an answer gives, and the kind of tie if it is a word such as "Weekly"."""
    if answer.casefold() in _YES or (answer in items and not is_number(answer)):
        return "1", ""
    if is_missing(answer) or _NO.fullmatch(answer.casefold()) or answer == "-99":
        return "0", ""
    return (answer, "") if is_number(answer) else ("1", answer)
