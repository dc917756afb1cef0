"""Prints the tables, in Markdown."""

import os
import platform
import sys
from dataclasses import dataclass
from pathlib import Path

import click

from benchmarks import exports
from benchmarks.measure import ODMTOOLS, Command, Measurement, compile_odmtools, measure
from benchmarks.peers import PEERS, PROGRAMS

BARE_PARSE = (sys.executable, PROGRAMS / "bare_parse.py")
PARTS = ("start", "main", "peers", "shapes", "scale", "memory")
JOBS = ("check", "run")
SMALL_SUBJECTS = 50
MEMORY_LIMITS = ("2GB", "900MB", "400MB", "200MB")
# The wide study has forms of its own, to which the built-in rules and mappings do not apply.
SHAPES = (
    ("An AuditRecord on every item", exports.audited, JOBS),
    ("A long transactional file", exports.transactional, JOBS),
    ("5,000 ItemDefs in 300 groups", exports.wide, ("validate", "extract")),
    ("Most rows fail", exports.failing, JOBS),
)


@dataclass(frozen=True, slots=True)
class Benchmark:
    folder: Path
    subjects: int
    repeats: int

    def start(self) -> None:
        small = exports.make(exports.sample, SMALL_SUBJECTS, self.folder)
        _heading(_size(small), "Time", "Memory")
        commands = [(*ODMTOOLS, "--help"), *(self._job(job, small) for job in JOBS)]
        for name, taken in zip(("--help", *JOBS), measure(commands, self.repeats), strict=True):
            _row(f"`odmtools {name}`", _time(taken), _memory(taken))

    def main(self, with_peers: bool) -> None:
        path = exports.make(exports.sample, self.subjects, self.folder)
        peers = {peer.title: (*peer.command(self.folder), path) for peer in PEERS if with_peers}
        _heading(_size(path), "Time", "Against a bare parse", "Memory")
        titles = ["Bare lxml `iterparse`", *(f"`odmtools {job}`" for job in JOBS), *peers]
        times = measure([(*BARE_PARSE, path), *(self._job(job, path) for job in JOBS)], self.repeats)
        for title, taken in zip(titles, [*times, *measure(list(peers.values()))], strict=True):
            _row(title, _time(taken), _ratio(taken, times[0]), _memory(taken))

    def shapes(self) -> None:
        """Four times the data would take 16 times as long if anything were quadratic."""
        _heading("Shape", "Command", "Time", "Against a bare parse", "Against a quarter of the data", "Memory")
        for title, shape, jobs in SHAPES:
            quarter, whole = (exports.make(shape, self.subjects // part, self.folder) for part in (4, 1))
            for job in jobs:
                bare, less, taken = measure([(*BARE_PARSE, whole), self._job(job, quarter), self._job(job, whole)])
                name = f"{title}: {_size(whole)}" if job == jobs[0] else ""
                _row(name, f"`{job}`", _time(taken), _ratio(taken, bare), _ratio(taken, less), _memory(taken))

    def scale(self) -> None:
        tenth, whole = (exports.make(exports.sample, self.subjects * times, self.folder) for times in (1, 10))
        _heading(_size(whole), "Time", "Against a tenth of the data", "Memory")
        for job in JOBS:
            less, taken = measure([self._job(job, tenth), self._job(job, whole)], self.repeats)
            _row(f"`odmtools {job}`", _time(taken), _ratio(taken, less), _memory(taken))

    def memory(self) -> None:
        path = exports.make(exports.sample, self.subjects, self.folder)
        _heading(f"`run` on {_size(path)}", "Time", "Memory")
        commands = [(*self._job("run", path), "--memory-limit", limit) for limit in MEMORY_LIMITS]
        for limit, taken in zip(MEMORY_LIMITS, measure(commands, self.repeats), strict=True):
            _row(f"`--memory-limit {limit}`", _time(taken), _memory(taken))

    def _job(self, job: str, path: Path) -> Command:
        writes = job in ("run", "extract")
        return (*ODMTOOLS, job, path, *(("--out", self.folder / job) if writes else ("--fail-on", "never")))


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option(
    "--subjects", type=click.IntRange(4), default=1800, show_default=True, help="1,800 have a million values."
)
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True, help="Runs to take the median of.")
@click.option(
    "--folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="build/benchmarks",
    show_default=True,
    help="Where the exports and the peers are kept between runs.",
)
def main(parts: tuple[str, ...], subjects: int, repeats: int, folder: Path) -> None:
    """Time the parts that are named, or all of them."""
    parts = parts or PARTS
    folder.mkdir(parents=True, exist_ok=True)
    compile_odmtools()
    benchmark = Benchmark(folder, subjects, repeats)
    click.echo(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    if "start" in parts:
        benchmark.start()
    if "main" in parts or "peers" in parts:
        benchmark.main(with_peers="peers" in parts)
    if "shapes" in parts:
        benchmark.shapes()
    if "scale" in parts:
        benchmark.scale()
    if "memory" in parts:
        benchmark.memory()


def _heading(*titles: str) -> None:
    click.echo()
    _row(*titles)
    click.echo("|" + "---|" * len(titles))


def _row(*cells: str) -> None:
    click.echo(f"| {' | '.join(cells)} |")


def _size(path: Path) -> str:
    return f"{exports.count_values(path):,} values, {path.stat().st_size / 1e6:,.0f} MB"


def _time(taken: Measurement) -> str:
    return f"{taken.seconds:.{2 if taken.seconds < 1 else 1}f} s"


def _ratio(taken: Measurement, other: Measurement) -> str:
    return f"{taken.seconds / other.seconds:.1f}"


def _memory(taken: Measurement) -> str:
    return f"{taken.megabytes:,.0f} MB" if taken.megabytes else "not measured"


if __name__ == "__main__":
    main()
