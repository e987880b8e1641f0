"""More about one pair: neighbours, who else is alike, a check by simulation, the formula."""

import math
from collections.abc import Hashable

import numpy as np
import pandas as pd
import streamlit as st

from grdpg_core.calibration import Calibration, calibration_obstacle, calibration_study
from grdpg_core.diagnostics import group_cautions
from grdpg_core.network import counted

from ..controls.chart import chart
from ..controls.widgets import cautions, correction_input, correction_note, kept, seed_input, table
from ..figures.curves import statistic_on_curve
from ..figures.embedding import likeness_plot, usual_axes
from ..language.escapes import markdown_text
from ..language.sentences import calibration_outcome, method_of
from ..server import computed
from ..visitor import state
from ..visitor.analysis import Analysis
from .pair import sample_note
from .progress import job_for, run_button, watch


def neighbours(analysis: Analysis) -> None:
    network, (first, second) = analysis.network, analysis.pair
    for direction in analysis.hypothesis.directions:
        a, b = analysis.model.matrix.rows(analysis.rows, direction) > 0
        parts = {"Shared": a & b, f"Only {first}": a & ~b, f"Only {second}": b & ~a}
        shared, only_first, only_second = (int(part.sum()) for part in parts.values())
        kind = f"{direction}-neighbour" if network.directed else "neighbour"
        st.markdown(
            f"They share **{counted(shared, kind)}**; {only_first:,} are only "
            f"{markdown_text(first)}'s and {only_second:,} only {markdown_text(second)}'s. "
            "Two vertices can play one role and share few, if their neighbours are alike."
        )
        columns = {
            title: pd.Series(sorted(network.names[row] for row in np.flatnonzero(part)), dtype=str)
            for title, part in parts.items()
        }
        table(pd.DataFrame(columns), f"{kind}s")


def likeness(analysis: Analysis) -> None:
    network, vertex = analysis.network, analysis.pair[0]
    correction = correction_input("ranking_correction")
    ranking = computed.ranking(network, analysis.settings, vertex, correction)
    tests = int(ranking["p_value"].notna().sum())
    small = int((ranking["p_adjusted"] < analysis.alpha).sum())
    if analysis.question.null_is_different:
        finding = f"**{small:,}** are shown to be in the same community as"
    else:
        finding = f"**{tests - small:,}** cannot be told apart from"
    untestable = f" {len(ranking) - tests:,} more are untestable." if tests < len(ranking) else ""
    st.markdown(f"Of {tests:,} other vertices, {finding} {markdown_text(vertex)}.{untestable}")
    left, right = st.columns(2)
    with left:
        axes, way = usual_axes(analysis.settings.d), analysis.hypothesis.directions[0]
        chart(
            likeness_plot(analysis, ranking, axes, way),
            "likeness",
            "Every vertex, coloured by its p-value against the first vertex",
            lambda row: state.choose_vertex(1, network.names[row]),
            view=(network.fingerprint, analysis.settings),
        )
        st.caption(f"A click makes a vertex the second of the pair.{sample_note(network)}")
    with right:
        shown = ranking.drop(columns="p_adjusted") if correction == "none" else ranking.copy()
        if analysis.attribute:
            shown["label"] = np.array(network.attribute(analysis.attribute))[ranking.index]
        titles = {"p_value": "p-value", "p_adjusted": "corrected"}
        table(shown.rename(columns=titles), "ranking", {"statistic": "%.2f"})
    st.caption(correction_note(correction, tests, analysis.alpha))
    cautions(group_cautions(analysis.model, analysis.hypothesis, ranking.index), "ranking")


def calibration_subject(analysis: Analysis) -> Hashable:
    return analysis.network.fingerprint, analysis.settings, analysis.pair


def calibration(analysis: Analysis) -> None:
    if obstacle := calibration_obstacle(analysis.model, analysis.hypothesis):
        st.info(obstacle)
        return
    if math.isnan(analysis.result.p_value):
        st.info("This pair has no p-value to check. Choose another.")
        return
    st.write(
        "The χ² curve is an approximation. To check it, we draw networks like this one in which "
        "the two vertices really do play one role, and test them each time."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        replicates = st.selectbox(
            "Networks",
            (199, 499, 999),
            help="More networks give a finer p-value and take longer.",
            width=140,
            **kept("calibration_replicates"),
        )
        seed = seed_input("calibration_seed")
        options = {"replicates": replicates, "seed": seed, **analysis.settings.test_arguments}
        study = calibration_study(analysis.model, *analysis.pair, **options)
        key = calibration_subject(analysis), replicates, seed
        run_button("Check by simulation", "calibration", study, key, "Draws and tests them.")

    def show(found: Calibration) -> None:
        st.markdown(f"**{markdown_text(calibration_outcome(found, analysis.alpha))}**")
        law = analysis.hypothesis.law
        figure = statistic_on_curve(law, analysis.alpha, found.statistic, found.null_statistics)
        chart(figure, "calibration", "Simulated statistics under the limiting curve")

    if job_for("calibration", key):
        watch("calibration", show)


def formula(analysis: Analysis) -> None:
    test, law = analysis.hypothesis.test, analysis.hypothesis.law
    st.markdown(
        f"This is {markdown_text(method_of(analysis.settings))}. The test is {test.origin}."
    )
    st.latex(test.formula)
    st.markdown(
        r"Here $x_i$ is the estimated position of vertex $i$ and $C_i$ its covariance; "
        r"$u_i = x_i / \|x_i\|$, $\Delta = u_i - u_j$ and $J_i = (I - u_i u_i^\top) / \|x_i\|$. "
        f"Under the null hypothesis, in a large network, the statistic follows {law.name}. "
        "The plug-in variance and the adjacency and Laplacian embeddings are the paper's; "
        "the residual and steadied variances and the regularized embedding are ours."
    )
