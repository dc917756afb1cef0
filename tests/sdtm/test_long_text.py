from hypothesis import given
from hypothesis import strategies as st

from odmtools.core.engine import Engine
from odmtools.sdtm.ascii import to_ascii
from odmtools.sdtm.long_text import continue_text, pieces


@given(st.lists(st.text("aé°語", min_size=1, max_size=20), min_size=1, max_size=120))
def test_pieces_fit_and_no_word_is_broken(words):
    parts = list(pieces(" ".join(words)))
    assert " ".join(parts).split() == words
    assert all(len(part.encode()) <= 200 and len(to_ascii(part)) <= 200 for part in parts)


def test_a_piece_is_as_long_as_it_can_be():
    assert list(pieces("a" * 99 + " " + "b" * 100 + " c")) == ["a" * 99 + " " + "b" * 100, "c"]


def test_an_endless_word_is_broken_between_characters():
    assert list(pieces("é" * 250)) == ["é" * 100, "é" * 100, "é" * 50]


def test_names_end_in_a_number_and_avoid_those_in_use():
    engine = Engine()
    engine.create("t", {"AEACNOTH": "VARCHAR"}, [("x" * 2300,), ("short",)])
    added = continue_text(engine, "t", "AEACNOTH", {"AEACNOT2"})
    assert added == [*(f"AEACNOT{n}" for n in (1, *range(3, 10))), "AEACNO10", "AEACNO11", "AEACNO12"]
    assert engine.rows(f"SELECT concat(AEACNOTH, {', '.join(added)}) FROM t") == [("x" * 2300,), ("short",)]
