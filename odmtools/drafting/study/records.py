"""The records that one table gives a domain, as its annotations describe them."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache

import duckdb

from odmtools.core.sql import identifier
from odmtools.drafting.study.values import Data, given
from odmtools.odm.definitions import Definitions, GroupDef, ItemDef, preferred
from odmtools.sdtm.package import Variable
from odmtools.study.annotations import Annotation, Conditions
from odmtools.tables.numbers import NUMBER_TYPES

_SDTM_NAME = re.compile(r"[A-Z][A-Z0-9_]{0,7}")
_LABEL_LENGTH = 40


@dataclass(frozen=True, slots=True)
class Link:
    """One annotation of one item."""

    group: GroupDef
    item: ItemDef
    annotation: Annotation

    @property
    def names(self) -> set[str]:
        """The standard variables that it fills."""
        return {*dict(self.annotation.where), *([] if self.annotation.supplemental else [self.annotation.variable])}

    @property
    def label(self) -> str:
        text = " ".join((preferred(self.item.question) or self.item.name).split()).rstrip(":") or self.item.name
        return text[:_LABEL_LENGTH].rstrip()

    def to_do(self, reason: str) -> str:
        return f"{self.group.name}.{self.item.name}: {self.annotation.text} ({reason})"


class RecordsDraft:
    def __init__(
        self, domain: str, table: str, links: list[Link], variables: dict[str, Variable], known: Definitions
    ) -> None:
        self.domain, self.table, self.variables, self.known = domain, table, variables, known
        self.to_do: list[str] = []
        self.joined: dict[str, None] = {}
        cases: dict[Conditions, list[Link]] = defaultdict(list)
        for link in map(self._with_test, links):
            if reason := self._obstacle(link):
                self.to_do.append(link.to_do(reason))
            else:
                cases[tuple(sorted(link.annotation.where))].append(link)
        self.records = self._records(cases.pop((), []), cases)

    def _with_test(self, link: Link) -> Link:
        """CDASH names a field of a wide form after its test: HEIGHT_VSORRES."""
        annotation, test_variable = link.annotation, f"{self.domain}TESTCD"
        if annotation.where or annotation.value or test_variable not in self.variables:
            return link
        for name in (link.item.name, *(alias.name for alias in link.item.aliases if alias.context == "CDASH")):
            if match := re.fullmatch(rf"({_SDTM_NAME.pattern})[_.]{self.domain}[A-Z]+", name):
                return replace(link, annotation=replace(annotation, where=((test_variable, match[1]),)))
        return link

    def _obstacle(self, link: Link) -> str:
        annotation = link.annotation
        if self.domain == "DM" and (link.group.repeating or annotation.where):
            return "DM has one record for each subject, and this may have several values"
        codes = self.known.code_lists.get(link.item.code_list)
        is_choice = link.item.data_type == "boolean" or (codes is not None and len(codes.codes) > 1)
        if annotation.value and (annotation.supplemental or annotation.variable.endswith("STAT") or is_choice):
            return "the constant depends on the answer"
        test = dict(annotation.where).get(f"{self.domain}TESTCD")
        return "that is no test code" if test is not None and not _SDTM_NAME.fullmatch(test) else ""

    def _records(self, common: list[Link], cases: dict[Conditions, list[Link]]) -> list[Data]:
        shared, qualifiers = self._variables(common), self._qualifiers(common)
        test_variable, result = f"{self.domain}TESTCD", f"{self.domain}ORRES"
        tests: Data = {}
        bodies: list[Data] = []
        for conditions, links in cases.items():
            own, constants = self._variables(links), {name: {"value": value} for name, value in conditions}
            test = dict(conditions).get(test_variable)
            if test and result in own and test not in tests:
                del constants[test_variable]
                tests[test] = self._test(links, constants | own)
                self.to_do += [link.to_do("it is of one test alone") for link in links if link.annotation.supplemental]
            elif not test and own and self._has_topic(shared | constants | own):
                filled = " OR ".join(dict.fromkeys(f"NOT blank({self._column(link)})" for link in links))
                supplemental = qualifiers | self._qualifiers(links)
                bodies.append(given(where=filled, variables=shared | constants | own, supplemental=supplemental))
            else:
                self.to_do += [link.to_do("no field gives this record's topic or result") for link in links]
        if tests:
            of_each = {name: value for name, value in shared.items() if name[2:] not in ("TESTCD", "TEST", "ORRES")}
            bodies.append(given(variables=of_each, tests=tests, supplemental=qualifiers))
        if self.domain == "DM" or self._has_topic(shared):
            bodies.append(given(variables=shared, supplemental=qualifiers))
        elif not bodies:
            self.to_do += [link.to_do("no field gives this record's topic") for link in common]
        join = {name: {"same": "subject" if self.domain == "DM" else "form"} for name in self.joined}
        return [{"from": self.table, **given(join=join), **body} for body in bodies]

    def _has_topic(self, variables: Data) -> bool:
        return any(self.domain + topic in variables for topic in ("TERM", "DECOD", "TRT", "TESTCD", "TEST"))

    def _test(self, links: list[Link], variables: Data) -> Data:
        result = f"{self.domain}ORRES"
        label = next(link.label for link in links if link.annotation.variable == result)
        named = variables.pop(f"{self.domain}TEST", None)
        name = named.get("value", label) if isinstance(named, dict) else label
        return given(name=name[:_LABEL_LENGTH], result=variables.pop(result), variables=variables)

    def _variables(self, links: list[Link]) -> Data:
        variables = {}
        for name, rivals in self._by_variable([link for link in links if not link.annotation.supplemental]).items():
            clocks = [
                link for link in rivals if link.item.data_type.lower() in ("time", "partialtime", "incompletetime")
            ]
            days = [link for link in rivals if link not in clocks]
            if name.endswith("DTC") and len(days) == len(clocks) == 1:
                variables[name] = {"date": self._column(days[0]), "time": self._column(clocks[0])}
            elif len(rivals) == 1 and not (clocks and name.endswith("DTC")):
                variables[name] = self._value(rivals[0], self.variables[name])
            else:
                self.to_do += [link.to_do(f"{name} needs several fields, or one of them") for link in rivals]
        return variables

    def _qualifiers(self, links: list[Link]) -> Data:
        qualifiers = {}
        for name, rivals in self._by_variable([link for link in links if link.annotation.supplemental]).items():
            if len(rivals) == 1 and name not in self.variables:
                qualifiers[name] = {"label": rivals[0].label, "sql": self._column(rivals[0])}
            else:
                self.to_do += [link.to_do(f"{name} is taken") for link in rivals]
        return qualifiers

    def _by_variable(self, links: list[Link]) -> dict[str, list[Link]]:
        """The table's own fields go before those of the rest of its form, and a constant counts once."""
        rivals: dict[str, dict[object, Link]] = defaultdict(dict)
        own = {link.annotation.variable for link in links if link.group.name == self.table}
        for link in links:
            if link.group.name == self.table or link.annotation.variable not in own:
                rivals[link.annotation.variable][link.annotation.value or (link.group.oid, link.item.oid)] = link
        return {name: list(found.values()) for name, found in rivals.items()}

    def _value(self, link: Link, variable: Variable) -> Data | str:
        if link.annotation.value:
            return {"value": link.annotation.value}
        column = self._column(link)
        code_list = self.known.code_lists.get(link.item.code_list)
        codes = code_list.codes if code_list else []
        terms = {code.value: alias.name for code in codes for alias in code.aliases if alias.context == "SDTM"}
        if codes and len(terms) == len(codes) and variable.type == "Char" and not any("=" in t for t in terms.values()):
            return {"sql": column, "codes": terms}
        if variable.type == "Num" and link.item.data_type not in NUMBER_TYPES:
            return {"number": column}
        return {"date": column} if variable.name.endswith("DTC") else column

    def _column(self, link: Link) -> str:
        if link.group.name == self.table:
            return _in_sql(link.item.name)
        self.joined[link.group.name] = None
        return f"{_in_sql(link.group.name)}.{_in_sql(link.item.name)}"


def _in_sql(name: str) -> str:
    return identifier(name) if name.lower() in _keywords() else name


@cache
def _keywords() -> frozenset[str]:
    query = "SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category <> 'unreserved'"
    with duckdb.connect() as connection:
        return frozenset(word for (word,) in connection.execute(query).fetchall())
