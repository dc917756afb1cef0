"""Where the values of SDTM records came from."""

from typing import Unpack

from odmtools.api.options import StudyOptions
from odmtools.api.session import Session
from odmtools.core.errors import UsageError, suggest
from odmtools.core.paths import Files
from odmtools.core.sql import literal
from odmtools.core.table import Table
from odmtools.sdtm.convert import convert
from odmtools.sdtm.package import Dataset
from odmtools.sdtm.plan import plan_conversion


def trace(
    files: Files, domain: str, subject: str | None = None, seq: int | None = None, **options: Unpack[StudyOptions]
) -> Table:
    """The sources of each value of a domain's records, with their supplemental qualifiers.

    `subject` is a USUBJID or the subject's label, and `seq` a --SEQ; either narrows the records. A value has a row
    for each ItemData that it was made from, with its file and line, or one row with its derivation alone.
    """
    domain = domain.strip().upper().removeprefix("SUPP")
    with Session(files, **options) as session:
        plan = plan_conversion(session.catalog, session.study, session.problems)
        session.problems.raise_any()
        mapped = [each.outline.name for each in plan.domains]
        if domain not in mapped:
            raise UsageError(f"The study maps no domain {domain}.", hint=suggest(domain, mapped))
        session.fill()
        plan.domains = [each for each in plan.domains if each.outline.name in ("DM", domain)]
        dataset = convert(plan, session.catalog, session.export, session.ledger).datasets.get(domain)
        if not (dataset and dataset.lineage):
            raise UsageError(f"The export gives no {domain} record.", hint="`odmtools convert` lists what it gives.")
        where = _of_subject(dataset, subject)
        if seq is not None:
            where += _numbered(dataset, where, seq)
        session.keep()
        return Table(session.engine, dataset.lineage(where))


def _of_subject(dataset: Dataset, subject: str | None) -> str:
    if subject is None:
        return "true"
    if not dataset.variable("USUBJID"):
        raise UsageError(f"{dataset.name} has no subjects.", hint="Leave out --subject.")
    known = dataset.engine.rows(
        f"SELECT DISTINCT USUBJID, subject FROM {dataset.relation} JOIN odm.subjects USING (subject_id) ORDER BY ALL"
    )
    found = [row[0] for row in known if row[0] == subject] or [row[0] for row in known if row[1] == subject]
    if not found:
        hint = suggest(subject, [name for row in known for name in row if name])
        raise UsageError(f"{dataset.name} has no record of the subject {subject}.", hint=hint)
    if len(found) > 1:
        raise UsageError(f"Several subjects are called {subject}.", hint=f"Give one USUBJID: {', '.join(found)}.")
    return f"USUBJID = {literal(found[0])}"


def _numbered(dataset: Dataset, where: str, seq: int) -> str:
    number = f"{dataset.name}SEQ"
    if not dataset.variable(number):
        if dataset.variable("USUBJID"):
            # A subject's one record, as in DM, is its first.
            if seq != 1:
                raise UsageError(f"{dataset.name} has no {number}.", hint="Leave out --seq.")
            return ""
        number = "_row"
    [(found, last)] = dataset.engine.rows(
        f"SELECT bool_or({number} = {seq}), max({number})::BIGINT FROM {dataset.relation} WHERE {where}"
    )
    if not found:
        raise UsageError(f"{dataset.name} has no such record {seq}.", hint=f"The last is {last}.")
    return f" AND {number} = {seq}"
