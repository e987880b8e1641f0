"""Long work, cut into batches that give the same answer on any number of workers."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, takewhile
from typing import Any, Generic, TypeVar

import numpy as np

from .arrays import Floats
from .errors import NetworkError
from .options import check_count

Result = TypeVar("Result")
Part = TypeVar("Part")

BATCH_SECONDS = 0.4
WORTH_A_POOL_SECONDS = 3.0


def generator(seed: int, *path: int) -> np.random.Generator:
    """An independent stream for each path, so that no draw depends on who drew before."""
    check_count("seed", seed, least=0)
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=path)))


def simulated_p_value(observed: float, null: Floats) -> float:
    """(1 + exceedances) / (1 + draws): the observed value counts as one more draw."""
    return (1 + int((null >= observed).sum())) / (1 + len(null))


@dataclass(frozen=True)
class Batch:
    """A function that can be sent to a worker, and a rough guess of its time on one core."""

    work: Callable[[], Any]
    seconds: float


def batches_of(work: Callable[[range], Any], count: int, seconds_each: float) -> list[Batch]:
    """Replicates 0 to count - 1; several to a batch, to share the cost of setting up."""
    step = max(4 if seconds_each < 1 else 1, int(BATCH_SECONDS / seconds_each))
    ranges = [range(start, min(start + step, count)) for start in range(0, count, step)]
    return [Batch(partial(work, part), len(part) * seconds_each) for part in ranges]


@dataclass(frozen=True, eq=False)
class Study(Generic[Result]):
    """`summarize` takes the outcomes of the first batches, however many (at least one) are done."""

    batches: Sequence[Batch]
    summarize: Callable[[list[Any]], Result]

    @property
    def seconds(self) -> float:
        return sum(batch.seconds for batch in self.batches)

    def then(self, finish: Callable[[Result], Part]) -> "Study[Part]":
        return Study(self.batches, lambda outcomes: finish(self.summarize(outcomes)))

    def run(self, workers: int | None = None, scheduler: str | None = None) -> Result:
        """On all cores by default, unless it is short; or on the Dask cluster at `scheduler`."""
        return self.summarize(list(self.outcomes(workers, scheduler)))

    def outcomes(
        self,
        workers: int | None = None,
        scheduler: str | None = None,
        stopped: Callable[[], bool] = lambda: False,
    ) -> Iterator[Any]:
        """Each batch's outcome, in order. Once `stopped()` is true, no further batch starts."""
        from joblib import Parallel, delayed, parallel_config

        if workers is not None:
            check_count("workers", workers)
        elif scheduler is None and self.seconds < WORTH_A_POOL_SECONDS:
            workers = 1
        with ExitStack() as stack:
            if scheduler is None:
                pool = {"inner_max_num_threads": 1, "initializer": _give_way}
                stack.enter_context(parallel_config("loky", **pool))
            else:
                stack.enter_context(_dask_client(scheduler))
                stack.enter_context(parallel_config("dask"))
            # Abandoning joblib's generator would kill workers that other runs share.
            wanted = takewhile(lambda _: not stopped(), self.batches)
            parallel = Parallel(workers or -1, return_as="generator", batch_size=1)
            yield from parallel(delayed(_on_one_thread)(batch.work) for batch in wanted)


def in_turn(studies: Sequence[Study[Any]]) -> Study[list[Any]]:
    """One study whose result lists those of the studies that have begun."""
    starts = [0, *accumulate(len(study.batches) for study in studies)]

    def summarize(outcomes: list[Any]) -> list[Any]:
        return [
            study.summarize(outcomes[start:stop])
            for study, start, stop in zip(studies, starts, starts[1:], strict=False)
            if start < len(outcomes)
        ]

    return Study([batch for study in studies for batch in study.batches], summarize)


def _on_one_thread(work: Callable[[], Any]) -> Any:
    """Threaded sums round differently, and would crowd the other workers."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        return work()


def _give_way() -> None:
    """Workers run at low priority, so that a dashboard beside them stays quick."""
    if hasattr(os, "nice"):
        os.nice(10)


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise NetworkError(
            'A scheduler needs Dask. Install the "cluster" extra: pip install ".[cluster]".'
        ) from error
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise NetworkError(
            f'No Dask scheduler answered at "{address}" ({error}). Check the address, or leave '
            "it out to use this machine."
        ) from error
    try:
        client.wait_for_workers(1, timeout=30)
    except TimeoutError as error:
        client.close()
        raise NetworkError(f'The scheduler at "{address}" has no workers. Start one.') from error
    return client
