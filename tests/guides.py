"""Runs a page of the manual as its reader would.

- In a ```console block, each `$ odmtools ...` line is run. A trailing `# exits 1` gives its exit status. The lines
  below it must be in its output, in order; `...` stands for anything.
- A block after `<!-- file: path -->` is written to that path, and one after `<!-- append: path -->` is appended.
- ```python blocks are run, and share their variables. Other blocks, such as ```sh, are not run.
"""

import re
import shlex
import shutil
from contextlib import chdir
from pathlib import Path

from tests.support import ROOT, odmtools

REFERENCE = "../shared"
_BLOCK = re.compile(
    r"(?:<!-- (?P<mode>file|append): (?P<path>\S+) -->\s*?)?^(?P<indent> *)```(?P<language>\w*)\n(?P<body>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)


def run_guide(page, folder, reference=None):
    """Runs a page in `folder`, which gets a copy of examples/ if the page names it."""
    text = page.read_text(encoding="utf-8")
    if "examples/" in text:
        shutil.copytree(ROOT / "examples", folder / "examples")
    variables = {}
    with chdir(folder):
        for block in _BLOCK.finditer(text):
            body = re.sub(f"(?m)^{block['indent']}", "", block["body"])
            if block["mode"]:
                _write(Path(block["path"]), body, block["mode"])
            elif block["language"] == "python":
                code = body.replace(REFERENCE, reference.as_posix()) if reference else body
                exec(compile(code, page.name, "exec"), variables)
            elif block["language"] == "console":
                for step in re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
                    _run(*step.splitlines(), reference=reference)


def needs_reference(page):
    blocks = _BLOCK.finditer(page.read_text(encoding="utf-8"))
    return any(REFERENCE in block["body"] for block in blocks if block["language"] in ("console", "python"))


def _write(path, text, mode):
    assert mode == "file" or path.is_file(), f"There is no {path} to append to."
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w" if mode == "file" else "a", encoding="utf-8") as file:
        file.write(text)


def _run(command, *shown, reference):
    program, *arguments = shlex.split(command, comments=True)
    assert program == "odmtools", f"A console block holds only odmtools commands. Put this in an sh block: {command}"
    status = re.search(r"# exits (\d)\s*$", command)
    arguments = [each.replace(REFERENCE, str(reference)) if reference else each for each in arguments]
    output = odmtools(*arguments, expect=int(status[1]) if status else 0).output
    rest = _plain(output.replace(str(reference), REFERENCE) if reference else output)
    for piece in (_plain(piece) for line in shown for piece in line.split("...")):
        assert piece in rest, f"$ {command}\ndid not print\n{piece}\nbut\n{output}"
        rest = rest[rest.index(piece) + len(piece) :]


def _plain(text):
    """Without the spacing, which follows the terminal, and with the slashes of any system."""
    return " ".join(text.replace("\\", "/").split())
