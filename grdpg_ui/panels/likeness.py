"""Who else is like the first of the pair."""

import numpy as np
import pandas as pd
import streamlit as st

from grdpg_core.pairs.ranking import FIRST_ROWS
from grdpg_core.phrases import counted

from ..controls.chart import chart
from ..controls.widgets import cautions, correction_input, correction_note, table
from ..figures.embedding import likeness_plot, usual_axes
from ..language.escapes import markdown_text
from ..language.groups import some_of
from ..language.sentences import called
from ..outputs.many_pairs import ranking_table
from ..visitor import state
from ..visitor.analysis import Analysis
from .pair import sample_note
from .shuffling import first_rows, floor_note, request_for, shuffled_so_far, table_cautions, tally

MOST_PUT_FORWARD = 3
COLUMNS = {
    "vertex": "vertex",
    "label": "label",
    "p_value": "p-value",
    "p_adjusted": "corrected",
    "degree": "links",
    "least_p_value": "least possible",
    "statistic": "statistic",
}


def likeness(analysis: Analysis) -> None:
    if analysis.obstacle:
        st.info("A ranking needs the number of cases. Give it in the box above.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        answer = st.container(key="alike", gap="xsmall")
        correction = correction_input("ranking_correction")
    # A correction needs the smallest p-values, which stopping early would lose.
    request = request_for(analysis, analysis.rows[:1], may_stop_early=correction == "none")
    with st.container():
        first = None if analysis.is_of_variables else first_rows(analysis)
        # A corrected p-value depends on all the others.
        n_final = len(first.p_values) if first and correction == "none" else 0
        found, is_shuffled = shuffled_so_far("ranking", analysis, request, n_final)
    ranking = ranking_table(analysis, found if is_shuffled else first, correction)
    is_whole = is_shuffled or analysis.can_use_curve
    is_final = is_shuffled or not analysis.shuffles or bool(n_final)
    with answer:
        if is_whole or first:
            st.markdown(markdown_text(_most_alike(analysis, ranking.head(FIRST_ROWS), is_final)))
        if is_whole:
            st.caption(_count(analysis, ranking, is_shuffled or not analysis.shuffles))
    if not is_whole:
        _table(analysis, ranking, correction)
        return
    with st.container():
        p_values, least = ranking["p_value"].to_numpy(), _least(ranking)
        if is_shuffled and (note := floor_note(p_values, least, correction, analysis.alpha)):
            st.warning(note, icon=":material/warning:")
    left, right = st.columns(2)
    with left:
        _map(analysis, ranking, correction, is_shuffled)
    with right:
        _table(analysis, ranking, correction)
    note = correction_note(correction, int(ranking["p_value"].count()), analysis.alpha)
    if is_shuffled and request and request.plain_at and analysis.question.ignores_length:
        note += (
            f" After the first {FIRST_ROWS} rows, shuffling stops once the answer is plain, so a "
            "pair's own verdict may have a finer p-value."
        )
    st.caption(note)
    cautions(table_cautions(analysis, ranking.index.to_numpy(), is_shuffled), "ranking")


def _least(ranking: pd.DataFrame) -> np.ndarray:
    """The curve has no least p-value."""
    return np.nan_to_num(np.asarray(ranking.get("least_p_value", 0.0)))


def _most_alike(analysis: Analysis, nearest: pd.DataFrame, is_final: bool) -> str:
    """Those that are shown to differ are not put forward.

    The nearest may differ in too few links to test, which is no reason to pass them over. Variables
    are in the order of their p-values, which mean nothing where the cases are too few.
    """
    alpha, noun, p_values = analysis.alpha, analysis.noun, nearest["p_adjusted"]
    is_alike = (p_values >= alpha) & ((_least(nearest) < alpha) | (not analysis.is_of_variables))
    if analysis.question.null_is_different:
        is_alike = p_values < alpha
    who, so_far = called(analysis.pair[0], noun), "" if is_final else ", at a first look"

    def named(rows: pd.DataFrame) -> str:
        return some_of([called(name, noun) for name in rows["vertex"][:MOST_PUT_FORWARD]])

    if is_alike.any():
        return f"Most like {who}{so_far}: {named(nearest[is_alike])}."
    if (p_values[:MOST_PUT_FORWARD] < alpha).all() and not analysis.is_of_variables:
        return f"Nearest to {who}{so_far}: {named(nearest)}. Yet each is shown to differ."
    return f"No {noun.one} can be put forward as like {who}{so_far}."


def _count(analysis: Analysis, ranking: pd.DataFrame, is_final: bool) -> str:
    noun, p_values = analysis.noun, ranking["p_adjusted"].to_numpy()
    small, unclear, others = tally(p_values, _least(ranking), analysis.alpha)
    finding = f"{'' if is_final else 'about '}**{unclear:,}** cannot be told apart from"
    if analysis.question.null_is_different:
        verb = "is" if small == 1 else "are"
        finding = f"**{small:,}** {verb} shown to be in the same community as"
    among = markdown_text(counted(len(ranking), f"other {noun.one}", f"other {noun.many}"))
    return f"Of {among}, {finding} {markdown_text(called(analysis.pair[0], noun))}.{others}"


def _map(analysis: Analysis, ranking: pd.DataFrame, correction: str, is_shuffled: bool) -> None:
    network, tests = analysis.network, counted(int(ranking["p_value"].count()), "test")
    axes, way = usual_axes(analysis.settings.d), analysis.hypothesis.directions[0]
    chart(
        likeness_plot(analysis, ranking.assign(least_p_value=_least(ranking)), axes, way),
        "likeness",
        f"Every {analysis.noun.one}, coloured by its p-value against the first",
        lambda row: state.choose_vertex(1, network.names[row]),
        view=(network.fingerprint, analysis.settings),
        note=f"The p-values are {'' if is_shuffled else 'approximate, and '}"
        f"{'not ' * (correction == 'none')}corrected for {tests}.",
    )
    st.caption(f"A click makes one the second of the pair.{sample_note(network)}")


def _table(analysis: Analysis, ranking: pd.DataFrame, correction: str) -> None:
    shown = ranking.drop(columns="p_adjusted") if correction == "none" else ranking.copy()
    if analysis.attribute:
        shown["label"] = np.array(analysis.network.attribute(analysis.attribute))[ranking.index]
    shown = shown[[column for column in COLUMNS if column in shown]].rename(columns=COLUMNS)
    formats = dict.fromkeys(("p-value", "corrected", "least possible"), "%.4f")
    table(shown, "ranking", formats | {"statistic": "%.2f"})
    if not (analysis.is_of_variables or analysis.question.null_is_different):
        st.caption("Those that are surely near come first, ahead of those with few links to go by.")
