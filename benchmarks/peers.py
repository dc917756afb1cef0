"""The other tools, each in a virtual environment of its own."""

import subprocess
import sys
import venv
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import Command

PROGRAMS = Path(__file__).parent / "programs"


@dataclass(frozen=True, slots=True)
class Peer:
    title: str
    program: str
    requirements: tuple[str, ...]

    def command(self, folder: Path) -> Command:
        """Installs the tool if it is not there yet. The command lacks only the export's path."""
        home = folder / f"venv-{self.program}"
        python = home / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        if not python.exists():
            venv.create(home, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *self.requirements], check=True, stdout=sys.stderr)
        return (python, PROGRAMS / f"{self.program}.py")


PEERS = (
    Peer("cdiscbuilder 2.2.0, parse and VS alone", "cdiscbuilder_vs", ("cdiscbuilder==2.2.0", "pyarrow")),
    Peer("odmlib 0.2.1, load alone", "odmlib_load", ("odmlib==0.2.1",)),
)
