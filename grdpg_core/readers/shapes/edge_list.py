"""A table whose rows are edges: one on each, or several from one vertex."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...phrases import counted, listed, quoted
from .. import limits
from ..cleaning.labels import NAME
from ..cleaning.sides import separate_ends
from ..draft import Draft, Layers
from ..job import ADJACENCY_LIST, EDGE_LIST, EVENTS, SIF, Job
from ..questions import Answer
from ..tables.columns import Columns
from ..tables.table import Table
from ..text import headings
from ..text.numbers import GLANCE, are_headed_correlations
from . import edge_values as values
from .ends import Ends
from .messages import bunches_of
from .names import Ties, check_names, ties_of
from .rows import (
    AS_LISTS,
    FILL_DOWN,
    check_ends,
    check_widths,
    filled_down,
    without_incomplete_rows,
    without_other_rows,
    without_unanswered_rows,
)
from .totals import without_subtotals

# SNAP writes "# Directed graph", and KONECT "% asym".
_SAYS_DIRECTED = re.compile(r"[#%\s]*(directed|asym)\b", re.IGNORECASE)
_SAYS_TWO_KINDS = re.compile(r"%\s*bip\b")
_SAVETXT_NUMBER = r"^\d\.\d{6,}e\+\d\d$"
# Totals show in any column of amounts, so a few are enough to try.
_MOST_AMOUNTS = 3


def read_list(table: Table, columns: Columns, ends: Ends, job: Job) -> Draft:
    """The edges between these ends, with what the other columns say of them."""
    cells, titles, named = columns.headings, columns.titles, [ends.source, *ends.targets]
    job.found.update(
        format=ends.format,
        source_column=titles[ends.source],
        target_column=titles[ends.targets[0]],
        target_columns=tuple(titles[j] for j in ends.targets),
    )
    columns = _with_body(columns, without_other_rows(columns, table, named[:2], job))
    n_rows = len(columns.body)
    limits.check_limit(n_rows, limits.MAX_EDGES, "edges")
    if job.options.fill_down:
        columns = _with_body(columns, filled_down(columns.body, ends.source, job))
    if ends.format == EDGE_LIST and not ends.are_messages:
        check_widths(columns.body, cells, named, job)
        numeric = [j for j in columns.positions if j not in named and columns.is_numeric(j)]
        amounts = [j for j in numeric if not columns.is_time(j)][:_MOST_AMOUNTS]
        columns = _with_body(columns, without_subtotals(columns.body, named, amounts, job))

    others = [j for j in columns.positions if j not in named and columns.body.codes[:, j].any()]
    time = values.find_time(columns, ends, others, job)
    stated = values.find_direction(columns, others)
    others = [
        j for j in others if j != time and not columns.is_time(j) and j != (stated or [-1])[0]
    ]
    weight = values.find_weight(columns, ends, others, job)
    others = [j for j in others if j != weight]
    sign = None if weight is None else values.find_signs(columns, others)
    layer = values.find_layer(columns, ends, [j for j in others if j != sign], job)
    for name, column in (("weight", weight), ("time", time), ("layer", layer)):
        job.found[f"{name}_column"] = None if column is None else titles[column]

    if job.options.skip_missing:
        needed = named if ends.format == EDGE_LIST and not ends.are_messages else named[:1]
        needed = needed + [j for j in (weight, sign) if j is not None]
        columns = _with_body(columns, without_incomplete_rows(columns.body, needed, job))
    if ends.format == ADJACENCY_LIST:
        columns = _with_body(columns, without_unanswered_rows(columns.body, named, job))
    stated = stated and values.find_direction(columns, [stated[0]])
    body = columns.body
    check_ends(body, named[:1], job, *([FILL_DOWN] if body.codes[0, ends.source] else []))
    ties = ties_of(columns, ends, job)
    limits.check_limit(len(ties.names), limits.MAX_VERTICES, "vertices")
    check_names(ties, body, job)

    draft = Draft(_plain_names(ties.names), ties.sources, ties.targets, None, False, "")
    draft.n_rows = n_rows
    draft.end_headings = cells[ends.source], _common_heading([cells[j] for j in ends.targets])
    draft.says_correlations = any(
        are_headed_correlations(cells[j], columns.sample(j)[:GLANCE])
        for j in columns.positions
        if j not in named
    )
    if weight is not None:
        draft.weights = values.read_weights(body, weight, ends, job)[ties.rows]
        if sign is not None:
            signs = values.read_weights(body, sign, ends, job)[ties.rows]
            draft.weights = np.abs(draft.weights) * np.sign(signs)
    if time is not None:
        draft.spans = values.read_times(body, time, ties.rows)
    if layer is not None:
        draft.layers = values.read_layers(body, layer, ties.rows)
    elif ends.format == ADJACENCY_LIST and job.options.layer_column is not False:
        draft.layers = _questions_as_layers(columns, ends, ties)
    if weight is None:
        draft.bunches = bunches_of(columns, ends, ties, time, job)
    if ends.are_messages:
        draft.directed, draft.direction_reason = True, "A message goes from its sender."
        draft.end_headings, draft.says_one_mode = None, True
        job.found.update(format=EVENTS, member_columns=job.found["target_columns"])
    elif stated:
        draft.directed = stated[1][ties.rows]
        draft.direction_reason = f"The column {quoted(cells[stated[0]])} says so."
    else:
        _guess_direction(draft, columns, ends, ties)

    used = {*named, weight, sign, layer, *(stated or ())[:1]}
    used |= {j for j, title in enumerate(titles) if title == job.found.get("event_column")}
    if job.options.period:
        used.add(time)
    if ends.format == ADJACENCY_LIST:
        used |= _add_traits(draft, columns, ends, ties, [j for j in others if j not in used])
    if unused := [title for j, title in enumerate(titles) if j not in used]:
        job.notes.append(f"Did not use {counted(len(unused), 'column')}: {listed(unused)}.")
    _doubt_spaces(columns, ends, used, job)
    if any(map(_SAYS_TWO_KINDS.match, body.comments)):
        _number_two_kinds(draft, job)
    return draft


def _with_body(columns: Columns, body: Table) -> Columns:
    return columns if body is columns.body else Columns(columns.headings, body)


def _common_heading(cells: list[str]) -> str:
    """The word that heads all these columns: "Club" for "Club 1" and "Club 2"."""
    return cells[0] if len(cells) == 1 else re.sub(r"[\W_]*\d+\W*$", "", cells[0])


def _questions_as_layers(columns: Columns, ends: Ends, ties: Ties) -> Layers | None:
    """Friends and advisers are different ties; "Friend 1" and "Friend 2" are not."""
    stems = [headings.stem(columns.headings[j]) for j in ends.targets]
    kinds = list(dict.fromkeys(filter(None, stems)))
    if len(kinds) < 2 or ties.columns is None or "" in stems:
        return None
    groups = [
        [columns.headings[j] for j, s in zip(ends.targets, stems, strict=True) if s == kind]
        for kind in kinds
    ]
    return Layers(
        list(map(_common_heading, groups)), np.array(list(map(kinds.index, stems)))[ties.columns]
    )


def _guess_direction(draft: Draft, columns: Columns, ends: Ends, ties: Ties) -> None:
    has_several = ties.columns is not None and (ends.format != EDGE_LIST or ties.is_split)
    is_survey = has_several and not headings.is_plain_end(columns.headings[ends.source])
    if any(map(_SAYS_DIRECTED.match, columns.body.comments)):
        draft.directed, draft.direction_reason = True, "The file says so."
    elif is_survey and ends.format != SIF and np.isin(ties.targets, ties.sources).any():
        pairs = np.array([ties.sources, ties.targets], dtype=np.int64)
        is_returned = np.isin(pairs[0] << 32 | pairs[1], pairs[1] << 32 | pairs[0])
        draft.directed = not is_returned.all()
        draft.direction_reason = "Each row says whom one person named."
        if is_returned.all():
            draft.direction_reason = "Everyone who is named names the other too."
    else:
        draft.direction_reason = "The list does not say that its edges have a direction."
        draft.states_direction = False


def _add_traits(
    draft: Draft, columns: Columns, ends: Ends, ties: Ties, others: list[int]
) -> set[int]:
    """What respondents say of themselves, such as their department, becomes their labels."""
    is_name = [
        bool(NAME.fullmatch(headings.key(cell))) and columns.is_numeric(ends.source)
        for cell in columns.headings
    ]
    traits = [j for j in others if columns.headings[j] and (is_name[j] or not columns.is_key(j))]
    if ties.owners is None or not columns.is_key(ends.source):
        return set()
    for column in traits:
        labels = np.full(len(draft.ids), "", dtype=object)
        labels[ties.owners] = columns.body.column(column)
        draft.attributes[columns.titles[column]] = labels.tolist()
    return set(traits)


def _doubt_spaces(columns: Columns, ends: Ends, used: set[int | None], job: Job) -> None:
    is_split = job.found.get("separator") == " " and not columns.has_headings
    is_open = job.options.format is None and ends == Ends(0, [1]) and columns.body.width > 2
    if is_split and is_open and 2 not in used and not (columns.is_numeric(2) or columns.is_time(2)):
        body = columns.body
        job.doubt(
            f"{body.place(0)} was split at its spaces into {listed(body.row(0))}. "
            "If the names hold spaces, put a comma between the two ends of each edge.",
            Answer("The first two are the ends", {"format": EDGE_LIST}),
            AS_LISTS,
        )


def _plain_names(names: pa.Array) -> list[str]:
    """numpy.savetxt writes vertex 3 as 3.000000000000000000e+00."""
    texts = names.to_pylist()
    if pc.all(pc.match_substring_regex(names, _SAVETXT_NUMBER)).as_py():
        whole = [f"{float(text):.0f}" for text in texts if float(text).is_integer()]
        if len(set(whole)) == len(texts):
            return whole
    return texts


def _number_two_kinds(draft: Draft, job: Job) -> None:
    """KONECT numbers each side of a bipartite network from 1."""
    place = {name: i for i, name in enumerate(draft.ids)}
    separate_ends(draft)
    assert draft.sides is not None
    draft.side_names = "left", "right"
    order = np.argsort(draft.sides * len(place) + [place[name] for name in draft.ids])
    draft.renumber(order, np.argsort(order))
    draft.ids = [f"{draft.side_names[s]} {i}" for s, i in zip(draft.sides, draft.ids, strict=True)]
    job.notes.append("The file joins two kinds of vertices, named “left” and “right” here.")
