from copy import deepcopy
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from odmtools.odm.definitions import (
    Code,
    CodeList,
    Definitions,
    EventDef,
    Expression,
    ExpressionDef,
    FormDef,
    GroupDef,
    ItemDef,
    RangeCheck,
    Ref,
    UnitDef,
)
from odmtools.study.diff.structure import compare


def codes(oid, **labels):
    return CodeList(oid=oid, codes=[Code(value=value, labels={"en": label}) for value, label in labels.items()])


def version(**item):
    lists = [codes("SEX", F="Female", M="Male"), codes("SEX3", F="Female", M="Male", U="Unknown")]
    return Definitions(
        protocol=[Ref(oid="E")],
        events={"E": EventDef(oid="E", repeating=True, forms=[Ref(oid="F")])},
        forms={"F": FormDef(oid="F", groups=[Ref(oid="G")])},
        groups={"G": GroupDef(oid="G", items=[Ref(oid="A"), Ref(oid="B")])},
        items={"A": ItemDef(oid="A", **item), "B": ItemDef(oid="B", code_list="SEX")},
        code_lists={each.oid: each for each in lists},
        units={oid: UnitDef(oid=oid, name=oid.lower().rstrip("2")) for oid in ("KG", "KG2", "LB")},
    )


def edited(edit, old=None):
    old = old or version()
    new = deepcopy(old)
    edit(new)
    return [(c.severity, c.kind, c.oid, c.parent, c.attribute or c.action) for c in compare(old, new)]


def worst(old, new):
    severities = {change.severity for change in compare(version(**old), version(**new))}
    return next(severity for severity in ("error", "warning", "notice") if severity in severities)


def ranged(*checks, data_type="float", soft=False):
    parsed = [RangeCheck(comparator=check.split()[0], values=check.split()[1:], soft=soft) for check in checks]
    return {"data_type": data_type, "range_checks": parsed}


def number(length, decimals):
    return {"data_type": "float", "length": length, "significant_digits": decimals}


def test_equal_versions_have_no_changes():
    assert compare(version(length=3), version(length=3)) == []


@pytest.mark.parametrize(
    ("narrow", "wide"),
    [
        ({"length": 10}, {"length": 20}),
        ({"length": 10}, {}),
        ({"data_type": "integer"}, {"data_type": "float"}),
        ({"data_type": "integer", "length": 3}, number(5, 2)),
        ({"data_type": "date"}, {"data_type": "partialDate"}),
        ({"data_type": "date"}, {"data_type": "text", "length": 10}),
        (number(5, 1), number(6, 2)),
        (number(5, 1), number(5, None)),
        (ranged("LE 99"), ranged("LE 100")),
        (ranged("LT 100"), ranged("LE 100")),
        (ranged("GE 0", "LE 9"), ranged("GE -1.5", "LE 9.0")),
        (ranged("GE 0"), ranged()),
        (ranged("GE 0"), ranged("GE 0", soft=True)),
        (ranged("IN 1 2"), ranged("IN 1 2 3")),
        (ranged("NOTIN 1 2"), ranged("NE 1")),
        (ranged("GE 2020-06-01", data_type="date"), ranged("GE 2019-12-31", data_type="date")),
        ({"code_list": "SEX"}, {"code_list": "SEX3"}),
        ({"code_list": "SEX"}, {}),
        ({}, {"multi_select": True}),
        ({}, {"missing_codes": ("UNK",)}),
    ],
)
def test_widening_is_safe_and_narrowing_invalidates(narrow, wide):
    assert (worst(narrow, wide), worst(wide, narrow)) == ("notice", "error")


@pytest.mark.parametrize(
    ("old", "new", "severity"),
    [
        (number(5, 1), number(5, 2), "error"),
        ({"data_type": "integer", "length": 3}, number(3, 1), "error"),
        (number(4, 1), {"data_type": "text", "length": 4}, "error"),
        ({"data_type": "date"}, {"data_type": "datetime"}, "error"),
        ({"code_list": "SEX", "length": 20}, {"code_list": "SEX", "length": 1}, "notice"),
        ({"units": ["KG"]}, {"units": ["LB"]}, "error"),
        ({"units": ["KG"]}, {"units": ["KG2"]}, "error"),
        ({"units": ["KG"]}, {"units": ["KG", "LB"]}, "warning"),
        ({"units": ["KG", "LB"]}, {"units": ["LB", "KG"]}, "notice"),
        (ranged(), ranged("LE 5", soft=True), "warning"),
        ({}, {"range_checks": [RangeCheck(expressions=[Expression("js", "A > 1")])]}, "warning"),
        ({"question": {"en": "Pain today?"}}, {"question": {"en": "Pain this week?"}}, "warning"),
        ({"question": {"en": "Pain?"}}, {"question": {"en": "Pain?", "de": "Schmerz?"}}, "notice"),
        ({"question": {"en": "Pain?", "de": "Weh?"}}, {"question": {"en": "Pain?", "de": "Schmerz?"}}, "warning"),
        ({"date_format": "DD/MM/YYYY"}, {"date_format": "MM/DD/YYYY"}, "error"),
        ({"name": "WT"}, {"name": "WEIGHT"}, "warning"),
    ],
)
def test_an_items_change(old, new, severity):
    assert worst(old, new) == severity


