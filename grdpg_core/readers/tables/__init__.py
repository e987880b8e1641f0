"""Networks in rows and columns: text, workbooks and DataFrames."""
