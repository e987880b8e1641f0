"""The dashboard without a browser."""

import json
from dataclasses import replace

from streamlit.testing.v1 import AppTest

from grdpg_ui import DASHBOARD
from grdpg_ui.visitor.analysis import UPLOAD, Analysis
from grdpg_ui.visitor.tab import Tab


def app_with(network=None, page="Start", **query):
    app = AppTest.from_file(DASHBOARD / "app.py", default_timeout=120)
    app.query_params.update(query)
    if isinstance(network, str):
        app.query_params["network"], network = network, None
    app.run()
    if network:
        app.session_state["tab"] = Tab(
            Analysis.of_network(UPLOAD, network), own_networks={UPLOAD: network}
        )
    return visit(app, page)


def visit(app, page):
    app.switch_page(f"pages/{page.lower()}.py").run()
    assert not app.exception
    assert app.title
    return app


def finish(app, kind):
    assert app.session_state["tab"].jobs[kind].wait(120)
    app.run()
    assert not app.exception
    assert not app.error
    return app


def widget(app, kind, label):
    return next(w for w in app.get(kind) if w.label == label)


def p_values(app):
    """The view of them, on the Heatmap page or under "Who else is alike"."""
    next(w for w in app.button_group if "p-values" in w.options).set_value("p-values").run()
    assert not app.exception
    return app


def name_boxes(app):
    """What the boxes of the pair are told: their `labels`, `names` and `chosen`."""
    sent = (json.loads(element.proto.json) for element in app.get("bidi_component"))
    data = next(data for data in sent if "labels" in data)
    return data | {"names": json.loads(data["names"])}


def with_pair(app, *pair):
    """As the boxes would choose it, which only a browser can work."""
    tab = app.session_state["tab"]
    tab.analysis = replace(tab.analysis, pair=pair)
    return app.run()


def settings_of(app):
    return app.session_state["tab"].analysis.settings
