from pathlib import Path

import pytest

from odmtools.cli.wildcards import expanded


@pytest.fixture(autouse=True)
def downloads(tmp_path, monkeypatch):
    for name in ("export1.xml", "export[1].xml", "Site B.xml", "site a.xml"):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE", "ctms"):
        monkeypatch.setenv(variable, str(tmp_path))


@pytest.mark.parametrize(
    "argument", ["export[1].xml", "SELECT * FROM VS WHERE $ctms", "%ctms%", "none*.xml", "~x", "-"]
)
def test_what_is_no_wildcard_stays(argument):
    assert expanded([argument]) == [argument]


def test_wildcards_give_files_by_name():
    assert expanded(["run", "[Ss]*", "*[1].xml", "?ite*.xml"]) == [
        "run", "[Ss]*", "export[1].xml", "site a.xml", "Site B.xml",
    ]  # fmt: skip


def test_a_tilde_is_the_home_folder(tmp_path):
    assert Path(*expanded(["~/out"])) == tmp_path / "out"
