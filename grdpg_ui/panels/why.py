"""Why a pair differs, or by how much it still might."""

import streamlit as st

from ..language.escapes import markdown_text
from ..outputs.why import why
from ..visitor.analysis import Analysis


def why_panel(analysis: Analysis, with_table: bool = True) -> None:
    found = why(analysis)
    with st.container(key="why", gap="xsmall"):
        st.markdown(f"**{markdown_text(found.headline)}** {markdown_text(found.details)}")
        if with_table:
            st.html(found.table)
