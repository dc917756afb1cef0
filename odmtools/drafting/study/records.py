"""The records that one table gives a domain, as its annotations describe them."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import duckdb

from odmtools.core.sql import identifier
from odmtools.drafting.study.links import LABEL_LENGTH, SDTM_NAME, Link
from odmtools.drafting.study.values import Data, given
from odmtools.odm.definitions import Definitions
from odmtools.sdtm.package import Variable
from odmtools.sdtm.terminology import load_terminology
from odmtools.study.annotations import Conditions
from odmtools.tables.numbers import NUMBER_TYPES

# A constant for one of these describes the question, whatever the answer.
_FIXED = ("TESTCD", "TEST", "CAT", "SCAT")
_OF_ONE_RESULT = ("ORRESU", "ORNRLO", "ORNRHI", "NRIND", "CLSIG")


class RecordsDraft:
    def __init__(
        self, domain: str, table: str, links: list[Link], variables: dict[str, Variable], known: Definitions
    ) -> None:
        self.domain, self.table, self.variables, self.known = domain, table, variables, known
        # Why each annotation that is not mapped was left.
        self.left: dict[Link, str] = {}
        self.joined: dict[str, None] = {}
        self.stands_alone = all(link.group.name == table for link in links)
        cases: dict[Conditions, list[Link]] = defaultdict(list)
        for link in links:
            if reason := self._obstacle(link):
                self._leave([link], reason)
            else:
                cases[tuple(sorted(link.annotation.where))].append(link)
        self.records = self._records(cases.pop((), []), cases)

    def _obstacle(self, link: Link) -> str:
        annotation = link.annotation
        if self.domain == "DM" and (link.group.repeating or annotation.where):
            return "DM has one record for each subject, and this may have several values"
        codes = self.known.code_lists.get(link.item.code_list)
        is_choice = link.item.data_type == "boolean" or (codes is not None and len(codes.codes) > 1)
        if link.root == "STAT" or (
            annotation.value and (annotation.supplemental or is_choice) and link.root not in _FIXED
        ):
            return "its value depends on the answer"
        return "that is no test code" if link.test and not SDTM_NAME.fullmatch(link.test) else ""

    def _leave(self, links: Iterable[Link], reason: str) -> None:
        for link in links:
            self.left.setdefault(link, reason)

    def _records(self, common: list[Link], cases: dict[Conditions, list[Link]]) -> list[Data]:
        of_tests = {conditions: links for conditions, links in cases.items() if links[0].test}
        bodies = [self._case(common, key, links) for key, links in cases.items() if key not in of_tests]
        bodies += [self._wide(common, of_tests), self._case(common, (), [])]
        if not any(bodies) and self.domain != "DM":
            self._leave(common, "no field gives this record's topic")
            return []
        join = {name: {"same": "subject" if self.domain == "DM" else "form"} for name in self.joined}
        return [{"from": self.table, **given(join=join), **body} for body in list(filter(None, bodies)) or [{}]]

    def _case(self, common: list[Link], conditions: Conditions, links: list[Link]) -> Data:
        """A record for each row, or for each row that has one of the fields of `DSSTDTC when DSDECOD = DEATH`."""
        own = self._variables(links)
        variables = self._variables(common) | _constants(conditions) | own
        if (links and not own) or not self._add_topic(variables, [*common, *links]):
            self._leave(links, "no field gives this record's topic")
            return {}
        filled = " OR ".join(dict.fromkeys(f"NOT blank({self._column(link)})" for link in links))
        return given(where=filled, variables=variables, supplemental=self._qualifiers([*common, *links]))

    def _wide(self, common: list[Link], cases: dict[Conditions, list[Link]]) -> Data:
        """A record for each test that has a result."""
        tests: Data = {}
        for conditions, links in cases.items():
            code, own = links[0].test, _constants(conditions) | self._variables(links)
            del own[f"{self.domain}TESTCD"]
            if f"{self.domain}ORRES" in own and code not in tests:
                tests[code] = self._test(code, links, own)
                self._leave((link for link in links if link.annotation.supplemental), "it is of one test alone")
            else:
                self._leave(links, "no one field gives this test's result")
        if not tests:
            return {}
        # A unit or a position that names no test is not thereby true of every test.
        particular = {name.removeprefix(self.domain) for test in tests.values() for name in test.get("variables", ())}
        particular |= {"TESTCD", "TEST", "ORRES", *(_OF_ONE_RESULT if len(tests) > 1 else ())}
        self._leave((link for link in common if link.root in particular), "it names none of the form's tests")
        shared = [link for link in common if link.root not in particular]
        return given(variables=self._variables(shared), tests=tests, supplemental=self._qualifiers(shared))

    def _add_topic(self, variables: Data, links: list[Link]) -> bool:
        """Whether the record has its topic. A coded term or test stands in for its missing half."""
        term, decode, code, name = (self.domain + root for root in ("TERM", "DECOD", "TESTCD", "TEST"))
        if decode in variables and term in self.variables:
            variables.setdefault(term, variables[decode])
        naming = [link for link in links if link.root in ("TESTCD", "TEST") and not link.annotation.value]
        if len({link.item.oid for link in naming}) == 1:
            codes = self.known.code_lists.get(naming[0].item.code_list)
            if codes and codes.codes and all(SDTM_NAME.fullmatch(each.value) for each in codes.codes):
                variables |= {code: self._column(naming[0]), name: f"label({self._column(naming[0])})"}
        return self.domain == "DM" or any(topic in variables for topic in (term, code, f"{self.domain}TRT"))

    def _test(self, code: str, links: list[Link], variables: Data) -> Data:
        named = variables.pop(f"{self.domain}TEST", None)
        name = named.get("value") if isinstance(named, dict) else self._standard_name(code)
        name = name or next(link.label for link in links if link.root == "ORRES")
        return given(name=name[:LABEL_LENGTH], result=variables.pop(f"{self.domain}ORRES"), variables=variables)

    def _standard_name(self, code: str) -> str:
        """A test's code and its name are in two code lists, under one NCI code."""
        held = load_terminology().held
        codes, names = (held(self.variables[self.domain + root].codelists) for root in ("TESTCD", "TEST"))
        concepts = {each.terms.get(code) for each in codes}
        return next((name for each in names for name, concept in each.terms.items() if concept in concepts), "")

    def _variables(self, links: list[Link]) -> Data:
        variables: Data = {}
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
                self._leave(rivals, f"{name} needs several fields, or one of them")
        return variables

    def _qualifiers(self, links: list[Link]) -> Data:
        qualifiers = {}
        for name, rivals in self._by_variable([link for link in links if link.annotation.supplemental]).items():
            if len(rivals) == 1 and name not in self.variables:
                qualifiers[name] = {"label": rivals[0].label, "sql": self._column(rivals[0])}
            else:
                self._leave(rivals, f"{name} is taken")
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
        if self.stands_alone:
            return _in_sql(link.item.name)
        if link.group.name != self.table:
            self.joined[link.group.name] = None
        return f"{_in_sql(link.group.name)}.{_in_sql(link.item.name)}"


def _constants(conditions: Conditions) -> Data:
    return {name: {"value": value} for name, value in conditions}


def _in_sql(name: str) -> str:
    return identifier(name) if name.lower() in _keywords() else name


@cache
def _keywords() -> frozenset[str]:
    query = "SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category <> 'unreserved'"
    with duckdb.connect() as connection:
        return frozenset(word for (word,) in connection.execute(query).fetchall())
