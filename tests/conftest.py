import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support import ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of reference material, which is kept outside the project."""
    folder = Path(os.environ.get("ODMTOOLS_REFERENCE") or ROOT.parent / "shared")
    if not (folder / "odm").is_dir():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"No reference material in {folder}. Set ODMTOOLS_REFERENCE to its folder.")
    return folder
