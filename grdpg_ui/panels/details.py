"""More about one pair: its neighbours, and who else is alike."""

import numpy as np
import pandas as pd
import streamlit as st

from grdpg_core import neighbour_contributions
from grdpg_core.arrays import Floats
from grdpg_core.explanation.variables import has_correlations, whole_correlations
from grdpg_core.pairs.ranking import shuffled_ranking
from grdpg_core.phrases import counted

from ..controls.chart import chart
from ..controls.widgets import cautions, correction_input, correction_note, table
from ..figures.embedding import likeness_plot, usual_axes
from ..language.escapes import markdown_text
from ..language.groups import some_of
from ..language.sentences import called
from ..language.variables import UNKNOWN
from ..server import computed
from ..visitor import state
from ..visitor.analysis import Analysis
from .pair import sample_note
from .shuffling import floor_note, shuffled_so_far, table_cautions, tally

MOST_PUT_FORWARD = 3


def _correlations(analysis: Analysis) -> None:
    network, (groups, attribute) = analysis.network, analysis.neighbour_groups
    if not has_correlations(network):
        st.info(UNKNOWN)
        return
    first, second = whole_correlations(network)[analysis.rows]
    columns = {
        "variable": network.names,
        "label" if attribute else "group": np.array(groups.names)[groups.codes],
        f"with {called(analysis.pair[0])}": first,
        f"with {called(analysis.pair[1])}": second,
    }
    shown = pd.DataFrame(columns).iloc[np.argsort(-np.abs(first) - np.abs(second))]
    st.markdown("Their correlations with each other variable, the strongest first.")
    table(shown.drop(index=analysis.rows), "correlations")


def neighbours(analysis: Analysis) -> None:
    if analysis.is_of_variables:
        _correlations(analysis)
        return
    network, ways = analysis.embedded, analysis.hypothesis.directions
    parts = neighbour_contributions(analysis.model, analysis.shuffled_links)
    groups, attribute = analysis.neighbour_groups
    shown = parts[["neighbour"]].copy()
    shown["label" if attribute else "group"] = np.array(groups.names)[groups.codes[parts.index]]
    first, second = (called(name, analysis.noun) for name in analysis.pair)
    for way in ways:
        ending = f"_{way}" if len(ways) > 1 else ""
        a, b = parts[f"first{ending}"], parts[f"second{ending}"]
        word = {"out": "from", "in": "to"}[way] if network.directed else "with"
        for name, weights in ((first, a), (second, b)):
            shown[f"link {word} {name}"] = weights if network.weighted else weights != 0
        shared = int(((a != 0) & (b != 0)).sum())
        kind = f"{way}-neighbour" if network.directed else "neighbour"
        st.markdown(
            f"They share **{counted(shared, kind)}**; {markdown_text(first)} has "
            f"{(a != 0).sum() - shared:,} more, and {markdown_text(second)} has "
            f"{(b != 0).sum() - shared:,}. "
            "Two can play one role and share few, if their neighbours are alike."
        )
    if analysis.can_shuffle:
        shown["adds"] = parts["adds"]
        st.caption(
            "Those at the top add most to the difference in the shuffle test; a negative number "
            "makes the two more alike."
        )
    else:
        shown = shown.sort_index()
    table(shown, "neighbours", {column: "%.3g" for column in shown if column.startswith("link")})


def _most_alike(analysis: Analysis, ranking: pd.DataFrame, least: Floats, is_final: bool) -> str:
    """Those that are shown to differ, or have too few links to tell, are not put forward."""
    alpha, noun, p_values = analysis.alpha, analysis.noun, ranking["p_adjusted"]
    is_alike = (p_values >= alpha) & (least < alpha)
    if analysis.question.null_is_different:
        is_alike = p_values < alpha
    who, so_far = called(analysis.pair[0], noun), "" if is_final else ", at a first look"
    if names := [called(name, noun) for name in ranking["vertex"][is_alike][:MOST_PUT_FORWARD]]:
        return f"Most like {who}{so_far}: {some_of(names)}."
    return f"No {noun.one} can be put forward as like {who}{so_far}."


def likeness(analysis: Analysis) -> None:
    if analysis.obstacle:
        st.info("A ranking needs the number of cases. Give it in the box above.")
        return
    network, vertex = analysis.network, analysis.pair[0]
    rows, alpha, noun = analysis.rows[:1], analysis.alpha, analysis.noun
    with st.container(horizontal=True, vertical_alignment="center"):
        answer = st.container(key="alike", gap="xsmall")
        correction = correction_input("ranking_correction")
    with st.container():
        found, is_shuffled = shuffled_so_far("ranking", analysis, rows)
    if not (is_shuffled or analysis.can_use_curve):
        nearest = computed.ranking(network, analysis.settings, vertex, "none")
        st.caption("Until then, here are the nearest on the map, with no p-values.")
        table(nearest.drop(columns=["statistic", "p_value", "p_adjusted"]), "nearest")
        return
    # Half a ranking of one kind and half of another would have no order.
    if found and is_shuffled:
        ranking = shuffled_ranking(analysis.model, found, correction)
    else:
        ranking = computed.ranking(network, analysis.settings, vertex, correction)
    least, tests = np.asarray(ranking.get("least_p_value", 0.0)), int(ranking["p_value"].count())
    small, unclear, others = tally(ranking["p_adjusted"].to_numpy(), least, alpha)
    if analysis.question.null_is_different:
        finding = (
            f"**{small:,}** {'is' if small == 1 else 'are'} shown to be in the same community as"
        )
    else:
        finding = f"**{unclear:,}** cannot be told apart from"
    among = markdown_text(counted(len(ranking), f"other {noun.one}", f"other {noun.many}"))
    with answer:
        is_final = is_shuffled or not analysis.shuffles
        st.markdown(markdown_text(_most_alike(analysis, ranking, least, is_final)))
        st.caption(f"Of {among}, {finding} {markdown_text(called(vertex, noun))}.{others}")
    with st.container():
        if is_shuffled and (
            note := floor_note(ranking["p_value"].to_numpy(), least, correction, alpha)
        ):
            st.warning(note, icon=":material/warning:")
    left, right = st.columns(2)
    with left:
        axes, way = usual_axes(analysis.settings.d), analysis.hypothesis.directions[0]
        chart(
            likeness_plot(analysis, ranking, axes, way),
            "likeness",
            f"Every {noun.one}, coloured by its p-value against the first",
            lambda row: state.choose_vertex(1, network.names[row]),
            view=(network.fingerprint, analysis.settings),
            note=f"The p-values are {'' if is_shuffled else 'approximate, and '}"
            f"{'not ' * (correction == 'none')}corrected for {counted(tests, 'test')}.",
        )
        st.caption(f"A click makes one the second of the pair.{sample_note(network)}")
    with right:
        shown = ranking.drop(columns="p_adjusted") if correction == "none" else ranking.copy()
        if analysis.attribute:
            shown["label"] = np.array(network.attribute(analysis.attribute))[ranking.index]
        titles = {
            "p_value": "p-value",
            "p_adjusted": "corrected",
            "least_p_value": "least possible",
        }
        table(shown.rename(columns=titles), "ranking", {"statistic": "%.2f"})
    st.caption(correction_note(correction, tests, analysis.alpha))
    cautions(table_cautions(analysis, ranking.index.to_numpy(), is_shuffled), "ranking")
