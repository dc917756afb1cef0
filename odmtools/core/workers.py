"""Runs statements side by side. DuckDB plans each on one core, and splits only large tables among several."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

from odmtools.core.engine import Engine, cores

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_NAME = "odmtools-worker"
# Python's own share of the work limits what more threads could gain.
_MOST_THREADS = 4
_BYTES_FOR_A_THREAD = 100_000_000


@contextmanager
def workers(engine: Engine) -> Iterator[Executor]:
    """As many threads as there are cores and memory for. An error in the block stops their work."""
    threads = min(cores(), _MOST_THREADS, engine.spare_memory() // _BYTES_FOR_A_THREAD)
    pool = ThreadPoolExecutor(threads, _NAME) if threads > 1 else _AtOnce()
    try:
        yield pool
    except BaseException:
        # A worker leaves the others alone, so that none fails before its own error is seen.
        is_worker = threading.current_thread().name.startswith(_NAME)
        with nullcontext() if is_worker else engine.stopping():
            pool.shutdown(cancel_futures=True)
        raise
    pool.shutdown()


def side_by_side(engine: Engine, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """The results in the items' order. Of several errors, the first item's is raised."""
    with workers(engine) as pool:
        return list(pool.map(work, items))


class _AtOnce(Executor):
    """Does each job in the calling thread, so that no two statements share the memory."""

    def submit(self, work: Callable[..., _Result], /, *args: Any, **options: Any) -> Future[_Result]:
        done = Future[_Result]()
        done.set_result(work(*args, **options))
        return done
