"""Readings wait for one another by what they will take, not by the size of their files."""

import gzip
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from streamlit.testing.v1 import AppTest

from grdpg_core import NetworkError, read_network
from grdpg_core.readers import inspect_network, room
from grdpg_ui.server.admission import ADMISSION, Admission, Busy
from grdpg_ui.visitor.saved.file import open_saved
from tests.readers.large_files import listed, repeating_ods, with_upload
from tests.ui.panels.test_upload_panel import drop, labelled, page, run

MB = 2**20
SMALL = listed("csv", 30, 90)
# Each is small as a file.
LARGE = {
    "packed": gzip.compress(SMALL + b"#" + b" " * 8 * MB),
    "declared": b"*Vertices 60000\n*Edges\n1 2\n2 3\n",
    "repeated": repeating_ods(100_000, 20),
}


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr("grdpg_ui.server.admission.PATIENCE_SECONDS", 0.01)


@contextmanager
def occupied(admission, n_bytes):
    """Another visitor's reading is under way. It ends when what is yielded is called."""
    begun, may_end = threading.Event(), threading.Event()

    @room.guarded()
    def work():
        room.announce("all", n_bytes)
        begun.set()
        may_end.wait()

    with ThreadPoolExecutor(1) as threads:
        other = threads.submit(admission.run, work)
        try:
            assert begun.wait(30)
            yield may_end.set
        finally:
            may_end.set()
            other.result()


@pytest.mark.parametrize("name", LARGE)
def test_a_large_reading_gives_up_while_small_ones_go_on(name):
    admission = Admission(500 * MB)
    with occupied(admission, 490 * MB):
        with pytest.raises(Busy, match="Try again"):
            admission.run(lambda: inspect_network(LARGE[name]))
        assert admission.run(lambda: read_network(SMALL)).n_edges == 90


def test_a_saved_analysis_waits_by_what_it_holds():
    admission, data = Admission(500 * MB), with_upload(48)
    assert len(data) < MB
    with occupied(admission, 490 * MB), pytest.raises(Busy):
        admission.run(lambda: open_saved(data))
    assert len(admission.run(lambda: open_saved(data)).origin.file.data) == 48 * MB


def test_readings_that_fit_go_side_by_side():
    admission = Admission(500 * MB)
    with occupied(admission, 100 * MB):
        assert admission.run(lambda: read_network(LARGE["packed"])).n_edges == 90


def test_a_reading_starts_again_when_there_is_room():
    admission, starts = Admission(500 * MB), []
    with occupied(admission, 10**12) as end:

        def work():
            starts.append(True)
            try:
                return read_network(LARGE["packed"])
            finally:
                end()

        assert admission.run(work, patience=60).n_edges == 90
    assert len(starts) == 2


def test_a_reading_that_fails_gives_its_room_back():
    admission = Admission(500 * MB)
    with pytest.raises(NetworkError, match="whole number"):
        admission.run(lambda: read_network(b"*Vertices 900000\n*Edges\n1 x"))
    assert admission.run(lambda: read_network(LARGE["packed"])).n_edges == 90


def test_a_crowd_that_keeps_growing_stays_within_the_budget_and_all_get_through():
    admission, holding, totals = Admission(500 * MB), {}, []

    @room.guarded()
    def work():
        try:
            for megabytes in (40, 120, 240):
                room.announce("all", megabytes * MB)
                holding[threading.get_ident()] = megabytes
                totals.append(sum(holding.values()))
                threading.Event().wait(0.005)
            return True
        finally:
            holding.pop(threading.get_ident(), None)

    with ThreadPoolExecutor(20) as threads:
        assert all(threads.map(admission.run, [work] * 20, [60] * 20))
    assert 240 < max(totals) <= 500


def test_the_panel_of_a_busy_server_keeps_the_file_and_offers_to_try_again():
    run(app := AppTest.from_function(page))
    with occupied(ADMISSION, 10**12):
        assert len(drop(app, SMALL)) == 1
        assert len(drop(app, LARGE["packed"], "large.gz")) == 1
        assert "reading other large files" in app.warning[0].value
    labelled(app.button, "Try again").click()
    run(app)
    assert "is ready" in app.success[0].value
    assert "large" in app.success[0].value
