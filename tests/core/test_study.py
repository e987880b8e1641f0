"""One run's trouble is its own, and no worker outlives its program."""

import logging
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
import pytest
from threadpoolctl import threadpool_info

from grdpg_core import NetworkError
from grdpg_core.study import Batch, Study


def study_of(*works):
    return Study([Batch(work, 1) for work in works], list)


@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        (partial(divmod, 1, 0), ZeroDivisionError, "zero"),
        (partial(os._exit, 1), NetworkError, "memory"),
    ],
)
@pytest.mark.slow
def test_a_bystander_keeps_every_batch(fault, error, message):
    def numbered(number):
        return lambda: time.sleep(0.05) or number

    bystander = study_of(*map(numbered, range(16))).outcomes(workers=2)
    first = next(bystander)
    with pytest.raises(error, match=message):
        study_of(fault, fault, fault).run(workers=2)
    assert [first, *bystander] == list(range(16))


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.slow
def test_a_worker_killed_from_outside_costs_nothing():
    outcomes = study_of(*[lambda: time.sleep(0.05) or os.getpid()] * 16).outcomes(workers=2)
    victim = next(outcomes)
    assert victim != os.getpid()
    os.kill(victim, signal.SIGKILL)
    rest = list(outcomes)
    assert len(rest) == 15
    assert rest[-1] != victim


def test_a_daemon_process_does_the_work_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert study_of(os.getpid).run(workers=2) == [os.getpid()]


@pytest.fixture
def threaded_worker():
    """The address of a cluster whose one worker has two threads, and two more for BLAS."""
    distributed = pytest.importorskip("distributed", reason='needs the "cluster" extra')
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.CRITICAL}
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, env={"OPENBLAS_NUM_THREADS": "2"}, **options
    ) as cluster:
        yield cluster.scheduler_address


@pytest.mark.slow
def test_on_dask_a_batch_that_ends_does_not_lift_anothers_limit(threaded_worker):
    from distributed import Client, Event

    def meet(arrived, awaited):
        Event(arrived).set()
        assert Event(awaited).wait(60)
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with Client(threaded_worker), ThreadPoolExecutor() as threads:

        def start(*events):
            return threads.submit(study_of(partial(meet, *events)).run, scheduler=threaded_worker)

        first = start("first began", "second began")
        assert Event("first began").wait(60)
        second = start("second began", "first ended")
        assert first.result() == [{1}]
        Event("first ended").set()
        assert second.result() == [{1}]


@pytest.mark.slow
def test_a_dead_pool_leaves_no_thread_behind():
    before = set(threading.enumerate())
    # More than a pipe holds, so that a thread is still writing when the worker dies.
    heavy = Batch(partial(len, bytes(2**20)), 1)
    with pytest.raises(NetworkError, match="worker died"):
        Study([Batch(partial(os._exit, 1), 1)] * 3 + [heavy] * 3, sum).run(workers=3)
    assert Study([heavy], sum).run(workers=3) == 2**20
    feeders = [t for t in set(threading.enumerate()) - before if t.name == "QueueFeederThread"]
    for feeder in feeders:
        feeder.join(2)
    assert sum(feeder.is_alive() for feeder in feeders) == 1  # That of the living pool.


WATCHED_WORKER = """
import os, time
from grdpg_core.study import workers

# As on Windows, where there is no os.nice and os.getppid never changes.
del os.nice
parent = os.getppid()
os.getppid = lambda: parent
workers._begin_as_worker(parent)
print(os.getpid(), flush=True)
time.sleep(600)
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="imitates Windows")
def test_a_worker_needs_no_posix_to_give_way_and_to_end_with_its_parent():
    start = "import subprocess, sys; subprocess.run([sys.executable, '-c', sys.argv[1]])"
    with subprocess.Popen(
        [sys.executable, "-c", start, WATCHED_WORKER],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
    ) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        try:
            assert worker.nice() >= 10
            parent.kill()
            # The pipe stays open for as long as the worker lives.
            parent.communicate(timeout=30)
        finally:
            with suppress(psutil.NoSuchProcess):
                worker.kill()
