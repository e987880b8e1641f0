from grdpg_ui.controls import shell
from grdpg_ui.controls.widgets import switch
from grdpg_ui.panels.accuracy import accuracy_panel
from grdpg_ui.panels.heatmap import distance_panel, follow_click, p_value_panel
from grdpg_ui.visitor import state

VIEWS = {
    "How different": distance_panel,
    "p-values": p_value_panel,
    "Accuracy against labels": accuracy_panel,
}

with shell.page("Who is like whom?"):
    follow_click()
    offered = list(VIEWS)[0 if state.current().is_of_roles else 1 :]
    meaning = "How far apart each two are, how surely they differ, or how that matches the labels."
    view = switch("View", offered, f"heatmap_view_{len(offered)}", meaning)
    VIEWS[view](shell.fitted())
