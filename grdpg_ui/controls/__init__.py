"""What every page is built from: the shell, the sidebar, shared widgets and the chart."""

# Whole packages before any of their modules. Python locks a module and then its package, so two
# first visitors who began at different ones would each wait for the other.
import grdpg_core
import grdpg_core.simulation
