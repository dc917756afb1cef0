"""Times a whole process, and takes its peak memory."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import odmtools

ODMTOOLS = (sys.executable, "-m", "odmtools")

Command = Sequence[str | os.PathLike[str]]


@dataclass(frozen=True, slots=True)
class Measurement:
    seconds: float
    # None on Windows, which does not tell it.
    megabytes: float | None


def measure(commands: Sequence[Command], repeats: int = 1) -> list[Measurement]:
    """The median time and the highest memory of each command. They take turns, since a machine's speed drifts."""
    rounds = [[_run(command) for command in commands] for _ in range(repeats)]
    return [_summary(runs) for runs in zip(*rounds, strict=True)]


def compile_odmtools() -> None:
    """An installed copy has its bytecode, and a checkout may not."""
    compileall.compile_dir(Path(odmtools.__file__).parent, quiet=1)


def _summary(runs: Sequence[Measurement]) -> Measurement:
    memory = max((run.megabytes for run in runs if run.megabytes), default=None)
    return Measurement(median(run.seconds for run in runs), memory)


def _run(command: Command) -> Measurement:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors) as process:
            megabytes = _wait(process)
        seconds = time.perf_counter() - start
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read().decode(errors='replace')}")
    return Measurement(seconds, megabytes)


def _wait(process: subprocess.Popen[bytes]) -> float | None:
    if sys.platform == "win32":
        process.wait()
        return None
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
