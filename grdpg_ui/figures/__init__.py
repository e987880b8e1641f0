"""Data in, Plotly figure out. Nothing here knows of Streamlit."""
