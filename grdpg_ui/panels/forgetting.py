"""What the server keeps of a visitor, and the button that ends it."""

import streamlit as st

from ..server.cache import LIFETIME_HOURS
from ..visitor import launch
from ..visitor.store import STORE
from ..visitor.tab import this_tab


def _forget() -> None:
    STORE.forget(this_tab())
    if launch.is_at_this_machine():
        launch.saved = None


def forget_control() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Forget my data", help="Removes your work from the server now."):
            st.write(
                "This removes your networks, choices and runs, in every tab of this browser, and "
                "all that was computed from them. It cannot be undone."
            )
            st.button(
                "Forget it all",
                on_click=_forget,
                type="primary",
                help="Files that you have saved are not touched.",
            )
        st.caption(
            "This browser can come back to your work, which stays in the server's memory for up "
            f"to {LIFETIME_HOURS} hours after you leave."
        )
