"""Drafts the feeds of a table that has a row for each thing examined, from a wide form or a tall one."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain, count

from anyascii import anyascii

from odmtools.drafting.codes import CodeLine, choices, code_for, map_codes, targets_of, truth
from odmtools.drafting.context import FormContext
from odmtools.drafting.draft import Entry, FeedDraft, Option, constant
from odmtools.drafting.fields import Field
from odmtools.drafting.remarks import Remarks
from odmtools.drafting.sources import add_codes
from odmtools.drafting.synonyms import ExamRoles
from odmtools.drafting.targets import Table
from odmtools.drafting.words import is_noise, key, term

# The longest test code that SDTM allows.
_CODE_LENGTH = 8


class ExamDrafter:
    """One for all of an export's forms, so that a topic has the same code on each."""

    def __init__(self, table: Table, roles: ExamRoles) -> None:
        self.table, self.roles = table, roles
        self.topic, self.result = table.columns[roles.topic], table.columns[roles.result]
        self._own_codes: dict[str, str] = {}
        self._taken = set(self.topic.code_words)

    def feeds(self, context: FormContext) -> list[FeedDraft]:
        welcome = (f for f in context.form.fields if context.setting(self.table, f).kind in ("home", "neutral"))
        results = {field: lines for field in welcome if (lines := self._result_codes(context, field))}
        known = [field for field in results if self._known_topic(context, field)]
        sections = {field.sections for field in known}
        remarks = Remarks(context, self.table, self.roles, list(results))
        per_group = Counter(field.group for field in results)
        feeds: dict[str, FeedDraft] = {}
        used: dict[str, set[str]] = defaultdict(set)
        for field, lines in results.items():
            setting = context.setting(self.table, field).kind
            topic = self._topic_field(context, field) if per_group[field.group] == 1 else None
            # Away from an exam form, only a run of well-known topics is one.
            in_run = len(known) >= 3 and known[0].position <= field.position <= known[-1].position
            recognised = (in_run and field.sections in sections) or (
                topic and len(targets_of(map_codes(topic, self.topic))) >= 3
            )
            if (setting == "neutral" and not recognised) or (not topic and self._sums_up(context, field)):
                continue
            group = field.group if field.repeats or topic or not context.form.oid else ""
            row = [
                self._tall_topic(topic) if topic else self._wide_topic(context, field, used[group]),
                self._result_entry(context, field, lines),
                *remarks.on(field),
            ]
            feeds.setdefault(group, FeedDraft(self.table.name, [context.form], group)).rows.append(row)
        for feed in feeds.values():
            if len(feed.rows) == 1:
                feed.columns = feed.rows.pop()
        return list(feeds.values())

    def _sums_up(self, context: FormContext, field: Field) -> bool:
        """Whether it asks yes or no of the whole exam, as "Any abnormal findings?" does."""
        general = term("all").union(*(column.allowed for column in self.table.columns.values()))
        asked = context.read(field.title or field.names[0]).content
        return bool(truth(field)) and general.issuperset(asked) and not self._known_topic(context, field)

    def _result_codes(self, context: FormContext, field: Field) -> list[CodeLine]:
        """How a field's answers map to results. Empty if it is no result."""
        if field.kind not in ("choice", "text", "number"):
            return []
        if meanings := truth(field):
            return self._yes_no_codes(field, meanings) if field.codes or not field.questions else []
        lines = map_codes(field, self.result)
        if field.codes:
            return lines if targets_of(lines) >= set(self.roles.needs) else []
        if lines and field.mostly(lambda value: any(line.code == value and line.target for line in lines)):
            return lines
        # Bare numbers under a well-known topic are results whose codes only the user can tell.
        is_coded = field.kind == "number" and 0 < len(lines) <= 4 and all(len(line.code) <= 2 for line in lines)
        return lines if is_coded and not field.questions and self._known_topic(context, field) else []

    def _yes_no_codes(self, field: Field, meanings: dict[str, bool]) -> list[CodeLine]:
        """For a question such as "Skin normal?"."""
        asked = code_for(field.title or field.names[0], self.result)
        others = [code for code in self.roles.needs if code != asked]
        if asked not in self.roles.needs or len(others) != 1:
            return []
        rest = {line.code: line for line in map_codes(field, self.result)}
        return [
            replace(line, target=asked if meanings[code] else others[0]) if code in meanings else line
            for code, line in rest.items()
        ]

    def _result_entry(self, context: FormContext, field: Field, lines: list[CodeLine]) -> Entry:
        said = context.said(field)
        label = f'question "{field.title}"' if field.title else f'name "{field.names[0]}"'
        entry = Entry(self.result.name, [Option("item", field.oid)], f"{label}, its answers", [field], is_anchor=True)
        add_codes(entry, field, self.result, lines)
        foreign = {word for word in said & context.targets.unrelated if len(word) > 2} | (said & term("overall"))
        foreign |= context.phrases_in(field.questions or field.names[:1]) & self.table.unrelated - context.words
        if truth(field):
            # "Any abnormality since the last visit?" is about no one topic.
            foreign |= said & term("never") - self.topic.allowed
        if foreign or not targets_of(lines):
            reason = f'it says "{min(foreign)}"' if foreign else "it is not known what its codes mean"
            entry.sure, entry.note = False, f"DOUBTFUL, as {reason}: {label}"
        return entry

    def _topic_field(self, context: FormContext, result: Field) -> Field | None:
        """The item that says what was examined, where a group has one result for any topic."""
        for field in (field for field in context.groups[result.group] if field is not result):
            named = context.said(field) & self.topic.words and not context.said(field) & term("comment", "other")
            varies = len(choices(field)) > 1 or (result.repeats and not truth(field))
            if (named and varies) or len(targets_of(map_codes(field, self.topic))) >= 3:
                return field
        return None

    def _tall_topic(self, field: Field) -> Entry:
        lines, labels = [], {}
        for choice in choices(field):
            nameless = not choice.labels and choice.value.isdigit()
            code = None if nameless else self._exact_topic(choice.label) or self._own_code(choice.label)
            lines.append(CodeLine(choice.value, code, choice.label if choice.labels else ""))
            if code and code not in self.topic.codes:
                labels[code] = self.topic.own_label(code) if code in self.topic.spec.codes else choice.label
        options = [Option("item", field.oid), *([Option("labels", labels)] if labels else [])]
        options += [] if lines else [Option("verbatim", True, "free text is kept as it is")]
        return Entry(
            self.topic.name, options, f'"{field.title or field.names[0]}" says what was examined', [field], lines
        )

    def _wide_topic(self, context: FormContext, field: Field, used: set[str]) -> Entry:
        code = self._known_topic(context, field)
        if code and (code not in used or code == self.roles.other):
            label = self.topic.own_label(code)
        elif label := self._wording(context, field):
            code = self._own_code(label if not code else f"{label} ({field.names[0]})")
        else:
            code = self.roles.other or self._own_code(label := field.names[0])
        used.add(code)
        return constant(self.topic.name, code, label)

    def _known_topic(self, context: FormContext, field: Field) -> str | None:
        texts = [*field.questions, *field.names[:1]]
        ignored = context.words | context.affixes
        if term("other").intersection(context.read(field.names[0]).content[:1]):
            return self.roles.other
        # A name such as HEAD does not stand for a question that says more: "Head and neck".
        if any(code_for(text, self.topic) and not self._exact_topic(text, ignored) for text in field.questions):
            texts = [text.rpartition(" - ")[2] for text in field.questions]
        return next(filter(None, (self._exact_topic(text, ignored) for text in texts)), None)

    def _exact_topic(self, text: str, ignored: frozenset[str] = frozenset()) -> str | None:
        """The topic that a text names, if it names nothing else."""
        said = set(self.topic.code_vocabulary.read(text).content)
        for code, words in self.topic.code_words.items():
            if key(text) in words or (said & words and said <= words | self.topic.allowed | ignored):
                return code
        return None

    def _wording(self, context: FormContext, field: Field) -> str:
        """A topic in the form's own words, without those that any result has."""
        for text in field.questions or [field.names[0].replace("_", " ")]:
            words = text.rpartition(" - ")[2].split()
            while words and all(is_noise(p) or p in self.topic.allowed for p in context.read(words[-1]).sequence):
                words.pop()
            if words:
                return " ".join(words).rstrip(":?,")
        return ""

    def _own_code(self, label: str) -> str:
        if label not in self._own_codes:
            stem = re.sub("^[0-9]+|[^A-Z0-9]", "", anyascii(label).upper()).lstrip("0123456789") or "TOPIC"
            numbered = (stem[: _CODE_LENGTH - len(str(number))] + str(number) for number in count(2))
            code = next(code for code in chain([stem[:_CODE_LENGTH]], numbered) if code not in self._taken)
            self._own_codes[label] = code
            self._taken.add(code)
        return self._own_codes[label]
