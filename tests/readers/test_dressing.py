"""A table gives the same network under any mix of the things that people put around it."""

import datetime
import itertools
from functools import partial

import numpy as np
import pytest

from grdpg_core.readers import inspect_network
from tests.readers import writers
from tests.readers.test_round_trips import ABUNDANT, COUNTED, DIRECTED, as_text, as_workbook
from tests.readers.writers import one_mode, two_mode

DRESSES = ("title", "source", "blanks", "totals", "id", "date")
MIXES = [set(mix) for k in range(1, 7) for mix in itertools.combinations(DRESSES, k)]
SAVINGS = [as_text, partial(as_text, separator=";"), partial(as_text, separator="\t"), as_workbook]


def weighted_ties(s):
    return [[*s.pick(("from", "to"), ("Giver", "Taker")), "weight"], *s.ties]


def _groups(s):
    return [[s.rows[i], *s.named_by(i)] for i in range(len(s.rows))]


def authors_in_a_cell(s):
    return [["Title", "Authors"], *([f"On {g[0]}", "; ".join(g)] for g in _groups(s))]


def authors_in_columns(s):
    most = max(map(len, groups := _groups(s)))
    rows = [[*group, *[""] * (most - len(group))] for group in groups]
    return [[f"Author {k + 1}" for k in range(most)], *rows]


def ratings(s):
    scores = s.rng.normal(size=(40, 2))[:, [0, 0, 0, 1, 1, 1]] + s.rng.normal(size=(40, 6))
    words = ["calm", "rested", "content", "tense", "worried", "restless"]
    return [words, *np.clip(np.rint(scores + 3), 1, 5).astype(int).tolist()]


def measurements(s):
    sizes = s.rng.normal(20, 2, size=(30, 1)) + s.rng.normal(size=(30, 5))
    return [["wing", "tail", "beak", "leg", "mass"], *sizes.round(2).tolist()]


# Each writer, the kind of network that it takes, and what one of its rows is.
SHAPES = [
    (writers.ordinary_headings, one_mode, "tie"),
    (weighted_ties, COUNTED, "tie"),
    (writers.memberships, two_mode, "tie"),
    (writers.every_pair, one_mode, "tie"),
    (writers.name_generator, DIRECTED, "answers"),
    (writers.google_checkboxes, DIRECTED, "answers"),
    (writers.google_grid, DIRECTED, "answers"),
    (writers.clubs_in_columns, two_mode, "answers"),
    (authors_in_a_cell, DIRECTED, "event"),
    (authors_in_columns, DIRECTED, "event"),
    (ratings, one_mode, "case"),
    (measurements, one_mode, "case"),
    (writers.table, COUNTED, "matrix"),
    (writers.table, ABUNDANT, "matrix"),
    (writers.ticked_table, two_mode, "matrix"),
]


def with_totals(head, body):
    """The sums of the columns of amounts, or else a count of the rows."""
    sums = [
        round(sum(filter(None, column)), 2)
        if not any(isinstance(c, str) and c for c in column)
        else ""
        for column in zip(*body, strict=True)
    ]
    if not any(sums):
        sums[-1] = len(body)
    return [*body, [sums[0] or "Total", *sums[1:]]] if head[1:] else body


def dressed(rows, mix, pick):
    head, *body = map(list, rows)
    days = [datetime.date(2025, 3, 1) + datetime.timedelta(k // 2) for k in range(len(body))]
    form, start = pick("{:%Y-%m-%d}", "{0.month}/{0.day}/{0.year}", "{:%d.%m.%Y}"), pick(1, 5001)
    code = pick("{}", "R{:05}")
    extras = {
        "date": (pick("Date", "Recorded"), list(map(form.format, days))),
        "id": (pick("ID", "Record No"), [code.format(start + k) for k in range(len(body))]),
    }
    for heading, cells in (extras[name] for name in extras if name in mix):
        place = pick(0, 0, len(head))
        for row, cell in zip([head, *body], [heading, *cells], strict=True):
            row.insert(place, cell)
    rows = [head, *(with_totals(head, body) if "totals" in mix else body)]
    gap = [[]] * ("blanks" in mix)
    rows = [*rows[:4], *gap, *rows[4:], *gap]
    if "title" in mix:
        rows = [[pick("Table 3. What we found, by wave", "Spring survey")], *gap, *rows]
    if "source" in mix:
        rows.append(
            [pick("Source: our own count, 2025", "Collected by the teachers in the spring term")]
        )
    return rows


@pytest.mark.parametrize(
    ("write", "draw", "row"), SHAPES, ids=[f"{row}: {write.__name__}" for write, _, row in SHAPES]
)
@pytest.mark.parametrize("n_mixes", [1, pytest.param(16, marks=pytest.mark.slow)])
def test_dress_changes_nothing(write, draw, row, n_mixes, edges_of):
    rng = np.random.default_rng(SHAPES.index((write, draw, row)))
    seeds = rng.choice(len(MIXES) - 1, n_mixes, replace=False) if n_mixes > 1 else [len(MIXES) - 1]
    for seed in seeds:
        mix = MIXES[seed]
        sample = draw(seed, ("full names", "codes")[seed % 2])
        rows = list(write(sample))
        clean = inspect_network(as_text(rows), row="auto")
        data = sample.pick(*SAVINGS)(dressed(rows, mix, sample.pick))
        reading = inspect_network(data, row="auto")
        assert (reading.error, reading.row, clean.row) == (None, row, row), (seed, mix)
        found, wanted = reading.network, clean.network
        assert edges_of(found) == pytest.approx(edges_of(wanted)), (seed, mix)
        assert (found.names, found.directed) == (wanted.names, wanted.directed), (seed, mix)
        assert found.two_mode == wanted.two_mode, (seed, mix)
