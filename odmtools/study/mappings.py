"""The files in `mappings/`."""

from dataclasses import dataclass
from pathlib import Path

from odmtools.core.errors import Problems


@dataclass(slots=True)
class Mappings:
    pass


def load_mappings(folder: Path, problems: Problems) -> Mappings:
    """Reads the `mappings` folder of a study."""
    return Mappings()
