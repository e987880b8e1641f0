"""GRDPG Explorer. Start it with `make run`, or `streamlit run app.py`."""

import streamlit as st

from grdpg_ui.server.memory import use_one_heap
from grdpg_ui.warming import fetch_plotly

# Before the other imports, which take a second on a server's first visit.
use_one_heap()
fetch_plotly()

from grdpg_ui.controls import arrival, gate, shell
from grdpg_ui.controls.sidebar import sidebar
from grdpg_ui.panels.butterflies import butterfly_panel
from grdpg_ui.panels.opening import open_launch_file
from grdpg_ui.server.threads import share_cores
from grdpg_ui.visitor import state

share_cores()
gate.allow_uploads()
st.set_page_config(layout="wide", page_icon=shell.ICON, initial_sidebar_state="auto")
is_open = gate.is_open()
page = shell.navigation(is_shown=is_open)
shell.style()
if not is_open:
    gate.ask()
arrival.arrive()
open_launch_file()
if page.title not in shell.WITHOUT_SIDEBAR:
    sidebar(page.title)
state.write_address()
with st.container():
    gate.keep()
    arrival.keep()
    arrival.news()
    shell.notices()
if page.title not in shell.WITHOUT_SIDEBAR:
    butterfly_panel()
shell.show(page)
