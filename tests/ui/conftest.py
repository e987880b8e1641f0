import pytest

from grdpg_ui.server import jobs


@pytest.fixture(autouse=True)
def no_run_outlives_its_test(monkeypatch):
    """An AppTest never closes its tab, so its runs would keep the workers from later tests."""
    stops, begin = [], jobs.Job._begin

    def recorded(job, run):
        stops.append(run.stop)
        begin(job, run)

    monkeypatch.setattr(jobs.Job, "_begin", recorded)
    yield
    for stop in stops:
        stop.set()
