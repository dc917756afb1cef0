"""A small trial on the built-in forms, in which each subject shows one matter."""

from tests.support import event, form, group, subject

LONG = " ".join(f"word{number:03}" for number in range(60))


def screening(*forms, **dm):
    dm = {"SEX": "F", "COUNTRY": "USA", "CONSENT_DSSTDAT": "2024-01-02"} | dm
    return event("SE.SCREEN", form("F.DM", group("DM", **dm)), *forms)


def course(key, start, *forms):
    return event("SE.COURSE", form("F.COURSE", group("COURSE", EXSTDAT=start)), *forms, key=key)


def vitals(*rows):
    return form("F.VS", *(group("VS", key, **row) for key, row in enumerate(rows, 1)))


def exam(table, head, *systems, key=1):
    rows = (group(f"{table}_SYSTEM", number, **row) for number, row in enumerate(systems, 1))
    return form(f"F.{table}", group(f"{table}_EXAM", **head), *rows, key=key)


def off_treatment(**values):
    return event("SE.OFFTRT", form("F.OFFTRT", group("OFFTRT", **values)))


def off_study(died=None, **values):
    survival = [form("F.SURV", group("SURV", DTHDAT=died))] if died else []
    return event("SE.OFFSTUDY", form("F.OFFSTUDY", group("OFFSTUDY", **values)), *survival)


def contact(key, **values):
    return event("SE.FOLLOWUP", form("F.FU", group("FU", 1, **values)), key=key)


def eligibility(head, *answers, **decision):
    rows = (group("IE_CRITERION", n, IECAT=c, IESPID=s, IEORRES=a) for n, (c, s, a) in enumerate(answers, 1))
    return form("F.IE", group("IE_HEAD", VISDAT="2024-01-03", **head), *rows, group("IE_DECISION", **decision))


def neuro(key=1, **values):
    return form("F.NEURO", group("NEURO", **values), key=key)


