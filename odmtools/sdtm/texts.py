"""SQL that spells numbers and moments as text."""

# A double holds every number of this many digits.
_SURE_DIGITS = 15


def number_text(text: str) -> str:
    """Drops the zeros at the end of a number's decimals."""
    return rf"regexp_replace({text}, '(?:(\.\d*[1-9])|\.)0*$', '\1')"


def loses_digits(text: str) -> str:
    """True of a number that is no longer the same once it is a double."""
    nearest = f"TRY_CAST(replace({text}, ',', '.') AS DOUBLE)::VARCHAR"
    return f"CASE WHEN strlen({text}) > {_SURE_DIGITS} THEN {_digits(text)} != {_digits(nearest)} END"


def _digits(number: str) -> str:
    return f"trim(regexp_replace({number}, '[eE].*|[^0-9]', '', 'g'), '0')"


def at_time(day: str, clock: str) -> str:
    """Joins an ISO 8601 date and a time. A date that has the same time more exactly stays as it is."""
    known = f"split_part(coalesce({day}, '-'), 'T', 1)"
    # SDTM keeps a dash in the place of each part that is missing before the time.
    return rf"""CASE
        WHEN {clock} IS NULL THEN {day} WHEN strlen({day}) = 10 THEN {day} || 'T' || {clock}
        WHEN starts_with({_own_time(day)}, {clock}) THEN {day}
        ELSE regexp_replace(regexp_replace(regexp_replace(
            {known}, '^-$', '-----'), '^\d{{4}}$', '\0----'), '^\d+-\d+$', '\0--') || 'T' || {clock} END"""


def has_other_time(day: str, clock: str) -> str:
    """True of a date that holds a time of its own, which `clock` contradicts."""
    return f"NOT (starts_with({_own_time(day)}, {clock}) OR starts_with({clock}, {_own_time(day)}))"


def _own_time(day: str) -> str:
    return f"split_part({day}, 'T', 2)"