_CHECKS = st.lists(
    st.tuples(st.sampled_from(["LT", "LE", "GT", "GE", "EQ", "NE"]), st.integers(0, 4)), min_size=1, max_size=2
)


@given(_CHECKS, _CHECKS)
def test_a_range_that_refuses_a_value_that_was_allowed_is_never_called_safe(old, new):
    def allowed(checks):
        halves = [step / 2 for step in range(-2, 11)]
        return {v for v in halves if all(getattr(v, f"__{how.lower()}__")(limit) for how, limit in checks)}

    if not allowed(old) <= allowed(new):
        assert worst(*(ranged(*(f"{how} {limit}" for how, limit in checks)) for checks in (old, new))) == "error"


def test_a_change_carries_the_old_and_the_new():
    [change] = compare(version(**ranged("LE 250")), version(**ranged("LE 200", "GT 0")))
    assert (change.attribute, change.old, change.new) == ("range", "at most 250", "above 0 and at most 200")
    assert change.invalidates


def test_a_units_symbol_that_changes_under_one_oid_invalidates():
    def edit(new):
        new.units["KG"].name = "g"

    assert edited(edit, version(units=["KG"])) == [("error", "item", "A", "", "unit")]


@pytest.mark.parametrize(
    ("ref", "severity"),
    [({}, "notice"), ({"mandatory": True}, "error"), ({"mandatory": True, "condition": "C"}, "warning")],
)
def test_an_added_item(ref, severity):
    def edit(new):
        new.items["C"] = ItemDef(oid="C")
        new.groups["G"].items.append(Ref(oid="C", **ref))

    assert edited(edit) == [(severity, "item", "C", "G", "added")]


def test_mandatory_items_of_a_new_optional_form_are_safe():
    def edit(new):
        new.events["E"].forms.append(Ref(oid="F2"))
        new.forms["F2"] = FormDef(oid="F2", groups=[Ref(oid="G2", mandatory=True)])
        new.groups["G2"] = GroupDef(oid="G2", items=[Ref(oid="A", mandatory=True)])

    assert edited(edit) == [
        ("notice", "form", "F2", "E", "added"),
        ("notice", "group", "G2", "F2", "added"),
        ("notice", "item", "A", "G2", "added"),
    ]


def test_an_item_that_leaves_its_group_invalidates_once_whether_or_not_it_stays_defined():
    expected = [("error", "item", "A", "G", "removed")]
    assert edited(lambda new: new.groups["G"].items.pop(0)) == expected
    assert edited(lambda new: (new.groups["G"].items.pop(0), new.items.pop("A"))) == expected


def test_an_item_that_no_group_had_may_go():
    old = version()
    old.items["Z"] = ItemDef(oid="Z")
    assert edited(lambda new: new.items.pop("Z"), old) == [("notice", "item", "Z", "", "removed")]


def test_a_form_that_goes_invalidates_in_a_study_with_no_events():
    old = replace(version(), events={}, protocol=[])
    assert edited(lambda new: new.forms.pop("F"), old)[0] == ("error", "form", "F", "", "removed")


def test_becoming_mandatory_and_ceasing_to_repeat_invalidate():
    def edit(new):
        new.events["E"].repeating = False
        new.forms["F"].repeating = True
        new.groups["G"].items[0].mandatory = True

    assert edited(edit) == [
        ("error", "event", "E", "", "repeating"),
        ("notice", "form", "F", "", "repeating"),
        ("error", "item", "A", "G", "mandatory"),
    ]


def test_conditions_and_methods_are_compared_by_what_they_say():
    old = version()
    old.groups["G"].items[0] = Ref(oid="A", mandatory=True, condition="C", method="M")
    old.conditions["C"] = ExpressionDef(oid="C", description={"": "Men"}, expressions=[Expression("", "SEX = 1")])
    old.methods["M"] = ExpressionDef(oid="M", description={"": "Mosteller"})

    def edit(new):
        new.conditions["C"].expressions = [Expression("", "SEX = 2")]
        new.methods["M"].description = {"": "Du Bois"}

    assert edited(edit, old) == [
        ("warning", "item", "A", "G", "condition"),
        ("warning", "item", "A", "G", "derivation"),
    ]
    assert edited(lambda new: setattr(new.groups["G"].items[0], "condition", ""), old)[0][0] == "error"


def test_a_new_order_is_safe():
    assert edited(lambda new: new.groups["G"].items.reverse()) == [("notice", "group", "G", "", "order of items")]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ({"F": "Female"}, [("error", "M", "removed")]),
        ({"F": "Female", "M": "Male", "U": "Unknown"}, [("notice", "U", "added")]),
        ({"F": "Woman", "M": "MALE"}, [("warning", "F", "label"), ("notice", "M", "label")]),
        ({"F": "Male", "M": "Female"}, [("error", "F", "label"), ("error", "M", "label")]),
    ],
)
def test_codes(labels, expected):
    changes = edited(lambda new: new.code_lists.update(SEX=codes("SEX", **labels)))
    assert changes == [(severity, "code", value, "SEX", what) for severity, value, what in expected]


def test_a_list_that_no_item_uses_may_lose_codes():
    assert edited(lambda new: new.code_lists["SEX3"].codes.pop()) == [("notice", "code", "U", "SEX3", "removed")]
