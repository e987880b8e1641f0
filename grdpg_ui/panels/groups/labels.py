"""Do the labels differ?"""

import streamlit as st

from ...controls.chart import chart
from ...controls.widgets import finding, seed_input, table
from ...figures.role_map import group_map
from ...language.escapes import markdown_text
from ...language.groups import label_details
from ...outputs.groups import label_finding, label_pair_grid, tested_labels
from ...visitor.analysis import Analysis
from ..observed import lacks_test

TITLES = {"explained": "spread explained", "p_value": "p-value", "p_adjusted": "corrected"}


def labels_panel(analysis: Analysis) -> None:
    attribute, alpha = analysis.attribute, analysis.alpha
    if attribute is None:
        st.info("This network has no labels to test. Add some on the Network page.")
        return
    if lacks_test(analysis):
        return
    verdict = st.container(key="verdict")
    with st.container(horizontal=True, vertical_alignment="center"):
        details, seed = st.container(), seed_input("labels_seed")
    with st.spinner("Dealing the labels out again"):
        found = tested_labels(analysis, attribute, seed)
    outcome, sentence = label_finding(analysis, attribute, found)
    with verdict:
        finding(markdown_text(sentence), outcome)
    details.write(markdown_text(label_details(found, alpha, analysis.noun)))
    columns = st.columns(2 if len(found.pairs) > 1 else 1, gap="medium")
    with columns[0]:
        alt = f"The {analysis.noun.many}, coloured by their label"
        chart(group_map(analysis, analysis.labels), "label_map", alt)
        st.caption(
            "We deal the labels out again at random, and see how often they then lie as far apart. "
            "That is fair only to labels that were not themselves made from these links."
        )
    if len(found.pairs) > 1:
        with columns[1]:
            chart(label_pair_grid(found, alpha), "label_pairs", "The p-value of each two labels")
            st.caption("Each two labels, corrected by Benjamini and Hochberg's method.")
        with st.expander("As a table"):
            pairs = found.pairs.drop(columns="least_p_value").rename(columns=TITLES)
            table(pairs, "label_pairs", {"spread explained": "percent", "p-value": "%.4f"})
