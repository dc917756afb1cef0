"""The steps that `validate`, `check`, `convert` and `run` are made of."""

from collections.abc import Sequence
from pathlib import Path

from odmtools.api.report import Report
from odmtools.api.session import Session
from odmtools.checks.cells import check_cells
from odmtools.checks.derived import DERIVED, check_derived
from odmtools.checks.mandatory import Excuses, check_mandatory, plan_excuses
from odmtools.checks.references import check_references
from odmtools.checks.rule_plan import plan_rules
from odmtools.checks.rules import run_rules
from odmtools.checks.structure import check_structure
from odmtools.checks.values import check_values
from odmtools.core.errors import suggest
from odmtools.core.workers import workers
from odmtools.odm.codes import ODM_CHECKS
from odmtools.output.findings.earlier import Earlier
from odmtools.sdtm.codes import CONVERSION_CHECKS
from odmtools.sdtm.conformance import CONFORMANCE_CHECKS
from odmtools.sdtm.package import Package
from odmtools.tables.codes import BINDING_CHECKS

BUILT_IN_CHECKS = (*ODM_CHECKS, DERIVED, *BINDING_CHECKS, *CONVERSION_CHECKS, *CONFORMANCE_CHECKS)


class Checking:
    """Plans the checks when it is made, and runs them once the session's tables are filled."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._excuses = excuses_of(session)
        self._rules = plan_rules(session.study.rules, session.catalog, session.problems)

    def run(self) -> None:
        session, page = self._session, self._session.ledger.page()
        session.progress("Checking values", 0, None)
        with workers(session.engine) as pool:
            built_in = pool.submit(self._run_built_in)
            run_rules(self._rules, session.catalog, page, session.progress)
            built_in.result()
        session.ledger.take(page)

    def _run_built_in(self) -> None:
        session = self._session
        check_odm(session, self._excuses)
        check_cells(session.catalog, session.export, session.ledger)
        check_derived(session.computations, session.catalog, session.ledger)


def excuses_of(session: Session) -> Excuses:
    forms = session.study.definitions
    return plan_excuses(forms, session.catalog, session.problems) if forms and not session.binding_path else {}


def check_odm(session: Session, excuses: Excuses) -> None:
    """The checks that need metadata alone."""
    export, ledger = session.export, session.ledger
    check_references(export, ledger)
    check_structure(export, ledger)
    check_mandatory(export, ledger, excuses)
    check_values(export, ledger, session.settings, session.units)


def check_codes(session: Session) -> None:
    """Reports the codes that the study or the user names and no check has, and those that two checks have."""
    study, built_in = session.study, [check.code for check in BUILT_IN_CHECKS]
    for rule in (rule for rule in study.rules if rule.code.upper() in built_in):
        session.problems.add(f"{rule.code} is the code of a built-in check.", rule.place("code"), "Choose another.")
    if any(problem.place and Path(problem.place.file).parent.name == "rules" for problem in session.problems.found):
        return  # A rule file that could not be read may hold the code.
    codes = [*built_in, *(rule.code for rule in study.rules)]
    for code, place in study.override_places.items():
        if code not in codes:
            session.problems.add(f"There is no check {code}.", place, suggest(code, codes))
    session.ledger.policy.require_known(codes, session.problems)


def report_of(session: Session, earlier: Earlier, notes: Sequence[str] = (), package: Package | None = None) -> Report:
    session.keep()
    date_format = str(session.settings["date_format"])
    return Report(session.ledger, session.export, earlier, notes=notes, package=package, date_format=date_format)
