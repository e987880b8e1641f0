"""Why a pair differs, or by how much it still might."""

import streamlit as st

from ..language.escapes import markdown_text
from ..outputs.why import why
from ..visitor.analysis import Analysis


def why_panel(analysis: Analysis, is_brief: bool = False) -> None:
    found = why(analysis, is_brief=is_brief)
    with st.container(key="why", gap="xsmall"):
        st.markdown(f"**{markdown_text(found.headline)}** {markdown_text(found.details)}")
        if not is_brief:
            st.html(found.table)
