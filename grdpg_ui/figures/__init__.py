"""Data in, Plotly figure out. Nothing here knows of Streamlit."""

# Plotly uses pandas if it finds it among the modules, even while another visitor's thread is still
# loading it. So it must be whole before any figure is made.
import pandas
