"""A random network comes back the same from every shape of table, however that is saved."""

import csv
import io
from functools import partial

import openpyxl
import pytest

from grdpg_core.readers import inspect_network
from tests.readers import writers
from tests.readers.writers import NAMINGS, one_mode, two_mode

DIRECTED = partial(one_mode, directed=True)
COUNTED = partial(one_mode, weighted=True)
ABUNDANT = partial(two_mode, weighted=True)
# Each writer with the kind of network that it can hold, and the keywords that it needs.
SHAPES = [
    (writers.name_generator, DIRECTED, {}),
    (writers.survey_with_traits, DIRECTED, {}),
    (writers.survey_with_ratings, DIRECTED, {}),
    (writers.google_checkboxes, DIRECTED, {}),
    (writers.google_grid, DIRECTED, {}),
    (writers.qualtrics_text_entries, DIRECTED, {}),
    (writers.qualtrics_roster, DIRECTED, {}),
    (writers.surveymonkey, DIRECTED, {}),
    (writers.adjacency_list, one_mode, {}),
    (writers.neighbours_in_a_cell, one_mode, {}),
    (writers.sif, one_mode, {}),
    (writers.ordinary_headings, one_mode, {}),
    (writers.every_pair, one_mode, {}),
    (writers.every_pair, DIRECTED, {}),
    (writers.melted, COUNTED, {}),
    (writers.melted, partial(DIRECTED, weighted=True), {}),
    (writers.melted, ABUNDANT, {}),
    (writers.sociopatterns, COUNTED, {"count_rows": True}),
    (writers.call_log, partial(DIRECTED, weighted=True), {"count_rows": True, "directed": True}),
    (writers.dated_log, COUNTED, {"count_rows": True}),
    (writers.log_with_time_between, COUNTED, {"count_rows": True}),
    (writers.table, COUNTED, {}),
    (writers.table, ABUNDANT, {}),
    (writers.ticked_table, two_mode, {}),
    (writers.table_with_traits_and_totals, ABUNDANT, {}),
    (writers.memberships, two_mode, {}),
    (writers.purchases, ABUNDANT, {}),
    (writers.clubs_in_columns, two_mode, {}),
    (writers.clubs_in_a_cell, two_mode, {}),
]


def as_text(rows, separator=",", encoding="utf-8", ending="\n"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=ending).writerows(rows)
    return file.getvalue().encode(encoding)


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([None, *(int(c) if str(c).isdigit() else str(c) or None for c in row)])
    book.save(file)
    return file.getvalue()


def with_title_and_blanks(rows):
    return [["Data collected in spring"], [], *rows[:4], [], *rows[4:], [], []]


SAVINGS = [
    as_text,
    partial(as_text, separator=";", encoding="cp1252", ending="\r\n"),
    partial(as_text, separator="\t", encoding="utf-16"),
    lambda rows: as_text(with_title_and_blanks(rows), encoding="utf-8-sig"),
    lambda rows: as_workbook(with_title_and_blanks(rows)),
]


@pytest.mark.parametrize(
    "naming", [pytest.param(n, marks=() if n == "from 1" else pytest.mark.slow) for n in NAMINGS]
)
@pytest.mark.parametrize(
    ("write", "draw", "keywords"), SHAPES, ids=[write.__name__ for write, _, _ in SHAPES]
)
@pytest.mark.slow
def test_round_trip(write, draw, keywords, naming, edges_of):
    for seed, save in enumerate(SAVINGS):
        sample = draw(seed, naming)
        reading = inspect_network(save(write(sample)), **keywords)
        assert reading.error is None, seed
        net = reading.network
        assert edges_of(net) == sample.edges, seed
        assert set(net.names) == {*sample.rows, *sample.columns}, seed
        assert (net.directed, net.two_mode) == (sample.directed, sample.rows != sample.columns), (
            seed
        )
