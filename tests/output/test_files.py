import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from odmtools.core.errors import OutputError
from odmtools.output.files import FileNames, atomic_file


def test_a_file_is_replaced_only_when_it_is_whole(tmp_path):
    path = tmp_path / "new" / "findings.csv"
    with atomic_file(path) as draft:
        draft.write_bytes(b"first")
    with pytest.raises(OutputError, match=r"findings\.csv: Could not write: No space"), atomic_file(path) as draft:
        draft.write_bytes(b"half")
        raise OSError(28, "No space left on device")
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"first"]


def test_an_input_or_a_folder_is_refused(tmp_path):
    (tmp_path / "export.xml").touch()
    with pytest.raises(OutputError, match="is an input"):
        atomic_file(tmp_path / "export.xml", [tmp_path / ".." / tmp_path.name / "export.xml"]).__enter__()
    with pytest.raises(OutputError, match="is a folder"):
        atomic_file(tmp_path).__enter__()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="Windows has no such pipes")
def test_a_pipe_is_fed_and_stays_a_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        with atomic_file(pipe) as draft:
            draft.write_bytes(b"rows")
    assert received.result() == b"rows"
    assert pipe.is_fifo()


def test_names_are_legal_everywhere_and_distinct():
    expected = {
        "VS": "VS",
        "vs": "vs_2",
        "VS_2": "VS_2_2",
        "Items": "Items_2",
        "con": "_con",
        "LPT1.old": "_LPT1.old",
        "CONMEDS": "CONMEDS",
        "../a\\b:c?": "_a_b_c_",
        "ends. ": "ends",
        "": "_",
        "..": "__2",
        "Größe": "Größe",
        "Gro\u0308ße": "Größe_2",
        "é" * 300: "é" * 50,
    }
    names = FileNames(taken=["items"])
    assert {text: names.stem(text) for text in expected} == expected


def test_a_read_only_file_stays(tmp_path):
    path = tmp_path / "signed.csv"
    path.write_bytes(b"signed")
    path.chmod(0o444)
    with pytest.raises(OutputError, match="read-only"), atomic_file(path) as draft:
        draft.write_bytes(b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"signed"]
