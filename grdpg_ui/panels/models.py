"""The recommended model, and the evidence beneath it."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from grdpg_core import Network, prepare
from grdpg_core.selection import ModelChoice, ModelTest
from grdpg_core.selection.assessment import (
    DRAWS,
    Assessment,
    doubts,
    is_rejected,
    pair_checks,
)
from grdpg_core.selection.cross_validation import first_look
from grdpg_core.selection.pair_tests import PAIRS

from ..controls import shell
from ..controls.chart import chart
from ..controls.widgets import finding, kept, table
from ..figures.curves import loss_curves, p_value_histogram
from ..language.escapes import markdown_text
from ..language.sentences import MODEL_NAMES, p_clause, recommendation
from ..outputs.groups import is_faint
from ..server.cache import cached, network_bytes
from ..server.groupings import usual_count
from ..visitor import state
from ..visitor.analysis import Analysis


def plain(network: Network) -> Network:
    return _simplified(network) if network.directed or network.weighted else network


@cached(network_bytes)
def _simplified(network: Network) -> Network:
    return prepare(network, keep_direction=False, keep_weights=False, largest_component=False)


_cached_checks = cached(lambda checks: 24 * len(checks["ER"].clusters))(pair_checks)


@cached()
def first_assessment(network: Network, seed: int) -> Assessment | None:
    choice = first_look(network, seed)
    return Assessment(choice, None) if choice else None


def _checks(analysis: Analysis, k: int, seed: int) -> dict[str, ModelTest]:
    variance = analysis.settings.variance
    g_form = "G_anchored" if variance == "plugin" else "G"
    return _cached_checks(plain(analysis.network), k, seed, variance, g_form)


def reservations(analysis: Analysis, assessment: Assessment, seed: int) -> tuple[str, ...]:
    checks = _checks(analysis, assessment.choice.k, seed)
    voiding = [analysis.dependence.message] if analysis.dependence else []
    found = [*voiding, *doubts(assessment, checks, analysis.alpha)]
    if more := _more_patterns(analysis, assessment.choice):
        found.append(
            f"The network's strongest patterns suggest {more} groups. Hiding some links, as this "
            "page does, can lose a group that has few to spare."
        )
    return tuple(found)


def _more_patterns(analysis: Analysis, choice: ModelChoice) -> int | None:
    """The number that Groups starts with, if that is larger and stands clear of the noise."""
    count = usual_count(analysis.network, analysis.settings)
    is_clear = analysis.settings.edition > 1 and not is_faint(analysis)
    return count if count > choice.k and is_clear else None


def advice(analysis: Analysis, choice: ModelChoice, fits: bool | None) -> str:
    is_disputed = bool(_more_patterns(analysis, choice))
    return recommendation(choice, fits, not analysis.dependence, is_disputed)


def fits_well(analysis: Analysis, choice: ModelChoice, seed: int) -> bool:
    return not analysis.dependence and not is_rejected(
        choice, _checks(analysis, choice.k, seed), analysis.alpha
    )


def assessment_panel(assessment: Assessment, seed: int, finished: bool) -> None:
    analysis, choice = state.current(), assessment.choice
    fits = fits_well(analysis, choice, seed) if finished else None
    with st.container(key="verdict"):
        finding(advice(analysis, choice, fits))
    if finished:
        if found := reservations(analysis, assessment, seed):
            lead = "The evidence is mixed." if fits else "Do not rely on this number."
            st.warning(f"**{lead}** {markdown_text(' '.join(found))}", icon=":material/warning:")
        _share_count(analysis, choice.k, bool(fits) and not _more_patterns(analysis, choice))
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


def _block_checks(checks: dict[str, ModelTest], alpha: float) -> None:
    st.subheader("Are the members of a community alike?", anchor=False)
    nulls = {title: checks[null] for null, title in MODEL_NAMES.items() if null in checks}
    left, right = st.columns(2)
    with left:
        st.write(
            f"We test {PAIRS} random pairs in each community. One draw of pairs is "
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
        st.caption("If a model fits, its pairs' p-values spread evenly. The paper calls this S₁.")


def _structure_checks(s2: ModelTest, spectral: ModelTest | None, alpha: float) -> None:
    st.subheader("Is there any structure at all?", anchor=False)
    left, right = st.columns(2, border=True)
    left.markdown(
        f"**A test of pairs** rejects pure randomness in **{s2.rejection_share(alpha):.0%}** of "
        "draws.\n\nIt has a blind spot: it sees only unequal degrees, so it misses communities "
        "whose members all have about as many edges, however clear they are. The paper calls it S₂."
    )
    if spectral:
        says = "finds structure" if spectral.p_value <= alpha else "finds no sign of structure"
        right.markdown(
            f"**The spectral test** {says} ({p_clause(spectral.p_value)}).\n\nIt compares the "
            "network's strongest pattern with that of random networks with as many edges, so it "
            "sees communities too."
        )


def _share_count(analysis: Analysis, k: int, fits: bool) -> None:
    """Groups mentions the number of a model that fits."""
    if analysis.group_choices.recommended != (recommended := k if fits else None):
        state.choose_groups(recommended=recommended)
    count = state.current().group_count
    with st.container(horizontal=True, vertical_alignment="center"):
        shell.link("Groups", f"See the {count} groups that every page and download uses")
        if k not in (1, count):
            st.button(
                f"Use {k} groups instead",
                on_click=partial(state.choose_groups, count=k),
                help="Changes the number on the Groups page.",
            )
