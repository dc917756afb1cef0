"""Transactions, and keys that come more than once."""

from collections import Counter
from random import Random

import pytest

from tests.odm.reading import KEYS, ODM_20, document, in_group, item, read

UPSERT, INSERT, UPDATE, REMOVE, CONTEXT = (
    f'TransactionType="{action}"' for action in ("Upsert", "Insert", "Update", "Remove", "Context")
)
FIRST = in_group(item("A", "a") + item("B", "b"), subject=INSERT)


def transactions(*lines, **options):
    return document("\n".join(lines), kind="Transactional", **options)


def test_an_update_lists_only_what_changed_and_keeps_the_unit(tmp_path):
    in_kg = '<ItemData ItemOID="W" Value="70"><MeasurementUnitRef MeasurementUnitOID="KG"/></ItemData>'
    snapshot = document(in_group(item("A", "a") + item("B", "b") + item("C", "c") + item("D", "d") + in_kg))
    changes = item("A") + item("B", "") + item("C", more='IsNull="Yes"') + item("D", action="Remove") + item("W", 71)
    reading = read(tmp_path, snapshot, transactions(in_group(changes + item("NEW", "n"), subject=UPDATE), version="2"))
    assert reading.items("item, value, is_null, unit_oid, file_id") == [
        ("A", "a", False, None, 0),
        ("B", "", False, None, 1),
        ("C", None, True, None, 1),
        ("W", "71", False, "KG", 1),
        ("NEW", "n", False, None, 1),
    ]
    assert reading.table("records", "version_id, file_id") == [(1, 0)]
    assert reading.findings("message") == []


MISFITS = {
    "subject inserted twice": (in_group(item("C", "c"), subject=INSERT), "Insert of subject 1", "abc"),
    "item inserted twice": (in_group(item("A", "x", "Insert"), subject=UPDATE), 'It replaced "a" of', "bx"),
    "unknown subject updated": (in_group(item("A", "x"), subject=UPDATE, key=2), "Update of subject 2", "abx"),
    "unknown item updated": (in_group(item("C", "c", "Update"), subject=UPDATE), "Update of an item", "abc"),
    "unknown item removed": (in_group(item("C", action="Remove"), subject=UPDATE), "Remove of an item", "ab"),
    "unknown group removed": (in_group("", CONTEXT, f'ItemGroupRepeatKey="2" {REMOVE}'), "Remove of group G", "ab"),
    "insert in a removal": (in_group(item("C", "c", "Insert"), UPDATE, REMOVE), "being removed", ""),
    "context that differs": (in_group(item("A", "x") + item("B", "b"), subject=CONTEXT), "not applied", "ab"),
    "no type at all": (in_group(item("A", "x") + item("B", "b")), "no TransactionType", "xb"),
    "unknown type": (in_group(item("A", action="Delete"), subject=UPDATE), "unknown", "ab"),
    "back with no value": (in_group(item("A", action="remove") + item("A"), subject=UPSERT), 'it had "a"', "b"),
}


@pytest.mark.parametrize("case", MISFITS)
def test_a_transaction_that_does_not_fit_is_reported_once(tmp_path, case):
    second, words, values = MISFITS[case]
    reading = read(tmp_path, transactions(FIRST, second))
    [(code, line, message)] = reading.findings("code", "line", "message")
    assert (code, line) == ("ODM-TRANSACTION", 3)
    assert words in message
    assert "".join(value or "" for (value,) in reading.items("value")) == values


def test_what_follows_a_removal_does_not_bring_an_empty_row_back(tmp_path):
    steps = (FIRST, in_group("", group=REMOVE), in_group(item("A", action="Remove")))
    reading = read(tmp_path, transactions(*steps, root='SourceSystem="Medidata Rave"'))
    assert (len(reading.table("forms")), reading.table("records"), reading.findings("message")) == (1, [], [])


def test_a_snapshot_that_removes_is_replayed_and_reported(tmp_path):
    reading = read(tmp_path, document(f"{FIRST}\n{in_group(item('A', action='Remove'), subject=UPDATE)}"))
    assert reading.items() == [("B", "b")]
    assert reading.findings("code", "line") == [("ODM-TRANSACTION", 3)]


def test_odm2_replaces_all_values_of_an_item_and_removes_nested_groups(tmp_path):
    def form(action, content):
        return f"""<SubjectData SubjectKey="1" {action}><StudyEventData StudyEventOID="E">
            <ItemGroupData ItemGroupOID="F">{content}</ItemGroupData></StudyEventData></SubjectData>"""

    def several(*values):
        return f'<ItemData ItemOID="M">{"".join(f"<Value>{value}</Value>" for value in values)}</ItemData>'

    outer = '<ItemGroupData ItemGroupOID="O" ItemGroupRepeatKey="{}" {}>{}</ItemGroupData>'
    inner = f'<ItemGroupData ItemGroupOID="I">{several("i")}</ItemGroupData>'
    first = form(INSERT, several(1, 2, 3) + outer.format(1, "", inner) + outer.format(2, "", inner))
    second = form(UPDATE, several(4, 5) + outer.format(1, REMOVE, ""))
    reading = read(tmp_path, transactions(first, second, namespace=ODM_20))
    assert reading.items('"group", group_key, value') == [("I", "2", "i"), ("F", None, "4"), ("F", None, "5")]
    assert (len(reading.table("further_values")), len(reading.table("nesting"))) == (1, 1)


