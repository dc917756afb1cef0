"""Threads for the many statements that read a finished package."""

from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from odmtools.sdtm.package import Package

_SMALL_RECORDS = 100_000


@contextmanager
def workers(package: Package) -> Iterator[Executor]:
    """A job must use a cursor of its own, as `Table.rows` does. Jobs that have not begun are dropped on an error.

    A small package's time goes into planning, which takes one core a statement. On a large one each statement
    already uses every core, and one at a time keeps memory low.
    """
    is_small = sum(dataset.records for dataset in package.datasets.values()) < _SMALL_RECORDS
    pool = ThreadPoolExecutor(max_workers=2 if is_small else 1)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
