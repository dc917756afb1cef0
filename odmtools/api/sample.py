"""Made-up clinical data, to try the tools on."""

import gzip
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from odmtools.core.errors import UsageError
from odmtools.core.paths import File
from odmtools.core.progress import Progress, no_progress
from odmtools.output.files import atomic_file
from odmtools.sampling import DEFAULT_ERROR_RATE, DEFAULT_SEED, DEFAULT_SUBJECTS
from odmtools.sampling.planting import Planter
from odmtools.sampling.records import Subject
from odmtools.sampling.trial import make_subjects
from odmtools.sampling.writer import odm_chunks


def sample(
    out: File,
    *,
    subjects: int = DEFAULT_SUBJECTS,
    seed: int = DEFAULT_SEED,
    error_rate: float = DEFAULT_ERROR_RATE,
    progress: Progress = no_progress,
) -> dict[str, int]:
    """Writes a made-up brain tumour trial on the BTTC forms, as ODM 1.3.2. The same arguments give the same bytes.

    `error_rate` is the share of forms that get a mistake. A name that ends in `.gz` is compressed, and `-` is
    standard output. Returns how many mistakes were made, by the code of the check that finds them.
    """
    if subjects < 1:
        raise UsageError(f"A sample cannot have {subjects} subjects.", hint="Ask for 1 or more.")
    if not 0 <= error_rate <= 1:
        raise UsageError(f"The error rate {error_rate} is not a share of the forms.", hint="Give one from 0 to 1.")
    planter = Planter(error_rate, seed)

    def trial() -> Iterator[Subject]:
        for done, subject in enumerate(make_subjects(subjects, seed), 1):
            planter.plant(subject)
            yield subject
            progress("Writing", done, subjects)

    with _opened(Path(out)) as file:
        file.writelines(odm_chunks(trial()))
    return dict(sorted(planter.planted.items()))


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO | gzip.GzipFile]:
    if str(path) == "-":
        yield sys.stdout.buffer
        return
    with atomic_file(path) as draft, draft.open("wb") as file:
        if path.suffix.lower() != ".gz":
            yield file
            return
        # With no name or time in its header, the compressed file is reproducible too.
        with gzip.GzipFile(filename="", mode="wb", compresslevel=3, fileobj=file, mtime=0) as compressed:
            yield compressed
