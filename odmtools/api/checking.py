"""The jobs whose result is findings."""

from typing import Unpack

from odmtools.api.options import CheckOptions
from odmtools.api.report import Report
from odmtools.api.session import Session
from odmtools.api.stages import Checking, check_codes, check_odm, excuses_of, report_of
from odmtools.core.errors import UsageError
from odmtools.core.paths import File, Files
from odmtools.odm.codes import SCHEMA
from odmtools.output.findings.earlier import read_earlier


def validate(
    files: Files, *, previous: File | None = None, accepted: Files | None = None, **options: Unpack[CheckOptions]
) -> Report:
    """Is it correct ODM? Checks the schema, references and transactions, and each value against the metadata.

    Data with no metadata of its own is held to the study's, if it was collected on the study's forms.
    """
    if options.get("binding") is not None:
        raise UsageError("validate holds an export to its own metadata, and takes no binding.", hint="Use `check`.")
    earlier = read_earlier(previous, accepted)
    with Session(files, check_schema=True, **options) as session:
        check_codes(session)
        excuses = excuses_of(session) if session.fits_study else {}
        if excuses:
            session.fill(must_match=False)
        check_odm(session, excuses)
        return report_of(session, earlier)


def check(
    files: Files, *, previous: File | None = None, accepted: Files | None = None, **options: Unpack[CheckOptions]
) -> Report:
    """Checks each value against the metadata, then runs the study's edit checks.

    `previous` is an earlier run's findings, to tell new from open and resolved. `accepted` is one or more files
    of ids with a reason.
    """
    earlier = read_earlier(previous, accepted)
    with Session(files, **options) as session:
        check_codes(session)
        checking = Checking(session)
        session.fill()
        session.ledger.not_run(SCHEMA, "only validate and run check the schema")
        checking.run()
        return report_of(session, earlier, session.notes())
