"""A row is a case with measurements, as in a questionnaire. Its columns are the vertices."""

import re

from ...network.cases import FEWEST_CASES
from ...phrases import listed
from ..draft import Draft
from ..job import Job
from ..options import CASE
from ..questions import Answer
from ..tables.columns import SPARSE, Column, Columns, emptiness
from ..text import headings
from ..text.vocabulary import ACTORS, THINGS, TIMES
from . import matrix
from .grid import find_grid, is_about
from .measurements import read_measurements, suggested_variables
from .neighbours import find_lists
from .pairs import are_evident, are_values, likely_pairs
from .proposal import Proposal, Score

# Fewer columns of numbers than this are the weights of a list.
_FEWEST_VARIABLES = 4
# A study has several cases for each variable, where a two-mode table may have any shape.
_CASES_A_VARIABLE = 2


def propose(columns: Columns) -> Proposal | None:
    """By how much of the table is measurements, and how many rows each has."""
    if len(columns.body) < FEWEST_CASES or headings.named_ends(columns.headings):
        return None
    variables = suggested_variables([column for column in columns if column.is_measure])
    if len(variables) < _FEWEST_VARIABLES:
        return None
    first = listed((column.title for column in variables), 2)
    sentence = f"As in a questionnaire. The columns {first} are tied by their correlations."
    answer = Answer("A case with measurements", {"row": CASE}, sentence)
    return Proposal(_score(columns, variables), answer)


def read(columns: Columns, job: Job) -> Draft:
    """The correlations among the chosen columns, or the suggested ones."""
    return read_measurements(columns, job)


def _score(columns: Columns, variables: list[Column]) -> Score:
    pair, grid, as_matrix = likely_pairs(columns)[0], find_grid(columns), matrix.propose(columns)
    if find_lists(columns) or (grid and is_about(*grid)):
        return Score.POSSIBLE
    if grid or (as_matrix and as_matrix.score >= Score.LIKELY):
        return _score_beside_a_matrix(columns, variables)
    if are_evident(columns, pair):
        # Two of many measurements may be alike by accident, where no heading says they are ends.
        is_told = pair[0].stem == pair[1].stem or all(c.is_headed_as_vertices for c in pair)
        is_one_of_many = set(pair) <= set(variables) and len(variables) >= 2 + _FEWEST_VARIABLES
        return Score.ARGUABLE if is_one_of_many and not is_told else Score.POSSIBLE
    return Score.SURE if columns.has_headings or are_values(columns, pair) else Score.POSSIBLE


def _score_beside_a_matrix(columns: Columns, variables: list[Column]) -> Score:
    if not columns.has_headings or columns.body.width - len(columns.body) in (0, 1):
        return Score.POSSIBLE
    # Counts of species are often 0, but so are the answers to "PHQ1", "PHQ2", ...
    n_items = sum(column.is_rating and _is_item(column.heading) for column in variables)
    are_counts = emptiness(variables) > SPARSE and 2 * n_items <= len(variables)
    is_study = len(columns.body) >= _CASES_A_VARIABLE * len(variables) and not are_counts
    return Score.SURE if is_study or any(c.is_worded for c in variables) else Score.PLAUSIBLE


def _is_item(heading: str) -> bool:
    match = re.fullmatch(r"([^\W\d_]+)[\W_]?\d+\w?", heading)
    if not match or match[1].casefold() in ("q", "item"):
        return bool(match)
    return len(match[1]) > 2 and not headings.has_word(match[1], THINGS | ACTORS | TIMES)
