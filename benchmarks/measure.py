"""Times a whole process, and takes its peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

ODMTOOLS = (sys.executable, "-m", "odmtools")

Command = Sequence[str | os.PathLike[str]]


@dataclass(frozen=True, slots=True)
class Measurement:
    seconds: float
    # None on Windows, which does not tell it.
    megabytes: float | None


def measure(command: Command, repeats: int = 1) -> Measurement:
    """The median time and the highest memory of some runs."""
    runs = [_run(command) for _ in range(repeats)]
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
