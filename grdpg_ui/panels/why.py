"""How much a pair differs, and in what."""

import streamlit as st

from ..language.escapes import markdown_text
from ..outputs.why import size_ruler, why
from ..visitor.analysis import Analysis


def ruler_panel(analysis: Analysis) -> None:
    if shown := size_ruler(analysis):
        st.html(shown)


def why_panel(analysis: Analysis, is_brief: bool = False) -> None:
    found = why(analysis)
    with st.container(key="why", gap="xsmall"):
        st.markdown(f"**{markdown_text(found.headline)}** {markdown_text(found.details)}")
        if not is_brief:
            st.html(found.table)
