"""forms.md, from the built-in study's metadata."""

from collections.abc import Iterator

from docs.generate.markdown import introduction, table
from odmtools.core.errors import Problems
from odmtools.odm.definitions import Definitions, Ref, preferred
from odmtools.study.load import load_study


def blocks() -> Iterator[str]:
    study = load_study(None, Problems())
    forms = study.definitions
    assert forms
    yield introduction("forms")
    yield "## Events"
    yield table(
        ("Event", "Name", "Repeats", "Forms"),
        (
            (f"`{event.oid}`", event.name, "yes" if event.repeating else "no", ", ".join(r.oid for r in event.forms))
            for event in forms.events.values()
        ),
    )
    for form in forms.forms.values():
        yield f"## {form.oid}: {form.name}"
        if form.repeating:
            yield "The form repeats within an event."
        for group in (forms.groups[ref.oid] for ref in form.groups):
            yield f"Table `{group.name}`, {'repeating' if group.repeating else 'one row'}:"
            yield table(("Item", "Question", "Type", "Entry", "SDTM"), (_item(ref, forms) for ref in group.items))
            if extra := study.extra_columns.get(group.name):
                yield f"A binding may also fill {', '.join(f'`{name}`' for name in extra)}."
    yield "## Code lists"
    yield table(
        ("List", "Codes"),
        (
            (
                f"`{each.oid}`",
                "; ".join(c.value if c.label == c.value else f"{c.value} = {c.label}" for c in each.codes),
            )
            for each in forms.code_lists.values()
        ),
    )


def _item(ref: Ref, forms: Definitions) -> tuple[str, ...]:
    item = forms.items[ref.oid]
    size = ", ".join(str(number) for number in (item.length, item.significant_digits) if number is not None)
    units = " or ".join(forms.units[oid].text for oid in item.units)
    kind = f"`{item.code_list}`" if item.code_list else item.data_type + (f"({size})" if size else "")
    return (
        f"`{item.name}`",
        preferred(item.question),
        ", ".join(filter(None, (kind, units))),
        "derived" if ref.method else "mandatory" if ref.mandatory else "",
        "; ".join(alias.name for alias in item.aliases if alias.context == "SDTM"),
    )
