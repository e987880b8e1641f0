import re
from decimal import Decimal
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from tests.released.pinned import each_entry

APP = Path(__file__).parents[2] / "app.py"
ADDRESSES = [
    "v=1&network=football&d=5&test=G&embedding=regularized&variance=residual&signature=auto"
    "&alpha=0.01&label=conference+%28Evans%29&a=TexasA%26M&b=Iowa",
    "v=1&network=polblogs&d=2&test=G_anchored&embedding=laplacian&variance=plugin&signature=auto"
    "&alpha=0.1&label=leaning&a=prospect.org%2Fweblog&b=wonkette.com",
    "v=1&network=polblogs_directed&d=3&test=G&embedding=adjacency&variance=steadied&signature=auto"
    "&direction=in&alpha=0.05&label=leaning&a=dailykos.com&b=instapundit.com",
    "v=1&network=synthetic_pabm&d=4&test=PABM&embedding=adjacency&variance=residual&signature=3-1"
    "&alternative=greater&alpha=0.005&label=community&a=v7&b=v300",
    "v=1&network=karate&d=2&test=G_score&embedding=adjacency&variance=fan&signature=auto"
    "&alpha=0.001&a=3&b=30",
    "network=polbooks&test=G_summed",
]


def opened(query, page=None):
    app = AppTest.from_file(APP, default_timeout=120)
    app.query_params.update(query)
    if page:
        app.switch_page(f"pages/{page}.py")
    assert not app.run().exception
    assert not app.error
    assert app.title
    return app


@pytest.mark.parametrize("address", ADDRESSES)
def test_an_address_opens_whole(address):
    """The dashboard rewrites its address to say what it shows, so a part that it dropped shows."""
    query = dict(parse_qsl(address))
    app = opened(query)
    assert {"v", "a", "b"} <= set(app.query_params)
    shown = {name: "".join(value) for name, value in app.query_params.items()}
    query.pop("v", None)
    assert query.items() <= shown.items()
    assert not any("address" in warning.value for warning in app.warning)


@each_entry("addresses.json")
def test_an_address_shows_its_numbers(folder, key, pinned):
    app = opened(dict(parse_qsl(key)), "compare")
    shown = {name: "".join(value) for name, value in app.query_params.items()}
    assert pinned["settings"].items() <= shown.items()
    text = " ".join(part.value for part in (*app.metric, *app.markdown, *app.caption))
    numbers = re.findall(r"-?\d[\d,]*\.?\d*", text.replace("\\", "").replace("−", "-"))
    for number in map(Decimal, pinned["numbers"]):
        assert number in {Decimal(found.replace(",", "")).quantize(number) for found in numbers}


def test_the_pages_keep_their_paths(monkeypatch):
    paths, navigation = set(), st.navigation

    def spy(pages, **options):
        sections = pages.values() if isinstance(pages, dict) else [pages]
        paths.update(page.url_path for section in sections for page in section)
        return navigation(pages, **options)

    monkeypatch.setattr(st, "navigation", spy)
    opened({})
    released = "/ /tour /network /embedding /compare /heatmap /models /simulate /paper /save"
    assert {*released.split(), "/groups"} <= {f"/{path}" for path in paths}
