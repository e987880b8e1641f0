"""The recommended model, and the evidence beneath it."""

import numpy as np
import pandas as pd
import streamlit as st

from grdpg_core import Network, prepare
from grdpg_core.selection import ModelTest
from grdpg_core.selection.assessment import DRAWS, Assessment, assessment_study, doubts, pair_checks
from grdpg_core.selection.clustering import block_matrix
from grdpg_core.selection.pair_tests import PAIRS

from ..controls.chart import chart
from ..controls.widgets import kept, table
from ..figures.curves import loss_curves, p_value_histogram
from ..figures.heatmap import number_grid
from ..language.sentences import MODEL_NAMES, p_clause, recommendation
from ..server.cache import cached, network_bytes
from ..visitor import state
from ..visitor.analysis import Analysis


@cached(network_bytes)
def plain(network: Network) -> Network:
    return prepare(network, keep_direction=False, keep_weights=False, largest_component=False)


study_of = cached(lambda study: int(2e5 * study.seconds))(assessment_study)
_cached_checks = cached(lambda checks: 24 * len(checks["ER"].clusters))(pair_checks)


def _checks(analysis: Analysis, k: int, seed: int) -> dict[str, ModelTest]:
    variance = analysis.settings.variance
    g_form = "G_anchored" if variance == "plugin" else "G"
    return _cached_checks(plain(analysis.network), k, seed, variance, g_form)


def reservations(analysis: Analysis, assessment: Assessment, seed: int) -> tuple[str, ...]:
    checks = _checks(analysis, assessment.choice.k, seed)
    return tuple(doubts(assessment, checks, analysis.alpha))


def assessment_panel(assessment: Assessment, seed: int, finished: bool) -> None:
    analysis, choice = state.current(), assessment.choice
    with st.container(key="verdict"):
        lead = "Recommended" if finished else "Best so far"
        st.success(f"{lead}: {recommendation(choice).lower()}", icon=":material/flag:")
    if finished and (found := reservations(analysis, assessment, seed)):
        st.warning(f"**The evidence is mixed.** {' '.join(found)}", icon=":material/warning:")
    st.subheader("Which model predicts best?", anchor=False)
    chart(loss_curves(choice), "cross_validation", "Prediction error of each model")
    st.caption(
        "We hide a tenth of the pairs, fit each model to the rest, and see how well it predicts "
        "which hidden pairs are joined (edge cross-validation). Lower is better. The simplest "
        "model within one error bar of the best is chosen."
    )
    if not finished:
        return
    k = st.number_input(
        "Communities to examine (K)",
        1,
        choice.losses.shape[1],
        choice.k,
        help="The checks below are for this number; it starts at the recommended one.",
        width=220,
        **kept(f"models_k_{analysis.network.fingerprint}_{choice.k}"),
    )
    checks = _checks(analysis, k, seed)
    _block_checks(checks, analysis.alpha)
    _structure_checks(checks["ER"], assessment.spectral, analysis.alpha)
    _communities(analysis, checks.get(choice.model, checks["SBM"]).clusters)


def _block_checks(checks: dict[str, ModelTest], alpha: float) -> None:
    st.subheader("Are the members of a community alike?", anchor=False)
    nulls = {title: checks[null] for null, title in MODEL_NAMES.items() if null in checks}
    left, right = st.columns(2)
    with left:
        st.write(
            f"The paper's S₁ tests {PAIRS} random pairs in each community. One draw of pairs is "
            f"noisy, so we make {DRAWS}. A model that fits is rejected in about {alpha * 100:g}%."
        )
        rows = [
            (title, c.rejection_share(alpha), np.median(c.p_values)) for title, c in nulls.items()
        ]
        frame = pd.DataFrame(rows, columns=["model", "draws rejected", "median p"])
        table(frame, "block_model_tests", {"draws rejected": "percent"})
        for title, check in nulls.items():
            if check.warning:
                st.warning(f"For {title}: {check.warning}", icon=":material/warning:")
    with right:
        spread = {title: check.pair_p_values.ravel() for title, check in nulls.items()}
        chart(p_value_histogram(spread, alpha), "pair_p_values", "The spread of the pair p-values")
        st.caption("If a model fits, the p-values of its pairs spread evenly.")


def _structure_checks(s2: ModelTest, spectral: ModelTest | None, alpha: float) -> None:
    st.subheader("Is there any structure at all?", anchor=False)
    left, right = st.columns(2, border=True)
    left.markdown(
        f"**The paper's S₂** rejects pure randomness in **{s2.rejection_share(alpha):.0%}** of "
        "draws.\n\nIt has a blind spot: it sees only unequal degrees, so it misses communities "
        "whose members all have about as many edges, however clear they are."
    )
    if spectral:
        finding = "finds structure" if spectral.p_value <= alpha else "finds no sign of structure"
        right.markdown(
            f"**The spectral test** {finding} ({p_clause(spectral.p_value)}).\n\nIt compares the "
            "network's strongest pattern with that of random networks with as many edges, so it "
            "sees communities too."
        )


def _communities(analysis: Analysis, clusters: np.ndarray) -> None:
    st.subheader("The communities found", anchor=False)
    names, groups = [f"cluster {c + 1}" for c in range(clusters.max() + 1)], analysis.groups
    counts = np.zeros((len(groups.names), len(names)))
    np.add.at(counts, (groups.codes, clusters), 1)
    left, right = st.columns(2)
    with left:
        chart(number_grid(counts, groups.names, names, "%d"), "clusters", "Clusters against labels")
        st.caption("How many vertices with each label fell in each cluster.")
    with right:
        blocks = block_matrix(plain(analysis.network), clusters)
        chart(number_grid(blocks, names, names, "%.2g"), "blocks", "The estimated block matrix")
        st.caption("The block matrix: the chance of an edge between members of two clusters.")
    with st.expander("As tables"):
        members = pd.DataFrame({"vertex": analysis.network.names, "cluster": clusters + 1})
        if analysis.attribute:
            members["label"] = analysis.network.attribute(analysis.attribute)
        table(members, "communities")
        table(pd.DataFrame(blocks, names, names).reset_index(names="cluster"), "block_matrix")
