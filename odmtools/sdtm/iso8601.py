"""SQL that tells whether text is ISO 8601, in the forms that SDTMIG 3.4 allows (section 4.4)."""

_LEAP_YEAR = r"(\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)"
_MONTH = "(0[1-9]|1[0-2])"
# A hyphen stands for an unknown part that comes before a known one: 2003---15, or -----T07:15.
_MONTH_DAY = f"(({_MONTH}|-)-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2]|-)-(29|30)|(0[13578]|1[02]|-)-31)"
_DAY = rf"((\d{{4}}|-)-{_MONTH_DAY}|({_LEAP_YEAR}|-)-02-29)"
_HOUR, _SIXTY = "([01][0-9]|2[0-3])", "[0-5][0-9]"
_TIME = rf"({_HOUR}|({_HOUR}|-):({_SIXTY}|({_SIXTY}|-):{_SIXTY}(\.\d+)?))(Z|[+-]{_HOUR}(:{_SIXTY})?)?"
_POINT = rf"(\d{{4}}|(\d{{4}}|-)-{_MONTH}|{_DAY}|({_DAY}|(\d{{4}}|-)-({_MONTH}|-)--)T{_TIME})"


def _some_of(designators: str) -> str:
    """At least one amount, in the designators' order. Only the last may have a fraction."""
    endings = (
        "".join(rf"(\d+{earlier})?" for earlier in designators[:index]) + rf"\d+(\.\d+)?{last}"
        for index, last in enumerate(designators)
    )
    return f"({'|'.join(endings)})"


_DURATION = rf"P({_some_of('W')}|{_some_of('YMD')}|(\d+Y)?(\d+M)?(\d+D)?T{_some_of('HMS')})"
_INTERVAL = f"{_POINT}/{_POINT}|{_POINT}/{_DURATION}|{_DURATION}/{_POINT}"
_PATTERNS = {
    "datetime": f"{_POINT}|{_INTERVAL}",
    "duration": f"-?{_DURATION}(/-?{_DURATION})?|{_INTERVAL}",
}


def is_point(column: str) -> str:
    """True of a date or a time that is no interval. The engine compiles this much sooner than `is_iso8601`."""
    return f"regexp_full_match({column}, '{_POINT}')"


def is_iso8601(column: str, kind: str) -> str:
    """`kind` is datetime or duration. Either may be an interval."""
    return f"regexp_full_match({column}, '{_PATTERNS[kind]}')"