@pytest.mark.parametrize("kind", ["Snapshot", "Transactional"])
def test_a_file_without_transactions_keeps_both_values_of_a_repeated_key(tmp_path, kind):
    reading = read(tmp_path, document(in_group(item("A", 1) + item("A", 2)) + in_group(item("A", 3)), kind=kind))
    assert reading.items("value") == [("1",), ("2",), ("3",)]
    assert [len(reading.table(name)) for name in ("subjects", "visits", "forms", "records")] == [1, 1, 1, 2]
    assert [outcome.ran for outcome in reading.ledger.outcomes()] == [False]


def test_a_file_given_twice_counts_once(tmp_path):
    text = document(in_group(item("A", 1) + item("A", 2)) + in_group(item("A", 3)))
    reading = read(tmp_path, text, text)
    assert reading.items("value") == [("1",), ("2",), ("3",)]
    assert reading.findings("severity") == [("notice",)]


def test_a_later_snapshot_replaces_values_and_says_what_differs(tmp_path):
    earlier, later = item("A", "old") + item("B", "b"), item("A", "new") + item("C", "c")
    reading = read(tmp_path, document(in_group(earlier)), document(in_group(later)))
    assert reading.items() == [("B", "b"), ("A", "new"), ("C", "c")]
    messages = sorted(message for _, message in reading.findings("code", "message"))
    assert len(messages) == 2
    assert f'It replaced "old" of {tmp_path / "0.xml"}:2.' in messages[0]
    assert "without 1 of its values, such as B. They were kept." in messages[1]


# A study as nested dictionaries, whose keys are the attributes of each level.
LEVELS = {
    "SubjectData": [f'SubjectKey="{key}"' for key in range(25)],
    "StudyEventData": ['StudyEventOID="E"', 'StudyEventOID="E" StudyEventRepeatKey="01"'],
    "FormData": ['FormOID="F"', 'FormOID="f"'],
    "ItemGroupData": [f'ItemGroupOID="G" ItemGroupRepeatKey="{key}"' for key in ("1", "01")],
    "ItemData": [f'ItemOID="{oid}"' for oid in "ABC"],
}
TAGS = list(LEVELS)


def random_transaction(random, state, depth=0, inherited=None):
    """Writes one valid transaction, and applies it to `state`."""
    tag = TAGS[depth]
    key = random.choice(LEVELS[tag])
    fitting = ["Update", "Update", "Upsert", "Context", "Context"] if key in state else ["Insert", "Upsert"]
    action = "Remove" if key in state and random.random() < 0.04 * (depth + 1) else random.choice(fitting)
    start = f"<{tag} {key}" + ("" if action == inherited and random.random() < 0.8 else f' TransactionType="{action}"')
    if action == "Remove":
        del state[key]
        return f"{start}/>"
    if tag == "ItemData":
        said = random.choice([f'Value="{random.random():.3}"'] * 3 + ['Value=""', 'IsNull="Yes"', ""])
        if action == "Context":
            return f"{start} {state[key]}/>"
        state[key] = said or state.get(key, "")
        return f"{start} {said}/>"
    children = state.setdefault(key, {})
    inside = [random_transaction(random, children, depth + 1, action) for _ in range(random.randrange(4))]
    return f"{start}>{''.join(inside)}</{tag}>"


def snapshot_of(state, depth=0):
    tag = TAGS[depth]
    if tag == "ItemData":
        return "".join(f"<{tag} {key} {said}/>" for key, said in state.items())
    return "".join(f"<{tag} {key}>{snapshot_of(inner, depth + 1)}</{tag}>" for key, inner in state.items())


def tables(reading):
    everything = reading.engine.rows(f"""
        SELECT {KEYS}, item, value, is_null, visit_id IS NULL FROM odm.subjects
        FULL JOIN odm.visits USING (subject_id) FULL JOIN odm.forms USING (subject_id, visit_id)
        FULL JOIN odm.records USING (subject_id, visit_id, form_id) FULL JOIN odm.items USING (record_id)
    """)
    return Counter(everything)


@pytest.mark.parametrize("seed", range(6))
def test_random_transactions_give_the_tables_of_their_snapshot(tmp_path, seed):
    random, state = Random(seed), {}
    files = [transactions(*(random_transaction(random, state) for _ in range(100))) for _ in range(3)]
    if seed % 2:
        files = [document(snapshot_of(state)), transactions(*(random_transaction(random, state) for _ in range(100)))]
    replayed = read(tmp_path, *files)
    expected = tables(read(tmp_path, document(snapshot_of(state))))
    assert len(expected) > 100
    assert tables(replayed) == expected
    assert ("error",) not in replayed.findings("severity")


def test_changes_to_a_file_that_was_not_given_are_not_judged(tmp_path):
    changes = in_group(item("A", "x", "Update") + item("B", action="Remove"), subject=UPDATE)
    reading = read(tmp_path, transactions(changes, root='PriorFileOID="MONDAY"'))
    [(severity, message)] = reading.findings("severity", "message")
    assert (severity, "'MONDAY', which was not given" in message) == ("warning", True)
    assert reading.items() == [("A", "x")]
    assert "Not run in part" in reading.ledger.outcomes()[0].notes[0]


def test_files_in_the_wrong_order_are_reported(tmp_path):
    monday = transactions(in_group(item("A", "old"), subject=UPSERT), root='FileOID="MONDAY"')
    tuesday = transactions(in_group(item("A", "new"), subject=UPSERT), root='PriorFileOID="MONDAY"')
    assert read(tmp_path, monday, tuesday).findings("code") == []
    assert read(tmp_path, tuesday, monday).findings("severity", "file", "line") == [
        ("error", str(tmp_path / "0.xml"), 1)
    ]