SUBJECTS = [
    subject(
        "TIME",
        screening(vitals({"VSDAT": "2024-01-09", "PULSE_VSORRES": 60, "TEMP_VSORRES": 37}), BRTHDAT="1980-01-03"),
        course(2, "2024-02-07", vitals({"VSDAT": "2024-02-08", "PULSE_VSORRES": 62})),
        course(1, "2024-01-10", vitals({"VSDAT": "2024-01-10", "VSTIM": "08:30", "PULSE_VSORRES": 61})),
        course(3, "2024-03-01", vitals({"VSDAT": "2024-03", "VSTIM": "09:00", "PULSE_VSORRES": 63})),
        course(
            4,
            "2024-03-10",
            vitals({"VSDAT": "2024-03-21", "PULSE_VSORRES": 64}, {"VSDAT": "2024-02", "PULSE_VSORRES": 65}),
        ),
        off_treatment(DSSTDAT="2024-03-20", DSDECOD="ADVERSE EVENT", DSTERM="Rash"),
        contact(1, SSDAT="2024-05-01", FUCONT=2, FUTRT="N", SURVSTAT_SSORRES=4, FUEXPL="No reply"),
        off_study(DSSTDAT="2024-06-01", DSDECOD="COMPLETED"),
    ),
    subject(
        "BAD",
        screening(
            vitals(
                {"VSDAT": "yesterday", "WEIGHT_VSORRES": "heavy", "PULSE_VSORRES": "070.50", "KPS_RSORRES": 85},
                {"VSDAT": "2024-01-04", "VSTIM": "25:00", "HEIGHT_VSORRES": "170", "VSNOTE": "Private"},
                {"VSDAT": "2024-01-05", "VSTIM": "10:00"},
                {},
            ),
            form("F.PR", group("PR", 1, PRSTDAT="2024-01-04", PRTRT="FOO", PRLOC="ABDOMEN", PRABN="Q"), group("PR", 2)),
            BRTHDAT="1980-01",
        ),
        contact(1, SSDAT="2024-05-01", SURVSTAT_SSORRES=9),
    ),
    subject(
        "EXAM",
        screening(
            exam(
                "PE",
                {"VISDAT": "2024-01-03", "PEPERF": "YES", "PEDAT": "2024-01-03", "PECHGBL": "N"},
                {"PETEST": "CV", "PERES": "N", "PEDESC": "Fine"},
                {"PETEST": "DERM", "PERES": "A", "PEDESC": LONG},
                {"PETEST": "GI", "PERES": "A"},
                {"PETEST": "GU", "PERES": "L"},
                {"PETEST": "NECK", "PERES": "X", "PEDESC": "Refused"},
                {"PETEST": "PSYCH"},
                {"PETEST": "RESP", "PEDESC": "Wheezing"},
            ),
            exam(
                "SCIPE",
                {"PEDAT": "2024-01", "PEPERF": "Y"},
                {"PETEST": "EYES", "PERES": "A", "PEDESC": "Cataract", "PECLSIG": "Y"},
                {"PETEST": "CV", "PERES": "X", "PEDESC": "No time"},
            ),
            form("F.PR", group("PR", 1, PRSTDAT="2024-01-04", PRTRT="CATSCAN", PRLOC="SPINE", PRABN="A", PRFIND=LONG)),
            neuro(RSDAT="2024-01-03", RSPERF="YES", NEURSTAT_RSORRES="BASELINE", HANDDOM_SCORRES="LEFT"),
            vitals({"VSDAT": "2024-01-03", "KPS_RSORRES": 90, "ECOG_RSORRES": 0, "LANSKY_RSORRES": 100}),
            BRTHDAT="1980-06",
        ),
        course(
            1,
            "2024-01-10",
            exam("PE", {"VISDAT": "2024-01-12", "PEPERF": "NO"}),
            exam("PE", {"VISDAT": "2024-01-13", "PEDAT": "2024-01-13"}, {"PETEST": "CV", "PERES": "N"}, key=2),
            neuro(RSDAT="2024-01-12", RSPERF="NO", RSREASND="Asleep", HANDDOM_SCORRES="LEFT"),
        ),
    ),
    subject(
        "THRICE",
        screening(),
        course(1, "2024-01-10"),
        off_treatment(DSSTDAT="2024-02-02", DSDECOD="DEATH", DSTERM="Sepsis"),
        contact(1, SSDAT="2024-03-01", SURVSTAT_SSORRES=5),
        off_study(died="2024-02-01", DSSTDAT="2024-02-03", DSDECOD="DEATH"),
    ),
    subject("HEARD", screening(), course(1, "2024-01-10"), contact(1, SSDAT="2024-03-01", SURVSTAT_SSORRES=5)),
    subject(
        "FAILED",
        screening(
            eligibility(
                {"IECHKNUM": 1, "IEWAIVNO": "W1"},
                *(("INCLUSION", 1, "N"), ("INCLUSION", 2, "Y"), ("EXCLUSION", 1, "Y"), ("EXCLUSION", 2, "X")),
                IEWAIVRS="Agreed",
            )
        ),
        off_study(DSSTDAT="2024-01-05", DSDECOD="SCREEN FAILURE"),
    ),
    subject("DATED", screening(eligibility({"IEEFFDAT": "2022-11-01"}, ("INCLUSION", 1, "N")))),
    subject("VAGUE", screening(eligibility({}, ("INCLUSION", 1, "N"), ("INCLUSION", 2, "?")))),
    subject("WAIVED", screening(eligibility({"IEWAIVNO": "W2"}, ("INCLUSION", 1, "X"), IEWAIVRS="Not known"))),
    subject("LEFT", screening(), off_study(DSSTDAT="2024-01-05", DSDECOD="WITHDRAWAL BY SUBJECT")),
    subject("DOSED", screening(), off_treatment(DSDECOD="COMPLETED"), off_study(DSDECOD="COMPLETED")),
    subject("LATE", screening(), course(1, "2024-01-10"), off_study(DSSTDAT="2024-02-05", DSDECOD="SCREEN FAILURE")),
    subject("UNSURE", screening(), course(1, "soon"), course(2, "2024-02-07")),
    subject(
        "SMUDGED",
        screening(neuro(RSDAT="2024-01-03", RSPERF="YES")),
        course(1, "2024-01"),
        course(
            2, "2024-02-07", exam("PE", {"VISDAT": "Monday", "PEDAT": "2024-02-09"}, {"PETEST": "CV", "PERES": "N"})
        ),
        off_treatment(DSSTDAT="later", DSDECOD="COMPLETED"),
        off_study(died="unknown", DSSTDAT="2024-09-01", DSDECOD="DEATH", DSTERM="Stroke"),
    ),
]

CHECKLISTS = """
- {number: 0, effective: 2022-11-01, inclusion: [Adult, Consent], exclusion: [Pregnant, Infection]}
- {number: 1, effective: 2023-11-01, inclusion: [Aged 12 or more, Consent], exclusion: [Pregnant, Infection]}
"""
