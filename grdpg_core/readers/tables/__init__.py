"""Networks in rows and columns: text, workbooks and DataFrames.

These modules serve `read_network`, and are no part of the public API.
"""
