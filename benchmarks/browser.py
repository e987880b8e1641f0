"""The dashboard in Chromium: against a one-chart app, and on large networks."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright
from scipy import sparse
from scipy.spatial import KDTree

from grdpg_core import fit, load_dataset
from grdpg_ui.controls.shell import PAGES
from grdpg_ui.language.sentences import p_clause
from tests.browser.driver import Visitor, launch, server, streamlit_command

from .timing import Ratio, large_network, peak_mebibytes

BASELINE = Path(__file__).with_name("one_chart_app.py")
CHART, CLICKS, STARTS = "embedding_out", 16, 5
# From the button's release until a frame with the new text has been painted.
STOPWATCH = """selectors => {
    window.laps = Promise.all(selectors.map(selector => new Promise((done, fail) => {
        const text = () => [...document.querySelectorAll(selector)].map(e => e.textContent).join()
        const before = text()
        document.addEventListener('pointerup', () => {
            setTimeout(() => fail(`${selector} did not change.`), 10000)
            const start = performance.now()
            const look = () => text() && text() !== before
                ? setTimeout(() => done(performance.now() - start)) : requestAnimationFrame(look)
            requestAnimationFrame(look)
        }, {once: true, capture: true})
    })))
}"""
SENTENCE, NAME_TAGS = ".st-key-verdict p", f".st-key-chart_{CHART} .annotation"


@contextmanager
def chromium() -> Iterator[Any]:
    with sync_playwright() as playwright:
        yield launch(playwright)


def _click_seconds(visitor: Visitor, row: int, *watched: str) -> list[float]:
    visitor.point_at_vertex(CHART, row)
    visitor.page.evaluate(STOPWATCH, watched)
    visitor.click()
    seconds = [lap / 1000 for lap in visitor.page.evaluate("window.laps")]
    visitor.settle()
    return seconds


def click_to_verdict() -> Iterator[Ratio]:
    blogs = load_dataset("polblogs")
    model, seconds = fit(blogs, 2), []
    # The blogs that stand most alone, so that a click hits no other.
    gaps = KDTree(model.positions).query(model.positions, 2)[0][:, 1]
    rows = np.argsort(-gaps)[:CLICKS].tolist()
    with (
        chromium() as browser,
        server() as (ours, _),
        server(streamlit_command(BASELINE)) as (bare, _),
    ):
        visitors = Visitor(browser, ours).open("compare?network=polblogs"), Visitor(browser, bare)
        visitors[1].page.goto(bare)
        for row in rows:
            laps = _click_seconds(visitors[0], row, SENTENCE, NAME_TAGS)
            seconds.append(laps + _click_seconds(visitors[1], row, SENTENCE))
            pair = (visitors[0].chosen(f"{place} vertex") for place in ("First", "Second"))
            expected = model.shuffle_test(next(pair), next(pair), "G")
            assert p_clause(expected.p_value) in visitors[0].verdict
    mine, marks, theirs = np.median(seconds[2:], axis=0)
    yield Ratio("click to verdict, on the blogs", "a one-chart app", mine, theirs)
    yield Ratio("the same click, until the ellipses have moved", "a one-chart app", marks, theirs)


def start_to_first_chart() -> Iterator[Ratio]:
    seconds = np.empty((STARTS, 2))
    with chromium() as browser:
        for row in seconds:
            for place, command in enumerate((streamlit_command(), streamlit_command(BASELINE))):
                visitor, start = Visitor(browser, ""), time.perf_counter()
                with server(command) as (address, _):
                    visitor.page.goto(address)
                    visitor.page.wait_for_function("document.querySelector('.scatterlayer .point')")
                    row[place] = time.perf_counter() - start
                    visitor.context.close()
    mine, theirs = np.median(seconds, axis=0)
    yield Ratio("start of the server to the first chart", "a one-chart app", mine, theirs)


def large_network_pages() -> Iterator[str]:
    """Seconds until each page is at rest, on its first visit, and the server's peak memory."""
    yield "| vertices | edges | upload | " + " | ".join(PAGES) + " | peak memory |"
    yield "|--:" * (len(PAGES) + 4) + "|"
    for n in (10_000, 100_000):
        network = large_network(n, 20 * n)
        edges = sparse.triu(network.adjacency).tocoo()
        with (
            tempfile.TemporaryDirectory() as folder,
            chromium() as browser,
            server() as (at, process),
        ):
            file = Path(folder, "large.csv")
            pd.DataFrame({"source": edges.row, "target": edges.col}).to_csv(file, index=False)
            visitor, cells = Visitor(browser, at).open("network"), []
            for step in (None, *PAGES):
                start = time.perf_counter()
                visitor.go(step) if step else visitor.upload(file)
                cells.append(f"{time.perf_counter() - start - visitor.REST_MS / 1000:.1f}")
                assert not visitor.page.get_by_test_id("stException").count()
                if step == "Compare":
                    pair = [box.input_value() for box in visitor.page.get_by_role("textbox").all()]
                    expected = fit(network, 4).shuffle_test(f"v{pair[0]}", f"v{pair[1]}", "G")
                    assert p_clause(expected.p_value) in visitor.verdict
            memory = peak_mebibytes(process.pid)
        yield f"| {n:,} | {network.n_edges:,} | {' | '.join(cells)} | {memory} MiB |"
