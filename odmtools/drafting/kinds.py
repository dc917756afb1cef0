"""Whether what a field holds suits a column: a number, a date, a time, or answers that fit its codes."""

from odmtools.drafting.codes import choices, is_bare_flag, map_codes, targets_of, truth
from odmtools.drafting.fields import Field
from odmtools.drafting.naming import Strength
from odmtools.drafting.targets import Column
from odmtools.drafting.verdicts import Objection, Verdict
from odmtools.drafting.words import Phrases, term

_YES_NO = Verdict.REJECTED, "it is a yes/no question"


def wrong_kind(field: Field, column: Column, strength: Strength, said: Phrases, *, at_home: bool) -> Objection | None:
    """For a column that has no codes. `said` holds the phrases of the field's labels."""
    wanted, kind = column.kind, field.kind
    if wanted == "number" and (kind == "text" or is_bare_flag(field)):
        # A few bad values prove nothing against an item that is clearly labelled.
        excused = field.questions and strength >= Strength.NEAR and at_home and field.count < 5
        return None if excused else (Verdict.DOUBTFUL, "its values do not look like measurements")
    if wanted == "date" and kind not in ("date", "datetime"):
        year = said & term("year") and column.item.data_type != "date" and kind in ("number", "unknown")
        told = strength is Strength.EXACT or said & (term("date") | column.short)
        return None if year or (told and kind == "unknown") else (Verdict.REJECTED, "it is not a date")
    if wanted == "time" and kind not in ("time", "datetime"):
        clock = kind == "unknown" or (kind in ("number", "text") and field.mostly(lambda value: len(value) in (4, 5)))
        plain = (clock and not field.units) or (kind == "unknown" and said & term("pattern"))
        return None if plain else (Verdict.REJECTED, "it is not a time")
    suitable = {"number": ("number", "unknown"), "text": ("text", "unknown", "choice", "number")}
    if kind not in suitable.get(wanted, (kind,)) or (wanted == "text" and truth(field)):
        return _YES_NO if truth(field) else (Verdict.REJECTED, f"it holds a {kind}")
    return None


def wrong_choices(field: Field, column: Column, strength: Strength, *, annotated: bool) -> Objection | None:
    if field.kind in ("date", "time", "datetime"):
        return Verdict.REJECTED, f"it holds a {field.kind}"
    takes_yes = any(words & term("yes") for words in column.code_words.values())
    if truth(field) and not takes_yes and not is_bare_flag(field):
        return _YES_NO
    lines = map_codes(field, column)
    for answer in (line.label or line.code for line in lines if column.not_answers and not line.target):
        if column.code_vocabulary.read(answer).phrases & column.not_answers:
            return Verdict.DOUBTFUL, f'one of its answers is "{answer}"'
    if targets_of(lines):
        is_mostly_known = column.spec.open or 2 * sum(bool(line.target) for line in lines) >= len(lines)
        return None if is_mostly_known else (Verdict.DOUBTFUL, "few of its answers are the study's")
    if not (choices(field) or field.values):
        return (Verdict.REJECTED, "it has no answers") if takes_yes and strength < Strength.EXACT else None
    # Any answer suits an open column, so there the label alone must be clear.
    clear = strength >= (Strength.EXACT if column.spec.in_labels else Strength.FULL)
    if column.spec.open and field.kind != "number" and (clear or annotated):
        return None
    if field.codes and strength < Strength.FULL:
        return Verdict.REJECTED, "its answers are not the study's"
    return Verdict.DOUBTFUL, "it is not known what its codes mean"
