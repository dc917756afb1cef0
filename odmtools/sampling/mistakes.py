"""The mistakes that sites make, each with the code of the check that finds it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta

from odmtools.sampling.milestones import STATUS_DIED, STATUS_UNKNOWN
from odmtools.sampling.records import Form, Row, Subject

# Changes a form of a subject, or returns False because the mistake cannot be made there.
Change = Callable[[Form, Subject], bool]

_LONG_TEXT = (
    "Discussed at length with the patient and the family, who report that it began some days after the last visit "
    "and has not changed since then"
)


@dataclass(frozen=True, slots=True)
class Mistake:
    code: str
    form: str
    change: Change
    # Where it is made, if elsewhere it would hide another mistake or set off more checks.
    event: str = ""


def _edit(table: str, values: Row | Callable[[Row], Row], **where: object) -> Change:
    """Overwrites values in the first row that has the values of `where`."""

    def change(form: Form, _subject: Subject) -> bool:
        for row in form.rows(table):
            if all(row.get(name) == value for name, value in where.items()):
                row.update(values(row) if callable(values) else values)
                return True
        return False

    return change


def _redate(row: Row, item: str, day: date) -> Row:
    return {item: day, **{derived: None for derived in ("CRSNUM", "CRSDY") if derived in row}}


def _day(row: Row, item: str) -> date:
    return date.fromisoformat(str(row[item])[:10])


def _future(table: str, item: str, **where: object) -> Change:
    """Two digits of the year change places: 2024 becomes 2204."""

    def mistyped(row: Row) -> Row:
        day = _day(row, item)
        return _redate(row, item, day.replace(year=day.year + 180))

    return _edit(table, mistyped, **where)


def _negative(item: str) -> Change:
    return _edit("VS", lambda row: {item: f"-{row[item]}"})


def _bsa_times(factor: float) -> Change:
    return _edit("VS", lambda row: {"BSA_VSORRES": f"{float(str(row['BSA_VSORRES'])) * factor:.2f}"})


def _entered_twice(table: str) -> Change:
    def change(form: Form, _subject: Subject) -> bool:
        form.rows(table).append(dict(form.row(table)))
        return True

    return change


def _change_without_results(form: Form, _subject: Subject) -> bool:
    return form.row("PE_EXAM").get("PECHGPRV") == "Y" and bool(form.groups.pop("PE_SYSTEM"))


def _abnormal_at_baseline(values: Row) -> Change:
    def change(form: Form, subject: Subject) -> bool:
        baseline = subject.forms("PE")[0].rows("PE_SYSTEM")
        abnormal = (row["PETEST"] for row in baseline if row["PERES"] == "A")
        return any(_edit("PE_SYSTEM", values, PETEST=system)(form, subject) for system in abnormal)

    return change


def _last_criterion_missing(form: Form, _subject: Subject) -> bool:
    return bool(form.rows("IE_CRITERION").pop())


def _contact_on_treatment(form: Form, subject: Subject) -> bool:
    off_treatment = _day(subject.forms("OFFTRT")[0].row("OFFTRT"), "DSSTDAT")
    return _edit("FU", {"SSDAT": off_treatment - timedelta(days=10)}, SURVSTAT_SSORRES=1)(form, subject)


def _eligible_despite_a_criterion(form: Form, subject: Subject) -> bool:
    unmet = _edit("IE_CRITERION", {"IEORRES": "N"}, IECAT="INCLUSION")
    return form.row("IE_DECISION")["IEYN"] == "Y" and unmet(form, subject)


def _unreported_death(form: Form, subject: Subject) -> bool:
    died = _edit("FU", {"SURVSTAT_SSORRES": STATUS_DIED}, FUEXPL=None)
    return not subject.forms("SURV") and form is subject.forms("FU")[-1] and died(form, subject)


def _death_as_the_reason_off_treatment(_form: Form, subject: Subject) -> bool:
    """The site takes a death in follow-up for the reason that treatment ended."""
    died = _edit("OFFTRT", {"DSDECOD": "DEATH"}, DSDECOD="PROGRESSIVE DISEASE")
    return bool(subject.forms("SURV")) and died(subject.forms("OFFTRT")[0], subject)


def _swapped_pressures(row: Row) -> Row:
    return {"SYSBP_VSORRES": row["DIABP_VSORRES"], "DIABP_VSORRES": row["SYSBP_VSORRES"]}


def _before_its_course(row: Row) -> Row:
    return _redate(row, "VSDAT", _day(row, "VSDAT") - timedelta(days=3))


_MEASUREMENTS = ("HEIGHT", "WEIGHT", "BSA", "TEMP", "PULSE", "RESP", "SYSBP", "DIABP")

MISTAKES = (
    Mistake("VIT01", "VS", _edit("VS", _swapped_pressures)),
    Mistake("PE01", "PE", _edit("PE_SYSTEM", {"PEDESC": None}, PERES="A"), "COURSE"),
    Mistake("LBLL03", "PR", _edit("PR", {"PRFIND": None}, PRABN="A")),
    Mistake("FLW08", "FU", _edit("FU", {"SURVSTAT_SSORRES": STATUS_UNKNOWN}, SURVSTAT_SSORRES=1)),
    Mistake("EC01", "IE", _edit("IE_HEAD", {"IEWAIVNO": "W17"}, IEWAIVNO=None)),
    Mistake("ODM-MANDATORY", "VS", _edit("VS", {"WEIGHT_VSORRES": None})),
    Mistake("ODM-DATATYPE", "VS", _edit("VS", {"PULSE_VSORRES": "7O"})),
    Mistake("ODM-CODELIST", "VS", _edit("VS", {"KPS_RSORRES": 85}, LANSKY_RSORRES=None)),
    Mistake("ODM-LENGTH", "FU", _edit("FU", {"FUEXPL": "No reply to five messages or a letter"}, SURVSTAT_SSORRES=4)),
    Mistake("DERIVED", "VS", _edit("VS", {"CRSDY": 0}), "COURSE"),
    Mistake("PE03", "PE", _abnormal_at_baseline({"PERES": "N", "PEDESC": None}), "COURSE"),
    Mistake("PE04", "PE", _future("PE_EXAM", "PEDAT", PEPERF="YES"), "COURSE"),
    Mistake("PE06", "PE", _edit("PE_SYSTEM", {"PEDESC": _LONG_TEXT}, PERES="A"), "COURSE"),
    Mistake("PE07", "PE", _edit("PE_EXAM", {"PEDAT": None, "CRSDY": None}, PEPERF="YES"), "COURSE"),
    Mistake("PE08", "PE", _change_without_results, "COURSE"),
    Mistake("VIT02", "VS", _entered_twice("VS")),
    Mistake("VIT03", "VS", _bsa_times(1.3)),
    Mistake("VIT04", "VS", _bsa_times(0.7)),
    Mistake("VIT05", "VS", _future("VS", "VSDAT"), "OFFTRT"),
    *(Mistake(f"VIT{number:02}", "VS", _negative(f"{test}_VSORRES")) for number, test in enumerate(_MEASUREMENTS, 6)),
    Mistake("VIT14", "VS", _edit("VS", {"OXYSAT_VSORRES": 108})),
    Mistake("VIT15", "VS", _edit("VS", _before_its_course), "COURSE"),
    Mistake("LBLL01", "PR", _future("PR", "PRSTDAT")),
    Mistake("LBLL02", "PR", _edit("PR", {"PRABN": "N"}, PRABN="A")),
    Mistake("FLW05", "FU", _future("FU", "SSDAT")),
    Mistake("FLW06", "FU", _contact_on_treatment),
    Mistake("FLW07", "FU", _entered_twice("FU")),
    Mistake("FLW09", "FU", _edit("FU", {"FUEXPL": "Scan not yet read"}, FUEXPL=None)),
    Mistake("XVS01", "VS", _edit("VS", {"RESP_VSORRES": 0})),
    Mistake("XVS02", "VS", _edit("VS", lambda row: {"DIABP_VSORRES": row["SYSBP_VSORRES"]})),
    Mistake("XVS03", "VS", _edit("VS", lambda row: {"WEIGHT_VSORRES": f"{row['WEIGHT_VSORRES']}.4"})),
    Mistake("XPE01", "PE", _abnormal_at_baseline({"PERES": None, "PEDESC": None}), "COURSE"),
    Mistake("XPE02", "PE", _edit("PE_SYSTEM", {"PEDESC": None}, PETEST="OTHER"), "COURSE"),
    Mistake("XPR01", "PR", _edit("PR", {"PRLOC": "NECK"}, PRTRT="MRI")),
    Mistake("XPR02", "PR", _edit("PR", {"PRFIND": _LONG_TEXT}, PRABN="A")),
    Mistake("XIE01", "IE", _eligible_despite_a_criterion),
    Mistake("XIE02", "IE", _last_criterion_missing),
    Mistake("XFU01", "FU", _unreported_death),
    Mistake("XFU02", "FU", _death_as_the_reason_off_treatment),
    Mistake("XNE01", "NEURO", _future("NEURO", "RSDAT")),
    Mistake("XNE02", "NEURO", _edit("NEURO", {"NEURSTAT_RSORRES": None}, RSPERF="YES")),
    Mistake("SCI01", "SCIPE", _edit("SCIPE_SYSTEM", {"PEDESC": None}, PERES="A")),
    Mistake("SCI02", "SCIPE", _edit("SCIPE_SYSTEM", {"PERES": "X"}, PERES="N")),
    Mistake("SCI03", "SCIPE", _edit("SCIPE_SYSTEM", {"PECLSIG": None}, PERES="A")),
    Mistake("SCI04", "SCIPE", _edit("SCIPE_EXAM", {"PEPERF": "N"})),
    Mistake("SCI05", "SCIPE", _future("SCIPE_EXAM", "PEDAT")),
)
