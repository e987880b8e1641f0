"""GRDPG Explorer. Start it with `make run`, or `streamlit run app.py`."""

import streamlit as st

from grdpg_ui.controls import arrival, shell
from grdpg_ui.controls.sidebar import sidebar
from grdpg_ui.panels.butterflies import butterfly_panel
from grdpg_ui.panels.opening import open_launch_file
from grdpg_ui.server.threads import share_cores
from grdpg_ui.visitor import state

share_cores()
st.set_page_config(layout="wide", page_icon=shell.ICON, initial_sidebar_state="auto")
page = shell.navigation()
shell.style()
arrival.arrive()
open_launch_file()
if page.title not in shell.WITHOUT_SIDEBAR:
    sidebar()
state.write_address()
with st.container():
    arrival.keep()
    arrival.news()
    shell.notices()
    butterfly_panel()
shell.show(page)
