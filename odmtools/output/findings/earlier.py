"""Reads what earlier runs left: the previous findings, and the findings that were accepted."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from odmtools.core.errors import InputError, Place
from odmtools.core.paths import File, Files, listed
from odmtools.core.text import counted
from odmtools.odm.findings import FINDING_COLUMNS
from odmtools.output.findings.stored import Listing, read_listings

# Columns that are not free text.
_TRIMMED = ("code", "severity", "subject", "site", "event", "form", "line")


@dataclass(slots=True)
class Earlier:
    """The contents of the `previous` and `accepted` files. None stands for a file that was not given."""

    # The findings that were still standing, each as the text of FINDING_COLUMNS.
    previous: list[tuple[str | None, ...]] | None = None
    # The reason for each accepted id.
    accepted: dict[str, str] | None = None
    # The files that hold reasons, which no output may replace.
    accepted_files: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_earlier(previous: File | None = None, accepted: Files | None = None) -> Earlier:
    """Reads and checks the files. Call it before the long work, so that a mistake in them is told at once."""
    files = [Path(file) for file in listed(accepted)]
    hint = "Give the findings of an earlier run, as csv, xlsx or json."
    findings = _listings(Path(previous), ("id", "code", "subject"), hint) if previous is not None else []
    hint = "Give a CSV file with the columns id and reason, or an edited query list."
    reasons = [listing for file in files for listing in _listings(file, ("id", "accept_reason"), hint)]
    guessed = dict.fromkeys(listing.sheet.file for listing in findings + reasons if listing.sheet.encoding_guessed)
    earlier = Earlier(
        _previous(findings) if findings else None,
        _accepted(reasons) if reasons else None,
        files,
        [f"{file} was read as Windows-1252. If its text looks wrong, save it as CSV UTF-8." for file in guessed],
    )
    if previous is not None and (unheeded := _typed_reasons(findings) - (earlier.accepted or {}).keys()):
        earlier.accepted_files.append(Path(previous))
        earlier.notes.append(
            f"{previous} has a reason for {counted(len(unheeded), 'finding')}. To accept by it, give it to --accepted."
        )
    return earlier


def _listings(path: Path, needed: tuple[str, ...], hint: str) -> list[Listing]:
    listings = read_listings(path)
    if usable := [listing for listing in listings if set(needed) <= set(listing.columns)]:
        return usable
    if not listings:
        raise InputError("This file has no column named id.", Place(str(path)), hint)
    first = listings[0]
    missing = " or ".join(name.removeprefix("accept_") for name in needed if name not in first.columns)
    raise InputError(f"There is no column named {missing}.", first.sheet.place(first.header[0]), hint)


def _previous(listings: list[Listing]) -> list[tuple[str | None, ...]]:
    """A workbook has each finding on two sheets."""
    findings: dict[str, tuple[str | None, ...]] = {}
    for listing in listings:
        for number, row in listing.rows():
            if ("id" in row or "code" in row) and row.get("status", "").strip().lower() != "resolved":
                row["id"] = listing.id_in(number, row)
                if "code" not in row:
                    raise InputError("This finding has no code.", listing.sheet.place(number), "Give the whole file.")
                row |= {name: row[name].strip() for name in _TRIMMED if name in row}
                if not re.fullmatch(r"[0-9]{1,9}", row.get("line", "")):
                    row.pop("line", None)
                findings.setdefault(row["id"], tuple(map(row.get, FINDING_COLUMNS)))
    return list(findings.values())


def _typed_reasons(listings: list[Listing]) -> set[str]:
    """The ids that someone has given a reason in this very file."""
    return {
        listing.id_in(number, row)
        for listing in listings
        if "accept_reason" in listing.columns
        for number, row in listing.rows()
        if {"id", "accept_reason"} <= row.keys() and not _was_accepted(row)
    }


def _was_accepted(row: dict[str, str]) -> bool:
    return row.get("acceptance", "").strip().lower() == "accepted"


def _accepted(listings: list[Listing]) -> dict[str, str]:
    """Clearing the reason of an accepted finding on one sheet withdraws it, although another sheet still has it."""
    reasons: dict[str, dict[str, None]] = {}
    withdrawn = set()
    for listing in listings:
        # In a list of all findings, most have no reason. In a list of accepted ones, that is a mistake.
        lists_all = {"code", "severity"} <= set(listing.columns)
        for number, row in listing.rows():
            if reason := row.get("accept_reason", "").strip():
                reasons.setdefault(listing.id_in(number, row), {})[reason] = None
            elif _was_accepted(row):
                withdrawn.add(listing.id_in(number, row))
            elif "id" in row and not lists_all:
                hint = "Say why it is accepted, or delete the row."
                raise InputError(f"{listing.id_in(number, row)} has no reason.", listing.sheet.place(number), hint)
    return {id_: _joined(list(given)) for id_, given in reasons.items() if id_ not in withdrawn}


def _joined(reasons: list[str]) -> str:
    """A reason that another one quotes is left out, or it would be repeated once more with each week's workbook."""
    return "; ".join(
        reason
        for reason in reasons
        if not any(f"; {reason}; " in f"; {other}; " for other in reasons if other != reason)
    )
