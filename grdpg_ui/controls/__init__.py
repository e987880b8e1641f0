"""What every page is built from: the shell, the sidebar, shared widgets and the chart."""
