"""Statements side by side: their order, their errors, and how they are stopped."""

import os
import threading

import duckdb
import pytest

from odmtools.core.engine import Engine
from odmtools.core.workers import side_by_side, workers

ENDLESS = "SELECT max(hash(range)) FROM range(1000000000000)"


@pytest.fixture
def engine(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    return Engine()


def test_results_keep_the_order_of_the_items(engine):
    both = threading.Barrier(2, timeout=60)

    def total(number):
        both.wait()
        return engine.value(f"SELECT sum(range) FROM range({number})")

    assert side_by_side(engine, total, [1_000_000, 4, 5, 3]) == [499_999_500_000, 6, 10, 3]


def test_the_first_items_error_is_raised_though_another_came_sooner(engine):
    second_failed = threading.Event()

    def fail(name):
        if name == "first":
            second_failed.wait(60)
        second_failed.set()
        raise ValueError(name)

    with pytest.raises(ValueError, match="first"):
        side_by_side(engine, fail, ["first", "second"])


def test_an_interruption_stops_the_workers_of_workers_and_leaves_the_engine_usable(engine):
    begun = threading.Event()

    def endless(_):
        begun.set()
        engine.execute(ENDLESS)

    with pytest.raises(KeyboardInterrupt), workers(engine) as pool:
        job = pool.submit(side_by_side, engine, endless, range(3))
        begun.wait(60)
        raise KeyboardInterrupt
    assert isinstance(job.exception(), duckdb.InterruptException)
    assert engine.value("SELECT 1") == 1


def test_little_memory_means_one_statement_at_a_time():
    threads = side_by_side(Engine("150MB"), lambda _: threading.current_thread(), range(3))
    assert set(threads) == {threading.current_thread()}
